using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Formats.Read.Input;

/// <summary>Puts a value that a solver or a spreadsheet left just past its bound back on the bound. No other value changes.</summary>
internal static class RoundingNoise
{
    /// <summary>Covers single precision, in which weather data often comes.</summary>
    public const double Share = 1e-6;

    /// <summary>Covers the feasibility tolerances of the usual solvers.</summary>
    public const double Mw = 1e-4;

    private const double Price = 1e-9;

    public static double AtLeast(double value, double least, double noise) => value < least && value >= least - noise ? least : value;

    public static double AtMost(double value, double most, double noise) => value > most && value <= most + noise ? most : value;

    public static Unit Remove(Unit unit)
    {
        if (unit.Capacity is { } stated)
        {
            double capacity = AtLeast(stated, Math.Min(0, unit.MinimumOutput), Mw);
            unit = unit with { Capacity = capacity, MinimumOutput = AtMost(unit.MinimumOutput, capacity, Mw) };
        }

        List<CostStep> steps = [];
        foreach (var step in unit.CostSteps)
            steps.Add(step with { Cost = AtLeast(step.Cost, steps.Count > 0 ? steps[^1].Cost : unit.Cost, Price) });
        return unit with { CostSlope = AtLeast(unit.CostSlope, 0, Price), CostSteps = steps.Count > 0 ? steps : unit.CostSteps };
    }

    public static Line Remove(Line line) =>
        line is { Limit: { } limit, ReverseLimit: null } ? line with { Limit = AtLeast(limit, 0, Mw) } : line;

    public static Link Remove(Link link) => link with { MaxMw = AtLeast(link.MaxMw, link.MinMw, Mw) };
}
