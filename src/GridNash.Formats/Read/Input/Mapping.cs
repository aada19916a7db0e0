namespace GridNash.Formats.Read.Input;

/// <summary>A mapping of a study file, or a row of a table, whose keys have been checked. An empty value counts as absent.</summary>
internal sealed class Mapping
{
    private readonly IReadOnlyList<string> keys;
    private readonly Dictionary<string, InputValue> values = [];

    public Mapping(InputValue source, IReadOnlyList<string> keys)
    {
        (Source, this.keys) = (source, keys);
        foreach (var member in source.Named())
        {
            string key = KeyOf(member.Name);
            if (!keys.Contains(key))
                throw Unknown(member, key);
            if (!values.TryAdd(key, member))
                throw member.Error($"The key '{key}' is given twice (first on line {values[key].Where.Line}). Keep one.");
        }
    }

    public InputValue Source { get; }

    /// <summary>The cells of a table's row in columns that are no keys.</summary>
    public IReadOnlyList<InputValue> Extra { get; init; } = [];

    /// <summary>The names of the columns under which a table's row is empty, such as <c>wind.w1</c>.</summary>
    public IReadOnlyList<string> EmptyColumns { get; init; } = [];

    public InputValue? this[string key] => values.GetValueOrDefault(key) switch
    {
        { IsEmpty: false } value => value,
        _ => keys.Contains(key) ? null : throw new ArgumentException($"'{key}' is not among the keys of this mapping.", nameof(key)),
    };

    private string Title => values.GetValueOrDefault("id")?.Scalar is { } id ? $"{Location.Quote(id)} in {Source.Name}" : Source.Name;

    public InputValue Required(string key) => this[key] ?? throw Source.Error($"'{key}' is missing from {Title}. Add it.");

    /// <summary>Whether the key or its column is there, with nothing in it.</summary>
    public bool IsBlank(string key) => values.GetValueOrDefault(key) is { IsEmpty: true };

    /// <summary>A key as it is compared: lower case, with underscores for spaces and hyphens.</summary>
    public static string KeyOf(string name) => name.Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    private InputException Unknown(InputValue member, string key)
    {
        string remedy = member.IsEmpty && InputValue.IsDigits(key)
            ? "If it is part of a number, write that with a decimal point and no comma."
            : member.IsEmpty && key.Contains(':', StringComparison.Ordinal) ? "Put a space after the colon."
            : Spelling.Nearest(key, keys) is { } nearest ? $"Did you mean '{nearest}'?"
            : $"Choose from: {string.Join(", ", keys)}.";
        return member.Error($"Unknown key {Location.Quote(member.Name)} in {Source.Name}. {remedy}");
    }
}
