using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Rights;

namespace GridNash.Formats.Reports.Charts;

/// <summary>What the page of a rights study has beyond its tables.</summary>
internal static class RightsCharts
{
    private const int MostRows = 12;

    public static IEnumerable<Block> Auction(IReadOnlyList<RightBid> bids, AuctionResult auction)
    {
        Mark asked = new("bid", Palette.Blue, Shape.Ring), cleared = new("clearing price", Palette.Ink, Shape.Tick);
        var rows = Largest(bids, bid => auction.Bids[bid.Id].AwardMw).Select(bid => new ChartRow(
            $"{bid.Id}: {Words.Name(bid.Type)}, {bid.Source} to {bid.Sink}",
            [new RowValue(cleared, auction.Bids[bid.Id].Price), new RowValue(asked, bid.Price)],
            $"{Numbers.Mw(auction.Bids[bid.Id].AwardMw)} of {Numbers.Mw(bid.MaxMw)}"));
        yield return RowChart.Draw("Bids against clearing prices", "Price per MW", [.. rows]) with
        {
            Caption = $"A bid above its clearing price is served in full, and one below it not at all.{Cut(bids.Count, "largest awards")}",
        };
    }

    public static IEnumerable<Block> Hedges(string when, RightsSettlement settlement)
    {
        var shown = Largest(settlement.Holders, holder => Math.Abs(holder.Value.Received));
        Bars[] bars =
        [
            new("congestion cost", Palette.Amber, [.. shown.Select(holder => holder.Value.CongestionCost)]),
            new("received from rights", Palette.Blue, [.. shown.Select(holder => holder.Value.Received)]),
        ];
        if (!bars.Any(series => series.Values.Any(value => Math.Abs(value) > Numbers.Negligible)))
            yield break;
        yield return BarChart.Draw($"How much is hedged {when}", "Money per hour", [.. shown.Select(holder => holder.Key)], bars) with
        {
            Caption = $"Equal bars are a full hedge.{Cut(settlement.Holders.Count, "holders that receive or owe the most")}",
        };
    }

    public static IEnumerable<Block> Values(List<KeyValuePair<string, PathResult>> paths) => PathRows(
        "What a right is worth",
        "Value per MW",
        "The likelier a flow is to turn round, the further both values fall below the spread.",
        paths,
        path =>
        [
            new RowValue(new("spread", Palette.Ink, Shape.Tick), path.Spread),
            new RowValue(new("option", Palette.Amber, Shape.Diamond), path.OptionCap),
            new RowValue(new("obligation", Palette.Blue, Shape.Dot), path.ObligationCap),
        ],
        path => $"keeps direction: {Numbers.Percent(path.KeepChance ?? 0)}");

    public static IEnumerable<Block> Payoffs(List<KeyValuePair<string, PathResult>> paths) => PathRows(
        "The cartel against the equilibria",
        "Payoff of all players, per MW for sale",
        "Where a path is scarce, rivals may bid its value away to the auctioneer.",
        paths,
        path => TotalPayoffs(path).Select(spot => spot with { Value = spot.Value / path.OfferedMw, To = spot.To / path.OfferedMw }),
        path => path.Nash switch
        {
            null => "unsolved",
            { Rivals: 0 } => "not scarce",
            { Outcomes.Count: 0 } nash => nash.Complete ? "no pure equilibrium" : "none found",
            var nash => Words.Count(nash.Rivals, "rival"),
        });

    private static IEnumerable<RowValue> TotalPayoffs(PathResult path)
    {
        if (path.Nash?.Outcomes is { Count: > 0 } outcomes)
        {
            var ends = new Mark("Nash equilibria found", Palette.Blue, Shape.Dot);
            var (least, most) = (outcomes[0].TotalPayoff, outcomes[^1].TotalPayoff);
            yield return new RowValue(new("", Palette.PaleBlue, Shape.Bar), least, most) { Tip = ends.Name };
            yield return new RowValue(ends, least);
            yield return new RowValue(ends, most);
        }

        if (path.Obligations is { } obligations)
            yield return new RowValue(new("cartel, obligations", Palette.Red, Shape.Tick), obligations.Joint.TotalPayoff);
        if (path.Options is { } options)
            yield return new RowValue(new("cartel, options", Palette.Amber, Shape.Diamond), options.Joint.TotalPayoff);
    }

    private static IEnumerable<Block> PathRows(
        string title,
        string axis,
        string caption,
        List<KeyValuePair<string, PathResult>> paths,
        Func<PathResult, IEnumerable<RowValue>> spots,
        Func<PathResult, string> remark)
    {
        ChartRow[] rows = [.. Largest(paths, path => PathReport.Stake(path.Value)).Select(path =>
            new ChartRow($"{path.Key}: {path.Value.Source} to {path.Value.Sink}", [.. spots(path.Value)], remark(path.Value)))];
        if (rows.Length > 0)
            yield return RowChart.Draw(title, axis, rows) with { Caption = caption + Cut(paths.Count, "paths with the most at stake") };
    }

    private static T[] Largest<T>(IReadOnlyCollection<T> items, Func<T, double> size) =>
        [.. items.Count > MostRows ? items.OrderByDescending(size).Take(MostRows) : items];

    private static string Cut(int count, string which) =>
        count > MostRows ? $" Of {Numbers.Count(count)}, these are the {MostRows} {which}." : "";
}
