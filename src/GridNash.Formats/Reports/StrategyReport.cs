using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;

namespace GridNash.Formats.Reports;

/// <summary>The bids that firms draw in a mixed play.</summary>
internal static class StrategyReport
{
    private const int MostCurves = 6, MostCharts = 12;

    public static IEnumerable<Block> Of(Outcome play)
    {
        if (Drawn(play) is not [_, ..] drawn)
            yield break;
        yield return Table.Of("Bids that are drawn, per MWh", drawn)
            .Text("Unit", bids => bids.Unit)
            .Text("Market", bids => bids.Market)
            .Keys()
            .Text("Firm", bids => bids.Firm)
            .Number("Prices", bids => bids.Prices.Count, Quantity.Count)
            .Number("Lowest", bids => bids.Prices[0].Price, Quantity.Price)
            .Number("Mean", bids => bids.Mean, Quantity.Price)
            .Number("Highest", bids => bids.Prices[^1].Price, Quantity.Price)
            .Prefer("most widely spread", bids => bids.Spread)
            .Explain("The other tables show mean bids, prices and flows. The JSON result has each draw.");
        yield return new PageOnly(() => Charts(play));
    }

    /// <summary>One for each firm and market.</summary>
    public static IEnumerable<Block> Charts(Outcome play) => Drawn(play).GroupBy(bids => (bids.Firm, bids.Market)).Take(MostCharts)
        .Select(own => LineChart.Draw(
            $"How {own.Key.Firm} draws its {own.Key.Market} bids",
            "Price per MWh",
            "Chance of a bid up to this price, %",
            [.. own.OrderByDescending(bids => bids.Spread).Take(MostCurves).Select(Cumulative)],
            height: 240) with
        {
            Caption = own.Count() > MostCurves ? $"The {MostCurves} most widely spread of its {own.Count()} units that draw." : null,
        });

    private static List<BidDistribution> Drawn(Outcome play) => [.. BidDistribution.Of(play).Where(bids => bids.Prices.Count > 1)];

    private static Curve Cumulative(BidDistribution bids, int place)
    {
        List<(double X, double Y)> steps = [];
        double below = 0;
        foreach (var (price, probability) in bids.Prices)
        {
            steps.Add((price, below));
            below += 100 * probability;
            steps.Add((price, below));
        }

        return new Curve(new Mark(bids.Unit, Palette.Kind(place), Shape.Line), steps);
    }
}
