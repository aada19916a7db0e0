using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Studies;

namespace GridNash.Formats.Reports.Charts;

/// <summary>Charts of the set of equilibria and of the proof.</summary>
internal static class OutcomeCharts
{
    private const int MostRows = 30;
    private const int MostDots = 300;

    private static readonly Mark Span = new("range of equilibria", Palette.PaleBlue, Shape.Bar);
    private static readonly Mark Bounds = new("bounds on all equilibria", Palette.Grey, Shape.Bar);
    private static readonly Mark BoundsEnd = Bounds with { Name = "", Shape = Shape.Tick };
    private static readonly Mark Fair = new("equilibrium", Palette.Blue, Shape.Dot);
    private static readonly Mark Gamed = new("equilibrium with inc-dec gaming", Palette.Red, Shape.Dot);
    private static readonly Mark Other = new("other offer", Palette.Grey, Shape.Dot);
    private static readonly Mark Nearest = new("least regret: no equilibrium", Palette.Amber, Shape.Ring);
    private static readonly Mark Truthful = new("truthful bidding", Palette.Ink, Shape.Diamond);

    public static IEnumerable<Block> Ranges(IReadOnlyList<DesignResult> designs, params RowValue[] references)
    {
        if (designs.Count == 0)
            yield break;
        var measure = Yardstick.Of(designs);
        yield return RowChart.Draw(
            $"{measure.Title} in equilibrium, beside truthful bidding",
            $"{measure.Title} per hour",
            [.. designs.Select(design => Row(design, measure))],
            references);
    }

    public static IEnumerable<Block> Band(DesignResult result)
    {
        if (result.Band is not [_, ..] band)
            yield break;
        var interval = new Mark("interval that holds an equilibrium", Palette.PaleBlue, Shape.Bar);
        var rows = band.Chunk((band.Count + MostRows - 1) / MostRows).Select(parts => new ChartRow(
            $"from {Numbers.Money(parts[0].From)}",
            [
                .. parts.Select(part => new RowValue(interval, part.From, part.To)),
                .. parts.Select(part => Dot(part.Representative, part.Representative.Ranked(result.Rank))),
            ]));
        string measure = result.Rank != Ranking.ProductionCost ? Words.Capitalised(Words.Spaced(result.Rank))
            : result.Welfare is null ? Yardstick.Cost([result]).Title
            : "Production cost less consumers' benefit";
        yield return RowChart.Draw("The equilibrium band", $"{measure} per hour", [.. rows]);
    }

    /// <summary>A lone strategic firm's profit against its offer.</summary>
    public static IEnumerable<Block> Payoffs(IReadOnlyList<PayoffCell> cells)
    {
        if (PayoffTables.Players(cells) is not [var firm] || cells.Count > 2 * MostRows)
            yield break;
        var rows = cells.Select(cell => cell.Profits?[firm] is { } profit
            ? new ChartRow(
                cell.Actions[firm],
                [.. Between(profit), new RowValue(cell.Equilibrium ? Fair : Other, profit.Min)],
                Numbers.Format(profit.Min, Quantity.Money, cells.Max(c => Math.Abs(c.Profits?[firm].Min ?? 0))))
            : new ChartRow(cell.Actions[firm], [], "no real-time equilibrium"));
        yield return RowChart.Draw($"What each offer earns {firm}", "Profit per hour", [.. rows]);
    }

    public static IEnumerable<Block> RealTimeOffers(CertificateTables.RealTimeRow row)
    {
        var played = Fair with { Name = "the offer played" };
        ChartRow[] rows =
        [
            .. PayoffTables.Offers(row.Check).Select(offer =>
                new ChartRow(offer.Action, [new(offer.Action == row.Check.Action ? played : Other, offer.Profit)])),
        ];
        if (rows.Length is > 1 and <= MostRows)
            yield return RowChart.Draw($"What each real-time offer earns {row.Firm}", "Real-time profit per hour", rows);
    }

    public static IEnumerable<Block> Deviations(Certificate proof)
    {
        var other = new Mark("another day-ahead bid", Palette.Grey, Shape.Dot);
        var better = new Mark("a bid that would earn more", Palette.Red, Shape.Dot);
        List<ChartRow> rows =
        [
            .. proof.Firms.Where(firm => firm.Value.Deviations.Count > 0).Take(MostRows).Select(firm => new ChartRow(
                firm.Key,
                [
                    .. from deviation in firm.Value.Deviations.Take(MostDots)
                       let gain = deviation.Profit - firm.Value.Profit
                       select new RowValue(gain > Numbers.Negligible ? better : other, gain) { Tip = deviation.Action },
                ])),
        ];
        if (rows.Count > 0)
        {
            var played = new RowValue(new("the bid played", Palette.Blue, Shape.Line), 0);
            yield return RowChart.Draw("What other bids would gain", "Gain per hour", rows, played) with
            {
                Caption = "In an equilibrium, no dot lies to the right of the line.",
            };
        }
    }

    private static ChartRow Row(DesignResult design, Yardstick measure)
    {
        var (range, missed) = (measure.Range(design), design is { Worst: null, Approximate: true });
        var plays = new[] { design.Best, design.Worst, missed ? null : design.Mixed }.OfType<Outcome>()
            .Concat(design.Outcomes.Take(MostDots));
        RowValue[] spots =
        [
            .. measure.IsWelfare || design.Bounds?.CostWithShedding is not { } bounds ? [] : (RowValue[])
                [new(Bounds, bounds.Min, bounds.Max), new(BoundsEnd, bounds.Min), new(BoundsEnd, bounds.Max)],
            .. Between(range),
            .. plays.Select(play => Dot(play, measure.Of(play))).Distinct().OrderBy(spot => spot.Mark == Gamed),
            .. (design.LeastRegret ?? (missed ? design.Mixed : null)) is { } nearest
            ? [new RowValue(Nearest, measure.Of(nearest))] : (RowValue[])[],
            new(Truthful, measure.Of(design.Truthful)),
        ];
        string remark = range is null ? "none found"
            : Between(range).Length > 0 ? $"{Numbers.Money(range.Min)} to {Numbers.Money(range.Max)}"
            : Numbers.Money(range.Max);
        return new ChartRow(design.Design, spots, remark + (ComparisonReport.Status(design) is { } status ? $", {status}" : ""));
    }

    private static RowValue[] Between(ValueRange? range) =>
        range is not null && range.Max - range.Min > Numbers.Negligible ? [new(Span, range.Min, range.Max)] : [];

    private static RowValue Dot(Outcome play, double value) => new(play.Units.Values.Any(GamingFindings.Plays) ? Gamed : Fair, value);
}
