using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Rules.DayAhead;

namespace GridNash.Formats.Reports.Charts;

/// <summary>The net positions that a zonal market allows, as limits of the form Σ weight × net position ≤ MW.</summary>
internal sealed record TradeRegion(IReadOnlyList<TradeRegion.TradeLimit> Limits)
{
    /// <summary>A corner this little beyond a limit lies on it.</summary>
    private const double OnLimitMw = 1e-7;

    /// <summary>An ATC region has a limit for every set of zones.</summary>
    public const int MostAtcZones = 14;

    public static TradeRegion Of(FlowBasedDomain domain) => new(
    [
        .. from branch in domain.CriticalBranches
           from side in new[] { (Sign: 1, Mw: branch.MarginMw), (Sign: -1, Mw: branch.ReverseMarginMw) }
           where side.Mw is not null
           select new TradeLimit(
               branch.Outage is null ? branch.Line : $"{branch.Line} without {branch.Outage}",
               zone => side.Sign * branch.ZonalPtdf.GetValueOrDefault(zone),
               side.Mw ?? 0),
    ]);

    /// <summary>Net positions can be traded if no set of zones exports more than its interfaces can carry out (Gale 1957).</summary>
    public static TradeRegion Of(Design atc, Network network)
    {
        var bits = ZoneMap.Of(network).Names.Index().ToDictionary(zone => zone.Item, zone => 1 << zone.Index);
        List<(int From, int To, double Mw)> ways = [];
        foreach (var border in atc.Interfaces)
        {
            var (forward, backward) = AtcRule.Capacity(atc, network, border);
            ways.AddRange((bits[border.From], bits[border.To], forward), (bits[border.To], bits[border.From], backward));
        }

        return new(
        [
            .. Enumerable.Range(1, (1 << bits.Count) - 2).Select(set => new TradeLimit(
                "",
                zone => (set & bits[zone]) != 0 ? 1 : 0,
                ways.Where(way => (set & way.From) != 0 && (set & way.To) == 0).Sum(way => way.Mw))),
        ]);
    }

    /// <summary>
    /// The corners of the region, in the net positions of two zones, when <paramref name="partner"/> balances them and the others
    /// keep their <paramref name="held"/> positions. It is cut off at <paramref name="reach"/> MW.
    /// </summary>
    public List<(double X, double Y)> Slice(
        string across, string up, string partner, IReadOnlyDictionary<string, double> held, double reach)
    {
        List<(double X, double Y)> corners = [(-reach, -reach), (reach, -reach), (reach, reach), (-reach, reach)];
        foreach (var limit in Limits)
        {
            double Net(string zone) => limit.Weight(zone) - limit.Weight(partner);
            double room = limit.Mw - held.Where(zone => zone.Key != across && zone.Key != up).Sum(zone => Net(zone.Key) * zone.Value);
            corners = Cut(corners, point => Net(across) * point.X + Net(up) * point.Y - room);
        }

        return corners;
    }

    // Keeps the part of a convex polygon where the excess is not positive.
    private static List<(double X, double Y)> Cut(List<(double X, double Y)> corners, Func<(double X, double Y), double> excess)
    {
        List<(double X, double Y)> kept = [];
        foreach (var (i, from) in corners.Index())
        {
            var to = corners[(i + 1) % corners.Count];
            double here = excess(from) - OnLimitMw, there = excess(to) - OnLimitMw;
            if (here <= 0)
                kept.Add(from);
            if (here <= 0 != there <= 0)
                kept.Add((from.X + (to.X - from.X) * here / (here - there), from.Y + (to.Y - from.Y) * here / (here - there)));
        }

        return kept;
    }

    internal sealed record TradeLimit(string Name, Func<string, double> Weight, double Mw);
}
