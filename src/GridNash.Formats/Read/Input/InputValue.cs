using System.Text;

namespace GridNash.Formats.Read.Input;

/// <summary>A value of a study file or a cell of a table, which knows where it was written and says so when it is wrong.</summary>
/// <param name="Where">Its file and line.</param>
/// <param name="Name">The key or column that it stands under.</param>
internal sealed record InputValue(Location Where, string Name)
{
    /// <summary>The text of a cell whose formula was never calculated.</summary>
    public const string BrokenFormula = "=a formula with no saved value";

    private static readonly string[] ItemSeparators = [", ", " ", "|", ";"];

    /// <summary>The text of a single value, trimmed.</summary>
    public string? Scalar { get; init; }

    /// <summary>The items of a list.</summary>
    public IReadOnlyList<InputValue>? Items { get; init; }

    /// <summary>The values of a mapping, each under its <see cref="Name"/>.</summary>
    public IReadOnlyList<InputValue>? Members { get; init; }

    /// <summary>How the table of a cell writes numbers; null in a study file.</summary>
    public NumberNotation? Notation { get; init; }

    /// <summary>In a workbook, the column of a cell, counted from 0.</summary>
    public int? SheetColumn { get; init; }

    /// <summary>The factor that takes its numbers from the unit in its heading to that of its key.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether its heading gives MW where the key usually takes a share.</summary>
    public bool IsPower { get; init; }

    /// <summary>Whether only a comma, with no space, parts this item of a list from the one before.</summary>
    public bool Tight { get; init; }

    public bool IsEmpty => Scalar is null && Items is null && Members is null;

    public InputException Error(string message) => Where.Error(message);

    /// <summary>A part of this value's text, as a value in the same place.</summary>
    public InputValue Holding(string text) => this with { Scalar = text };

    public string Text() =>
        Scalar is { } text && !(Notation is not null && IsSpreadsheetError(text)) ? text : throw Expected("a single value");

    /// <summary>The text as the name of a rule or a choice: lower case, with hyphens.</summary>
    public string Word() => Mapping.KeyOf(Text()).Replace('_', '-');

    /// <summary>Whether this is the given word, such as <c>all</c>, in any letter case.</summary>
    public bool Is(string word) => word.Equals(Scalar, StringComparison.OrdinalIgnoreCase);

    public double Number() => Scaled(Parse(Scalar)) is { } value && double.IsFinite(value) ? value : throw NoNumber();

    /// <summary>A number that may be written as a percentage.</summary>
    public double Share() => Scalar is [_, .., '%'] ? Holding(Scalar[..^1].TrimEnd()).Number() / 100 : Number();

    /// <summary>A number, or null for <c>inf</c> or <c>none</c>.</summary>
    public double? Limit() => Is("none") || Parse(Scalar) is double.PositiveInfinity ? null : Number();

    public int Integer() => Number() is var value && value == Math.Floor(value) && Math.Abs(value) <= int.MaxValue
        ? (int)value
        : throw Expected("a whole number");

    public bool Flag() => Scalar?.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" or "1" or "1.0" => true,
        "FALSE" or "NO" or "OFF" or "0" or "0.0" => false,
        _ => throw Expected("true or false"),
    };

    public string OneOf(params IReadOnlyCollection<string> words) => words.Contains(Word())
        ? Word()
        : throw Error($"{Name} cannot be {Location.Quote(Text())}. {Spelling.Suggest(Word(), words)}");

    public T Choice<T>()
        where T : struct, Enum
    {
        string[] words = WordsOf<T>();
        return Enum.GetValues<T>()[Array.IndexOf(words, OneOf(words))];
    }

    /// <summary>The items of a list. A single value is a list of one, and a cell holds several with spaces, | or ; between.</summary>
    public IReadOnlyList<InputValue> List() => this switch
    {
        { Items: { } items } => items,
        { Members: not null } => throw Expected("a list"),
        { Scalar: null } => [],
        { Notation: null } => [this],
        _ => [.. Scalar.Trim('[', ']').Split(ItemSeparators, StringSplitOptions.RemoveEmptyEntries).Select(Holding)],
    };

    public double[] Numbers() => Numbers(item => item.Number());

    public double[] Numbers(Func<InputValue, double> read)
    {
        var items = List();
        if (items.Skip(1).Any(item => !item.Tight) && items.FirstOrDefault(item => item.Tight && IsDigits(item.Scalar)) is { } fraction)
        {
            throw fraction.Error(
                $"{Name} seems to have a decimal comma before {fraction.Scalar}. "
                + "Write decimals with a point, and a space after each comma.");
        }

        return [.. items.Select(read)];
    }

    /// <summary>The members of a mapping whose keys are the user's own names.</summary>
    public IReadOnlyList<InputValue> Named() => Members ?? (IsEmpty ? [] : throw Expected("a mapping, such as {name: value}"));

    /// <summary>A mapping with fixed keys. Any other key is an error, with a suggestion.</summary>
    public Mapping Fields(IReadOnlyList<string> keys) => new(this, keys);

    /// <summary>The member under a key, whatever other keys there are.</summary>
    public InputValue? Find(string key) => Members?.FirstOrDefault(member => Mapping.KeyOf(member.Name) == key);

    /// <summary>The names of an enum's values as files write them.</summary>
    public static string[] WordsOf<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetNames<T>(), Hyphenate);

    public static bool IsDigits(string? text) => text is { Length: > 0 } && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    public static bool IsSpreadsheetError(string text) => text is "#N/A" or "#NAME?" or "#GETTING_DATA" or ['#', .., '!'] or BrokenFormula;

    private static string Letters(int column) => $"{(column >= 26 ? Letters(column / 26 - 1) : "")}{(char)('A' + column % 26)}";

    private static string Hyphenate(string name)
    {
        var word = new StringBuilder();
        foreach (char letter in name)
            word.Append(char.IsUpper(letter) && word.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        return word.ToString();
    }

    // A thousandth has no exact binary form, so dividing by 1,000 gives the number that the user would have typed.
    private double? Scaled(double? value) => Scale < 1 ? value / Math.Round(1 / Scale) : value * Scale;

    private double? Parse(string? text) =>
        text is null ? null : Notation is null ? NumberNotation.Plain(text) : Notation.Parse(text, Where);

    private InputException NoNumber() =>
        Expected(
            Notation is null && Scalar?.Contains(',', StringComparison.Ordinal) == true
                ? "a number with a decimal point and no comma"
                : "a finite number");

    private InputException Expected(string wanted)
    {
        string found = Scalar is { } text ? Location.Quote(text)
            : Items is not null ? "a list"
            : Members is not null ? "a mapping"
            : "empty";
        string address = SheetColumn is { } column ? $" in cell {Letters(column)}{Where.Line}" : "";
        return Error($"{Name} must be {wanted}, but is {found}{address}.");
    }
}
