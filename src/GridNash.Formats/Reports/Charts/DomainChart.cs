using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Plays;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports.Charts;

/// <summary>The trade that a flow-based domain allows, beside what the study's first ATC design allows.</summary>
internal static class DomainChart
{
    /// <summary>A branch that feels less of a trade does not limit it.</summary>
    private const double NegligiblePtdf = 1e-9;

    private const string Title = "The flow-based domain";
    private const int TightestShown = 5;

    private static readonly Mark Domain = new("flow-based domain", Palette.Blue, Shape.Bar);

    public static IEnumerable<Block> Of(Study study, FlowBasedDomain domain, Settlement play)
    {
        var cleared = domain.BaseNetPositions.Keys.ToDictionary(zone => zone, zone => GridState.DayAhead(play, s => s.NetPositions, zone));
        string[] zones = [.. cleared.Keys];
        if (zones.Length < 2)
            yield break;
        List<(Mark Mark, TradeRegion Region)> regions = [(Domain, TradeRegion.Of(domain))];
        if (zones.Length <= TradeRegion.MostAtcZones
            && study.Designs.FirstOrDefault(design => design.DayAhead == RuleNames.Atc) is { } atc)
        {
            var box = TradeRegion.Of(atc, study.Market.Network);
            regions.Add((new($"ATC of design {atc.Name}", Palette.Amber, Shape.Bar), box));
        }

        // No zone can trade more than all demand, so what lies beyond says nothing.
        double demand = study.Market.Network.Nodes.Sum(node => Math.Abs(node.Demand));
        double reach = Math.Max(1, Math.Max(demand, 2 * cleared.Values.Max(Math.Abs)));
        string title = regions.Count > 1 ? $"{Title} beside the ATC box" : Title;
        yield return zones.Length == 2 ? Interval(title, zones, regions, cleared, reach) : Plane(title, regions, cleared, reach);
    }

    private static Chart Interval(
        string title, string[] zones, List<(Mark Mark, TradeRegion Region)> regions, Dictionary<string, double> cleared, double reach)
    {
        var branch = new Mark("what one critical branch allows", Palette.PaleBlue, Shape.Bar);
        var branches = regions[0].Region.Limits.GroupBy(limit => limit.Name, (name, limits) => Row(name, branch, limits));
        double exports = cleared[zones[0]];
        ChartRow[] rows =
        [
            .. regions.Select(region => Row(region.Mark.Name, region.Mark with { Name = "" }, region.Region.Limits)),
            .. branches.OrderBy(row => Math.Min(exports - row.Spots[0].Value, row.Spots[0].To - exports ?? 0)).Take(TightestShown),
        ];
        var market = new RowValue(new($"cleared: {Numbers.Mw(exports)}", Palette.Ink, Shape.Dashes), exports);
        return RowChart.Draw(title, $"Export from {zones[0]} to {zones[1]}, MW", rows, market) with
        {
            Caption = "The domain is what all critical branches allow; those nearest to the cleared trade are shown."
                + CutOff(rows.SelectMany(row => new[] { row.Spots[0].Value, row.Spots[0].To ?? 0 }), reach),
        };

        ChartRow Row(string name, Mark mark, IEnumerable<TradeRegion.TradeLimit> limits)
        {
            double low = double.NegativeInfinity, high = double.PositiveInfinity;
            foreach (var limit in limits)
            {
                double weight = limit.Weight(zones[0]) - limit.Weight(zones[1]);
                if (Math.Abs(weight) > NegligiblePtdf)
                    (low, high) = weight > 0 ? (low, Math.Min(high, limit.Mw / weight)) : (Math.Max(low, limit.Mw / weight), high);
            }

            return new(name, [new(mark, Math.Clamp(low, -reach, reach), Math.Clamp(high, -reach, reach))], $"{End(low)} to {End(high)}");
        }

        static string End(double mw) => double.IsFinite(mw) ? Numbers.Money(mw) : "no limit";
    }

    private static string CutOff(IEnumerable<double> drawn, double reach) =>
        drawn.Any(mw => Math.Abs(mw) > reach - Numbers.Negligible) ? $" The drawing is cut off at ±{Numbers.Mw(reach)}." : "";

    private static Chart Plane(
        string title, List<(Mark Mark, TradeRegion Region)> regions, Dictionary<string, double> cleared, double reach)
    {
        string[] zones = [.. cleared.Keys.OrderByDescending(zone => Math.Abs(cleared[zone]))];
        Curve[] curves =
        [
            .. Enumerable.Reverse(regions).Select(r => new Curve(r.Mark, r.Region.Slice(zones[0], zones[1], zones[2], cleared, reach))),
            new(new("cleared", Palette.Ink, Shape.Dot), [(cleared[zones[0]], cleared[zones[1]])]),
        ];
        return LineChart.Draw(title, $"Net export of {zones[0]}, MW", $"Net export of {zones[1]}, MW", curves, height: 460) with
        {
            Caption = $"Zone {zones[2]} balances the two{(zones.Length > 3 ? ", and the others keep their cleared net positions" : "")}."
                + CutOff(curves.SelectMany(curve => curve.Points).SelectMany(point => new[] { point.X, point.Y }), reach)
                + (curves.Any(curve => curve.Points.Count == 0) ? " An area that is missing allows no trade in this plane." : ""),
        };
    }
}
