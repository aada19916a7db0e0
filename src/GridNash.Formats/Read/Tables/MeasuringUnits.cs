using System.Text.RegularExpressions;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>Knows what each key of a table measures, and the units in which headings state it.</summary>
internal static partial class MeasuringUnits
{
    private const RegexOptions Loose = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly Measure[] Measures =
    [
        new("MW", Power, ["capacity", "minimum_output", "limit", "reverse_limit", "min_mw", "max_mw", "fixed_loss_mw", "forward_mw", "mw"]),
        new("MW", Power, ["charge_capacity", "available_mw"]),
        new("MWh", words => Energy(words) is { } energy ? new(energy.Scale) : null, ["energy", "initial"]),
        new("a share or MW", words => Share(words) ?? (Power(words) is { } power ? power with { IsPower = true } : null), ["availability"]),
        new("a share", Share, ["charge_efficiency", "discharge_efficiency", "standing_loss"]),
        new("MW", words => Power(words) ?? Energy(words), ["demand", "zone_demand", "wind", "inflow"]),
        new("money per MWh", Price, ["cost", "up_cost", "down_cost", "value", "price", "bid_prices"]),
        new("money per MWh for each MW", Slope, ["cost_slope", "value_slope", "bid_slopes"]),
        new("money per hour", Hourly, ["fixed_cost"]),
        new("MW:money per MWh", Steps, ["cost_steps"]),
        new("a share", Share, ["efficiency", "probability", "demand_factor", "share", "wind_change", "demand_change"]),
        new("per unit on base_mva", words => Share(words) is { IsPercent: true } ? new(0.01) : Share(words), ["reactance"]),
        new("degrees", Angle, ["phase_shift"]),
    ];

    /// <summary>Whether a key holds quantities, and not names.</summary>
    public static bool IsQuantity(string key) => key is "x" or "y" || Measures.Any(measure => measure.Keys.Contains(key));

    /// <summary>Whether the text holds any unit that is known here, whether or not it can be converted.</summary>
    public static bool NamesOne(string text) => Words(text).Any(word => Watts().IsMatch(word) || OtherUnit().IsMatch(word));

    /// <summary>The conversion for a column under a key. A unit that has none is refused; words that are no unit are warned of.</summary>
    public static UnitConversion For(string key, ColumnHeading heading, Location where, Warnings warnings)
    {
        string[] words = Words(heading.Unit);
        if (words.Length == 0 || Array.Find(Measures, measure => measure.Keys.Contains(key)) is not { } measure)
            return UnitConversion.None;
        if (measure.Convert(words) is { } plain)
            return plain;

        // Words such as 'summer' stand in brackets too, alone or beside the unit.
        string[] known = Array.FindAll(words, word => NamesOne(word) || Multiple().IsMatch(word) || Money(word) is not null);
        var conversion = !NamesOne(heading.Unit) ? UnitConversion.None : measure.Convert(known) ?? throw where.Error(
            $"The column {Location.Quote(heading.Name)} is in {Location.Quote(heading.Unit)}, which cannot be converted. "
            + $"Give it in {measure.Wanted}.");

        // Codes such as DE-LU say where, not in what.
        string rest = NamesOne(heading.Unit) ? string.Join(' ', words.Except(known)) : heading.Unit;
        if (rest.Any(char.IsLower))
            warnings.Add(where, $"{Location.Quote(rest)} is no known unit, and was passed over in these headings", heading.Name);
        return conversion;
    }

    // "€ per kWh", "€/kWh" and "eur_kwh" all come to two words.
    private static string[] Words(string unit) => unit.Length == 0 ? []
        : [.. Breaks().Split(PerUnit().Replace(unit, "pu")).Where(word => word.Length > 0 && !Remark().IsMatch(word))];

    private static UnitConversion? Power(string[] words) => words switch
    {
        [var only] when Megawatts(only, energy: false) is { } scale => new(scale),
        [var energy, "h" or "H"] when Megawatts(energy, energy: true) is { } scale => new(scale),
        _ => null,
    };

    private static UnitConversion? Energy(string[] words) =>
        words is [var only] && Megawatts(only, energy: true) is { } scale ? new(scale) { IsEnergy = true } : null;

    // Money per MW is a common slip for money per MWh, but money per kW is the cost of building.
    private static UnitConversion? Price(string[] words) => words switch
    {
        [var money] when Money(money) == 1 => UnitConversion.None,
        [var energy] when Megawatts(energy, energy: true) == 1 => UnitConversion.None,
        [var money, var power] when Money(money) == 1 && Megawatts(power, energy: false) == 1 => UnitConversion.None,
        [var money, var power, "h"] => Price([money, $"{power}h"]),
        [var money, var energy] when Money(money) / Megawatts(energy, energy: true) is { } scale => new(scale),
        _ => null,
    };

    private static UnitConversion? Slope(string[] words)
    {
        double? Size(string word) => Megawatts(word, energy: true) ?? Megawatts(word, energy: false);
        return words switch
        {
            [var money, var square] when Squared().Match(square) is { Success: true } found =>
                Slope([money, square[..found.Index], square[..found.Index]]),
            [_, _, _, "h"] or [_, _, "h"] => Slope(words[..^1]),
            [var money, var first, var second] when Money(money) / (Size(first) * Size(second)) is { } scale => new(scale),
            _ => Price(words) is { Scale: 1 } plain ? plain : null,
        };
    }

    private static UnitConversion? Hourly(string[] words) =>
        words is [_] or [_, "h" or "hr" or "hour"] && Money(words[0]) is { } scale ? new(scale) : null;

    private static UnitConversion? Steps(string[] words) =>
        words.All(word => (Megawatts(word, energy: true) ?? Megawatts(word, energy: false) ?? Money(word)) == 1)
            ? UnitConversion.None
            : null;

    private static UnitConversion? Share(string[] words) => string.Join(' ', words).ToLowerInvariant() switch
    {
        "%" or "pct" or "percent" or "cent" => new(1) { IsPercent = true },
        "pu" or "share" or "fraction" or "factor" or "ratio" or "mw mw" => UnitConversion.None,
        _ => null,
    };

    private static UnitConversion? Angle(string[] words) => string.Join(' ', words).ToLowerInvariant() switch
    {
        "°" or "deg" or "degree" or "degrees" => UnitConversion.None,
        "rad" or "radian" or "radians" => new(double.RadiansToDegrees(1)),
        _ => null,
    };

    private static double? Megawatts(string word, bool energy) =>
        Watts().Match(word) is { Success: true } found && found.Groups["hours"].Success == energy && !found.Groups["other"].Success
            ? found.Groups["size"].Value.ToUpperInvariant() switch
            {
                ['K', ..] => 1e-3,
                ['M', ..] => 1,
                ['G', ..] => 1e3,
                ['T', ..] => 1e6,
                _ => 1e-6,
            }
            : null;

    // Currencies are not converted: all money is in the study's one.
    private static double? Money(string word) => Cents().IsMatch(word) ? 0.01
        : Currency().Match(word) is { Success: true } found ? found.Groups["k"].Success ? 1e3 : found.Groups["m"].Success ? 1e6 : 1
        : word is [>= 'A' and <= 'Z', _, >= 'A' and <= 'Z'] && !NamesOne(word) ? 1
        : null;

    [GeneratedRegex(@"[\s/_,;:()*·-]+")]
    private static partial Regex Breaks();

    [GeneratedRegex(@"\bp\.\s?u\b\.?|\bper[ _-]unit\b", Loose)]
    private static partial Regex PerUnit();

    [GeneratedRegex(
        "^(in|per|pro|of|el|e|ac|dc|net|gross|installed|rated|nominal|real|peak|max|min|total|mean|average|forecast|actual|capacity"
        + "|(19|20)[0-9]{2}|[01])$",
        Loose)]
    private static partial Regex Remark();

    [GeneratedRegex("^(?<size>[kmgt]|kilo|mega|giga|tera)?(w|va|watts?)(?<hours>h|hours?)?(el?|p|ac|dc|(?<other>th?|r))?$", Loose)]
    private static partial Regex Watts();

    // Words that are no unit alone, but change the one beside them.
    [GeneratedRegex("^([0-9].*|[hkmgx]|hours?|months?|weeks?|th|thermal|fuel|thousands?|tsd|millions?|mio|mills?)$", Loose)]
    private static partial Regex Multiple();

    [GeneratedRegex(@"(\^?2|²)h?$")]
    private static partial Regex Squared();

    [GeneratedRegex("^(€|eur|euro|us)?(c|ct|cts|cents?|¢|p|pence|öre|øre|rp)€?$", Loose)]
    private static partial Regex Cents();

    [GeneratedRegex(
        @"^([0-9]{4})?((?<k>[kt])|(?<m>m|mio\.?))?((us|au?|ca?|nz|r)\$|\p{Sc}|eur|euros?|usd|gbp|chf|dollars?|kr|money|currency)[0-9]*$",
        Loose)]
    private static partial Regex Currency();

    [GeneratedRegex(
        @"^([kmµ]?(a|v|amps?|amperes?|volts?|ohms?|Ω|siemens)|kilo\w+|(mm|m|k)?btu|[kmgtp]?j|therms?|[kmg]?cal|hp|ps|t|tonnes?|tco2|kg|km"
        + @"|pu|%|pct|percent|°|deg|rad|ct|cents?|¢|yr|year|day|[km]?(\p{Sc}|eur|usd)|[kmg]wh?(\^?2|²)h?|[0-9][0-9.^e]*[kmg]?wh?)$",
        Loose)]
    private static partial Regex OtherUnit();

    private sealed record Measure(string Wanted, Func<string[], UnitConversion?> Convert, string[] Keys);
}
