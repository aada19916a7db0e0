using GridNash.Markets;

namespace GridNash.Formats.Reports.Charts;

/// <summary>Adds units' marginal curves, flat, stepped or sloped, into one.</summary>
internal static class SupplyCurve
{
    /// <summary>A segment whose price rises by less is flat.</summary>
    private const double FlatPriceRise = 1e-9;

    /// <summary>A unit's available output, offered from <paramref name="start"/> upwards. Its steps scale as its first MW does.</summary>
    public static IEnumerable<SupplySegment> Pieces(Unit unit, double start, double slope, double reach)
    {
        double available = Math.Min(reach, unit.Capacity * unit.Availability ?? reach);
        double multiple = unit.Cost == unit.Premium ? 1 : start / (unit.Cost - unit.Premium);
        CostStep[] steps =
            [new(double.NegativeInfinity, start),
                .. unit.CostSteps.Select(step => step with { Cost = multiple * (step.Cost - unit.Premium) })];
        foreach (var (i, step) in steps.Index())
        {
            double mw = Math.Min(available, i + 1 < steps.Length ? steps[i + 1].FromMw : available) - Math.Max(0, step.FromMw);
            if (mw > 0)
                yield return new SupplySegment(mw, step.Cost, step.Cost + slope * mw);
        }
    }

    /// <summary>The corners of the sum, as MW and price, up to <paramref name="reach"/> MW.</summary>
    public static List<(double X, double Y)> Of(IEnumerable<SupplySegment> pieces, double reach)
    {
        // As the price rises, a flat piece adds its MW at once, and a sloped one at a steady rate between its two prices.
        var changes = pieces.SelectMany(piece => piece.High - piece.Low < FlatPriceRise
            ? [new SupplyKink(piece.Low, piece.Mw, 0)]
            : new SupplyKink[] { new(piece.Low, 0, piece.MwPerPrice), new(piece.High, 0, -piece.MwPerPrice) });
        List<(double X, double Y)> corners = [];
        double mw = 0, rate = 0;
        foreach (var at in changes.GroupBy(change => change.Price).OrderBy(same => same.Key))
        {
            mw += corners.Count == 0 ? 0 : rate * (at.Key - corners[^1].Y);
            if (mw > reach)
                return [.. corners, (reach, at.Key - (mw - reach) / rate)];
            corners.Add((mw, at.Key));
            (mw, rate) = (mw + at.Sum(change => change.Mw), rate + at.Sum(change => change.Rate));
            corners.Add((Math.Min(mw, reach), at.Key));
            if (mw >= reach)
                break;
        }

        return corners;
    }

    /// <summary>Output whose price rises evenly from <paramref name="Low"/> to <paramref name="High"/>.</summary>
    internal sealed record SupplySegment(double Mw, double Low, double High)
    {
        public double MwPerPrice => Mw / (High - Low);
    }

    private sealed record SupplyKink(double Price, double Mw, double Rate);
}
