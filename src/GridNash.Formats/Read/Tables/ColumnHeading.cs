using System.Text.RegularExpressions;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>A column's heading, taken apart: <c>Wind.w1 (MW)</c> is the key <c>wind</c>, its member <c>w1</c>, and a unit.</summary>
internal sealed partial record ColumnHeading(string Name, string Unit)
{
    public string Key => Mapping.KeyOf(Name.Split('.', 2)[0]);

    public string? Member => Name.Split('.', 2) is [_, var member] ? member.Trim() : null;

    public static ColumnHeading Of(string text) =>
        text.LastIndexOfAny(['(', '[', '（']) is > 0 and int open && text[^1] is ')' or ']' or '）'
            ? new ColumnHeading(text[..open].TrimEnd(), text[(open + 1)..^1].Trim())
            : new ColumnHeading(text, "");

    /// <summary>Takes off a unit that has no brackets, as in <c>capacity_kw</c> or <c>Cost in ct/kWh</c>.</summary>
    public static ColumnHeading WithSuffix(string text) =>
        // Most headings of a series are ids, and no unit ends in a digit.
        text is [.., not (>= '0' and <= '9')] && Suffix().Match(text) is { Success: true } found
        ? new ColumnHeading(text[..found.Index], found.Groups["unit"].Value)
        : new ColumnHeading(text, "");

    /// <summary>The unit of a heading in the user's own words, where it may stand anywhere; empty if there is none.</summary>
    public static string UnitIn(string text) =>
        Brackets().Matches(text).Select(found => found.Groups[1].Value.Trim()).LastOrDefault(MeasuringUnits.NamesOne)
        ?? (WithSuffix(Of(text).Name).Unit is { Length: > 0 } suffix ? suffix : Of(text).Unit);

    // W and A alone are more often part of a name than a unit.
    [GeneratedRegex(
        """
        (?<=.) ( [_\ ,/]+ (in[_\ ])?
                 (?<unit> (k|m)?([€$£]|eur|euro|usd|gbp|chf|ct|cents?) (/|_per_|\ per\ |_) [a-z]+
                        | [kmgt](wh?|va)(_?(el|th))? | ka | ohms? | pu | % | pct | percent | deg | rad )
               | [_\ ]in[_\ ] (?<unit>w|a) )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Suffix();

    [GeneratedRegex(@"[(\[（]([^()\[\]（）]*)[)\]）]")]
    private static partial Regex Brackets();
}
