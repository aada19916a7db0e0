using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>A column's heading, taken apart: <c>Wind.w1 (MW)</c> is the key <c>wind</c>, its member <c>w1</c>, and a unit.</summary>
internal sealed record ColumnHeading(string Name, string Unit)
{
    private static readonly string[] OtherUnits = ["kw", "gw", "tw"];

    public string Key => Mapping.KeyOf(Name.Split('.', 2)[0]);

    public string? Member => Name.Split('.', 2) is [_, var member] ? member.Trim() : null;

    public static ColumnHeading Of(string text) => text.LastIndexOfAny(['(', '[']) is > 0 and int open && text[^1] is ')' or ']'
        ? new ColumnHeading(text[..open].TrimEnd(), text[(open + 1)..^1].Trim())
        : new ColumnHeading(text, "");

    /// <summary>Refuses a unit that would put every value out by a factor of a thousand.</summary>
    public void CheckUnit(Location where)
    {
        if (OtherUnits.Any(unit => Unit.Contains(unit, StringComparison.OrdinalIgnoreCase)))
            throw where.Error($"The column {Location.Quote(Name)} is in {Unit}. Convert it to MW, or to money per MWh.");
    }

    /// <summary>A cell of this column. Under a heading in %, a bare number is a percentage.</summary>
    public InputValue Read(InputValue cell) =>
        Unit == "%" && cell.Scalar is [.., not '%'] ? cell with { Scalar = $"{cell.Scalar}%" } : cell;
}
