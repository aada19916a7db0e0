using System.Globalization;
using System.Text.RegularExpressions;

namespace GridNash.Formats.Read.Input;

/// <summary>How a table writes numbers. It matters only to those, like 1.234 and 1,234, that can be read in two ways.</summary>
/// <param name="PointIsDecimal">Whether 1.234 is a fraction; null if the table does not show.</param>
/// <param name="CommaIsDecimal">Whether 1,234 is a fraction; null if the table does not show.</param>
internal sealed partial record NumberNotation(bool? PointIsDecimal, bool? CommaIsDecimal)
{
    public static NumberNotation Point { get; } = new(true, false);

    public static NumberNotation Comma { get; } = new(false, true);

    /// <summary>Takes the decimal mark from the cells that can be read in one way only; null if there are none.</summary>
    public static NumberNotation? ShownBy(IEnumerable<string> cells)
    {
        bool point = false, comma = false;
        foreach (string cell in cells)
        {
            if ((!point && cell.Contains('.', StringComparison.Ordinal)) || (!comma && cell.Contains(',', StringComparison.Ordinal)))
            {
                string text = cell.TrimEnd('%', ' ');
                bool asPoint = Read(text, '.') is not null, asComma = Read(text, ',') is not null;
                point |= asPoint && !asComma;
                comma |= asComma && !asPoint;
            }
        }

        return point && comma ? new(null, null) : point ? Point : comma ? Comma : null;
    }

    /// <summary>What can be assumed of a table whose numbers show nothing.</summary>
    public static NumberNotation UsualWith(char separator) => separator == ';' ? new(null, true) : new(true, null);

    /// <summary>Leaves open whatever other evidence contradicts.</summary>
    public NumberNotation Doubted(NumberNotation? other) => other is null
        ? this
        : new(PointIsDecimal == other.PointIsDecimal ? PointIsDecimal : null, CommaIsDecimal == other.CommaIsDecimal
        ? CommaIsDecimal : null);

    /// <summary>Whether a cell is a number that can be read in two ways, between which this does not decide.</summary>
    public bool LeavesOpen(string cell) =>
        cell.TrimEnd('%', ' ') is var text && (text.Contains('.', StringComparison.Ordinal) ? PointIsDecimal : CommaIsDecimal) is null
        && (Read(text, '.'), Read(text, ',')) is ({ } asPoint, { } asComma) && asPoint != asComma;

    /// <summary>A number as programs write it, or null. It may be infinite, but never NaN.</summary>
    public static double? Plain(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return double.IsNaN(value) ? null : value;
        return text.ToUpperInvariant() switch
        {
            "INF" or ".INF" or "+INF" or "+.INF" => double.PositiveInfinity,
            "-INF" or "-.INF" => double.NegativeInfinity,
            ['\u2212', not '\u2212', ..] => Plain($"-{text[1..]}"),
            _ => null,
        };
    }

    public static bool IsNumber(string cell) => cell.TrimEnd('%', ' ') is var text && (Read(text, '.') ?? Read(text, ',')) is not null;

    /// <summary>The number in a cell, or null if it holds none.</summary>
    public double? Parse(string text, Location where)
    {
        if (PointIsDecimal == true && Plain(text) is { } plain)
            return plain;
        double? asPoint = Read(text, '.'), asComma = Read(text, ',');
        if (asPoint is null || asComma is null || asPoint == asComma)
            return asPoint ?? asComma;
        bool? point = text.Contains('.', StringComparison.Ordinal) ? PointIsDecimal : !CommaIsDecimal;
        return point is { } known
            ? known ? asPoint : asComma
            : throw where.Error(
                $"{Location.Quote(text)} may mean {asPoint} or {asComma}. "
                + $"Name the table as {{file: ..., decimal: point}} or with 'decimal: comma'.");
    }

    private static double? Read(string text, char mark)
    {
        char other = mark == '.' ? ',' : '.';
        if (!text.Contains(other, StringComparison.Ordinal) && Plain(text.Replace(mark, '.')) is { } plain)
            return plain;
        var grouped = Grouped().Match(text);
        string group = grouped.Groups["group"].Value;
        return grouped.Success && group[0] != mark && grouped.Groups["mark"].Value != other.ToString()
            ? Plain(text.Replace(group, "", StringComparison.Ordinal).Replace(mark, '.'))
            : null;
    }

    [GeneratedRegex(
        @"^[-+\u2212]?[1-9][0-9]{0,2}(?<group>[.,' \u00A0\u202F\u2019])[0-9]{3}(\k<group>[0-9]{3}){0,5}((?<mark>[.,])[0-9]+)?$")]
    private static partial Regex Grouped();
}
