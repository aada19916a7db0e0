namespace GridNash.Sweeps;

/// <summary>A cell in which the producers game a design, or gain by their bids.</summary>
internal sealed record GamedCell(
    int Cell, int? Hour, string? Time, IReadOnlyDictionary<string, string> Values, double TruthfulCost, HourlyFigures Figures)
{
    private const int Decimals = 5;

    public double? TruthfulCostWithShedding { get; init; }

    /// <summary>More energy oversold or withheld is heavier, and then more gain. Rounding error counts for nothing.</summary>
    public static (double Mwh, double Gain) Weight(HourlyFigures figures) => (
        Math.Round(figures.IncDecMwh + (figures.WithheldMwh ?? 0), Decimals),
        Math.Round(figures.ExtraPayoff ?? figures.GainOverTruthful, Decimals));
}
