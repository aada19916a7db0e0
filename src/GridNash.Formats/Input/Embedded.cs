namespace GridNash.Formats.Input;

/// <summary>The text files that are built into this assembly.</summary>
internal static class Embedded
{
    public static string? Text(string name)
    {
        if (typeof(Embedded).Assembly.GetManifestResourceStream(name) is not { } stream)
            return null;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
