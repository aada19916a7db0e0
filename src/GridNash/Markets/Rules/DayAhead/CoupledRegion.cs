using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;

namespace GridNash.Markets.Rules.DayAhead;

/// <summary>The hubs of a flow-based market: every zone, and then the two ends of each link that has virtual hubs.</summary>
internal sealed class CoupledRegion
{
    private readonly MarketModel model;
    private readonly bool[] coupled;

    public CoupledRegion(MarketModel model, FlowBasedOptions options)
    {
        (this.model, coupled) = (model, Array.ConvertAll(model.Zones.Names, zone => options.Region?.Contains(zone) ?? true));
        HubLinks = options.VirtualHubs ? Array.FindAll(model.Links, Contains) : [];
        HubNodes = [.. HubLinks.SelectMany(link => (int[])[link.Source ?? link.Node, link.Node])];
    }

    public Offer[] HubLinks { get; }

    /// <summary>By virtual hub: the node of its converter.</summary>
    public int[] HubNodes { get; }

    /// <summary>The zones that couple flow-based.</summary>
    public IEnumerable<int> Zones => Enumerable.Range(0, coupled.Length).Where(HasZone);

    private int[] ZoneOf => model.Zones.ZoneOf;

    public bool HasZone(int zone) => coupled[zone];

    public bool HasNode(int node) => coupled[ZoneOf[node]];

    public bool HasLine(int line) => HasNode(model.Grid.From[line]) && HasNode(model.Grid.To[line]);

    /// <summary>By node: what it injects in a dispatch, less what it sends out of the region and over links with hubs.</summary>
    public double[] Injections(Auction auction, double[] mw, double[] flows)
    {
        var injections = auction.NetInjections([.. mw.Select((value, j) => HubLinks.Contains(auction.Offers[j]) ? 0 : value)]);
        for (int line = 0; line < flows.Length; line++)
        {
            if (HasLine(line))
                continue;
            injections[model.Grid.From[line]] -= flows[line];
            injections[model.Grid.To[line]] += flows[line];
        }

        return injections;
    }

    /// <summary>By virtual hub: what its link injects there at these set points, which are by link.</summary>
    public IEnumerable<double> HubInjections(double[] linkFlows) => HubLinks.SelectMany(link =>
    {
        double mw = linkFlows[Array.IndexOf(model.Links, link)];
        return (double[])[-mw, link.Efficiency * mw];
    });

    /// <summary>What the market sees. A link that leaves the region counts as part of an interface, as under <c>atc</c>.</summary>
    public DayAheadNetwork Network(List<ZonalLimit> branches, FlowBasedDomain domain)
    {
        var zones = model.Zones;
        var links = model.Links.Select(link => Array.IndexOf(HubLinks, link) is >= 0 and int k
            ? link with { Source = ZoneOf.Length + 2 * k, Node = ZoneOf.Length + 2 * k + 1 }
            : Contains(link) ? link : link with { Lower = 0, Upper = 0, Name = null });
        var interfaces =
            model.Design.Interfaces.Where(border => !HasZone(zones.IndexOf(border.From)) || !HasZone(zones.IndexOf(border.To)));
        int[] hubOf = [.. ZoneOf, .. Enumerable.Range(zones.Count, HubNodes.Length)], groups = Groups();
        return new DayAheadNetwork(
            new ZonalLimits(hubOf, [.. groups, .. HubNodes.Select(node => groups[ZoneOf[node]])], branches),
            [.. links, .. interfaces.Select(border => AtcRule.Transfer(model, border))],
            domain)
        {
            VirtualHubs = HubNodes.Length,
            Schedules = link => HubLinks.Contains(link) || (Contains(link) && ZoneOf[link.Node] != ZoneOf[link.Source ?? link.Node]),
        };
    }

    private bool Contains(Offer link) => HasNode(link.Node) && HasNode(link.Source ?? link.Node);

    // By zone. Coupled zones that lines join balance together, and every other zone by itself.
    private int[] Groups()
    {
        var joined = ConnectedComponents.Of(coupled.Length, model.Grid.From.Zip(model.Grid.To, (from, to) => (ZoneOf[from], ZoneOf[to])));
        return ConnectedComponents.Of(coupled.Length, Zones.Select(zone => (Zones.First(other => joined[other] == joined[zone]), zone)));
    }
}
