using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Psse;

/// <summary>A line of a RAW file. Fields are counted from 1, and one that is empty or left off takes its default.</summary>
internal sealed class RawRecord
{
    private readonly List<string> fields = [];

    public RawRecord(ReadOnlySpan<char> line, Location where)
    {
        Where = where;
        for (line = line.Trim(); line is not ([] or ['/', ..]);)
        {
            bool quoted = line[0] is '\'' or '"';
            int end = quoted ? AfterQuote(line) : line.IndexOfAny(", \t/") is >= 0 and var stop ? stop : line.Length;
            fields.Add(TextFile.Trim((quoted ? line[1..(end - 1)] : line[..end]).ToString()));
            line = line[end..].TrimStart();
            line = line is [',', .. var rest] ? rest.TrimStart() : line;
        }

        Comment = line.ToString();
    }

    public Location Where { get; }

    /// <summary>From the slash on.</summary>
    public string Comment { get; }

    public int Count => fields.Count;

    public bool EndsSection => Text(1) == "0";

    public bool EndsData => Text(1) is "Q" or "q" && fields.Skip(1).All(text => text == "");

    public string Text(int field) => field <= Count ? fields[field - 1] : "";

    public double Number(int field, string name, double? fallback = null)
    {
        if (Text(field) == "")
            return fallback ?? throw Where.Error($"{name} (field {field}) is missing, and has no default. Add it.");

        // Fortran may write an exponent with a D.
        return NumberNotation.Plain(Text(field).Replace('D', 'E').Replace('d', 'e')) is { } number && double.IsFinite(number)
            ? number
            : throw Wrong(field, name, "a number");
    }

    public int Integer(int field, string name, int? fallback = null) =>
        Number(field, name, fallback) is var number && double.IsInteger(number) && Math.Abs(number) < 1e9
            ? (int)number
            : throw Wrong(field, name, "a whole number");

    public int Code(int field, string name, int least, int most, int fallback = 1) =>
        Integer(field, name, fallback) is var code && code >= least && code <= most ? code
            : throw Wrong(field, name, $"from {least} to {most}");

    public double Positive(int field, string name, double fallback) =>
        Number(field, name, fallback) is > 0 and var number ? number : throw Wrong(field, name, "above 0");

    public double? Rating(int field) =>
        Number(field, "The first rating", 0) is >= 0 and var mva ? GridBuilder.Limit(mva)
            : throw Wrong(field, "The first rating", "0 or more");

    private InputException Wrong(int field, string name, string wanted) => Where.Error(
        $"{name} (field {field}) must be {wanted}, but is {Location.Quote(Text(field))}. Correct it, or the version in the first line.");

    // A quote closes a name only before a separator, since names such as O'BRIEN are written as they are.
    private int AfterQuote(ReadOnlySpan<char> line)
    {
        for (int end = 2; end <= line.Length; end++)
        {
            if (line[end - 1] == line[0] && (end == line.Length || line[end] is ',' or ' ' or '\t' or '/'))
                return end;
        }

        throw Where.Error("A quote is not closed. Close it, or copy the file again if it is cut short.");
    }
}
