using GridNash.Formats.Input;

namespace GridNash.Formats.Tables;

/// <summary>A column's heading, taken apart: <c>Wind.w1 (MW)</c> is the key <c>wind</c>, its member <c>w1</c>, and a unit.</summary>
internal sealed record Heading(string Name, string Unit)
{
    private static readonly string[] OtherUnits = ["kw", "gw", "tw"];

    public string Key => Mapping.KeyOf(Name.Split('.', 2)[0]);

    public string? Member => Name.Split('.', 2) is [_, var member] ? member.Trim() : null;

    public static Heading Of(string text) => text.LastIndexOfAny(['(', '[']) is > 0 and int open && text[^1] is ')' or ']'
        ? new Heading(text[..open].TrimEnd(), text[(open + 1)..^1].Trim())
        : new Heading(text, "");

    /// <summary>Refuses a unit that would put every value out by a factor of a thousand.</summary>
    public void CheckUnit(Location where)
    {
        if (OtherUnits.Any(unit => Unit.Contains(unit, StringComparison.OrdinalIgnoreCase)))
            throw where.Error($"The column {Location.Quote(Name)} is in {Unit}. Convert it to MW, or to money per MWh.");
    }

    /// <summary>A cell of this column. Under a heading in %, a bare number is a percentage.</summary>
    public Entry Read(Entry cell) => Unit == "%" && cell.Scalar is [.., not '%'] ? cell with { Scalar = $"{cell.Scalar}%" } : cell;
}
