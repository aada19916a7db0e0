using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Games;
using GridNash.Markets;

namespace GridNash.Formats.Reports.Charts;

/// <summary>What was offered, beside what it costs.</summary>
internal static class BidCharts
{
    /// <summary>Two curves whose corners are this close in all, in MW and money, are drawn as one.</summary>
    private const double SameCurveDistance = 1e-4;

    private const int MostUnits = 24;

    private static readonly Mark Cost = new("cost", Palette.Ink, Shape.Tick);
    private static readonly Mark Bid = new("day-ahead bid", Palette.Blue, Shape.Dot);
    private static readonly Mark Gaming = new("day-ahead bid below cost, bought back: inc-dec", Palette.Red, Shape.Dot);
    private static readonly Mark Up = new("accepted bid to regulate up", Palette.Green, Shape.Up);
    private static readonly Mark Down = new("accepted bid to regulate down", Palette.Purple, Shape.Down);

    public static IEnumerable<Block> Bids(Market market, Settlement play)
    {
        var units = market.Units.Where(unit => play.Units.GetValueOrDefault(unit.Id)?.Firm is not null).ToList();
        if (units.Count == 0)
            yield break;
        var shown = units.Count <= MostUnits ? units :
        [
            .. units.OrderByDescending(unit => GamingFindings.Plays(play.Units[unit.Id]))
                .ThenByDescending(unit => play.Units[unit.Id].DayAheadMw + play.Units[unit.Id].UpMw)
                .Take(MostUnits),
        ];
        yield return RowChart.Draw("Bids against costs", "Money per MWh", [.. shown.Select(unit => Row(unit, play))]) with
        {
            Caption = (units.Count > MostUnits ? $"Of the firms' {units.Count} units, these game or sell the most. " : "")
                + (shown.Any(unit => unit.CostSlope != 0) ? "Sloped costs and bids are read at the quantity traded." : ""),
        };
    }

    /// <summary>The whole market's supply, as offered and at cost.</summary>
    public static IEnumerable<Block> OfferCurves(Market market, Settlement play, LargeGame? game = null)
    {
        var units = market.Units.Where(unit => play.Units.ContainsKey(unit.Id)).ToList();
        double sold = units.Sum(unit => Math.Max(0, play.Units[unit.Id].DayAheadMw));
        if (sold < Numbers.Negligible)
            yield break;

        // Far beyond what is sold, a few dear units would flatten the part that matters.
        double reach = 1.5 * sold;
        var costs =
            SupplyCurve.Of(units.SelectMany(unit => SupplyCurve.Pieces(unit, unit.Cost - unit.Premium, unit.CostSlope, reach)), reach);
        var offers = SupplyCurve.Of(units.SelectMany(Offered), reach);
        double[] prices = [.. costs.Concat(offers).Select(point => point.Y).DefaultIfEmpty()];
        bool truthful = costs.Count == offers.Count
            && costs.Zip(offers, (a, b) => Math.Abs(a.X - b.X) + Math.Abs(a.Y - b.Y)).Sum() < SameCurveDistance;
        Curve[] curves =
        [
            new(new("at cost", Palette.Ink, truthful ? Shape.Line : Shape.Dashes), costs),
            .. truthful ? [] : (Curve[])[new(new("as offered", Palette.Blue, Shape.Line), offers)],
            new(new($"sold: {Numbers.Mw(sold)}", Palette.Amber, Shape.Line), [(sold, prices.Min()), (sold, prices.Max())]),
        ];
        yield return LineChart.Draw("Day-ahead offer curve", "MW", "Money per MWh", curves, height: 300) with
        {
            Caption = "Available output in merit order, wherever it lies. Limits on trade and minimum outputs may change that order.",
        };

        IEnumerable<SupplyCurve.SupplySegment> Offered(Unit unit) => game is null
            ? SupplyCurve.Pieces(unit, play.Units[unit.Id].DayAheadBid, play.Units[unit.Id].DayAheadSlope ?? 0, reach)
            : game.Offers[unit.Id].Where(part => part.ToMw > Math.Max(0, part.FromMw))
                .Select(part => new SupplyCurve.SupplySegment(part.ToMw - Math.Max(0, part.FromMw), part.FromPrice, part.ToPrice));
    }

    private static ChartRow Row(Unit unit, Settlement play)
    {
        var sold = play.Units[unit.Id];
        double cost = unit.Cost - unit.Premium + unit.CostSlope * sold.DayAheadMw, bid = sold.DayAheadBid
            + (sold.DayAheadSlope ?? 0) * sold.DayAheadMw;
        bool games = GamingFindings.Plays(sold);
        var mark = games ? Gaming : Bid;
        var accepted =
            from scenario in play.Scenarios.Values
            where scenario.RealTimeBids.ContainsKey(unit.Id)
            let later = scenario.RealTimeBids[unit.Id]
            from shock in scenario.Shocks.Values
            let up = shock.UpMw.GetValueOrDefault(unit.Id)
            let down = shock.DownMw.GetValueOrDefault(unit.Id)
            where up + down > Numbers.Negligible
            select up > down
                ? new RowValue(Up, later.Up + (later.UpSlope ?? 0) * up)
                : new RowValue(Down, later.Down - (later.DownSlope ?? 0) * down);
        return new ChartRow(
            sold.Firm == unit.Id ? unit.Id : $"{unit.Id} ({sold.Firm})",
            [new(mark with { Name = "", Shape = Shape.Line }, cost, bid), new(Cost, cost), .. accepted.Distinct(), new(mark, bid)],
            $"sells {Numbers.Mw(sold.DayAheadMw)}" + (games ? $", buys back {Numbers.Mw(sold.OversoldMw)}" : ""));
    }
}
