using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Markets.Rules.DayAhead;

/// <summary>One balance for each zone, and a commercial flow across each interface. Links count as part of the interfaces.</summary>
internal sealed class AtcRule(IReadOnlyList<ZoneInterface> interfaces) : IDayAheadRule
{
    public DayAheadNetwork Network(MarketModel model) =>
        new(new NetworkLimits(InjectionLimit.Balances(model.Zones.ZoneOf)), [.. interfaces.Select(border => Transfer(model, border))]);

    /// <summary>The commercial flow across an interface.</summary>
    public static Offer Transfer(MarketModel model, ZoneInterface border)
    {
        var (forward, backward) = Capacity(model.Design, model.Market.Network, border, model.Zones);
        double lower = -Math.Min(backward, Programme.Unlimited), upper = Math.Min(forward, Programme.Unlimited);
        return new Offer(OfferKind.Transfer, NodeIn(border.To), lower, upper, default)
        {
            Source = NodeIn(border.From),
            Name = $"{border.From} to {border.To}",
        };

        int NodeIn(string zone) => Array.IndexOf(model.Zones.ZoneOf, model.Zones.IndexOf(zone));
    }

    /// <summary>An interface's limits in MW, along it and against it. By default the zones are those of the nodes.</summary>
    public static (double Forward, double Backward) Capacity(Design design, Network network, ZoneInterface border, ZoneMap? zones = null)
    {
        if (border.Share is not { } share)
            return (border.Limit ?? double.PositiveInfinity, border.ReverseLimit ?? border.Limit ?? double.PositiveInfinity);
        double forward = 0, backward = 0;
        var zoneOf = network.Nodes.Index()
            .ToDictionary(node => node.Item.Id, node => zones?.Names[zones.ZoneOf[node.Index]] ?? node.Item.Zone);
        foreach (var line in network.Lines)
            Count(line.Id, line.From, line.To, line.Range);
        foreach (var link in network.Links)
            Count(link.Id, link.From, link.To, (link.MinMw, link.MaxMw));
        return (share * forward, border.ReverseLimit ?? share * backward);

        void Count(string id, string from, string to, (double Lower, double Upper) range)
        {
            var ends = (zoneOf[from], zoneOf[to]);
            if (ends == (border.From, border.To))
                (forward, backward) = (forward + range.Upper, backward - range.Lower);
            else if (ends == (border.To, border.From))
                (forward, backward) = (forward - range.Lower, backward + range.Upper);
            if (double.IsInfinity(forward + backward))
            {
                throw new InputException(
                    $"The interface from {border.From} to {border.To} is a share of its tie lines, but '{id}' has no limit. Give it one, "
                    + "or state the interface in MW.",
                    $"designs/{design.Name}/interfaces");
            }
        }
    }
}
