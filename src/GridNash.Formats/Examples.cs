namespace GridNash.Formats;

/// <summary>The studies that come with GridNash.</summary>
public static class Examples
{
    private const string Prefix = "examples/";
    private const string Suffix = ".yaml";

    /// <summary>Their names, in alphabetical order.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Examples).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..^Suffix.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The study file of an example.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <exception cref="InputException">There is no such example.</exception>
    public static string Text(string name) =>
        EmbeddedText.Text(Prefix + name + Suffix)
            ?? throw new InputException($"There is no example '{name}'. {Spelling.Suggest(name, Names)}");
}
