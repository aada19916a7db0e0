namespace GridNash.Formats;

/// <summary>The text files that are built into this assembly.</summary>
internal static class EmbeddedText
{
    public static string? Text(string name)
    {
        if (typeof(EmbeddedText).Assembly.GetManifestResourceStream(name) is not { } stream)
            return null;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
