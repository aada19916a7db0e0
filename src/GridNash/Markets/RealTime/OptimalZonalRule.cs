using GridNash.Solvers;

namespace GridNash.Markets.RealTime;

/// <summary>The cheapest redispatch, paid one price in each zone, at which a unit can lose money (Sarfati and Holmberg 2020).</summary>
internal sealed class OptimalZonalRule : IRealTimeRule
{
    public Mechanism Mechanism(Auction physical) => new(physical, Pricing(physical), paysBids: false);

    /// <summary>The same auction with a free transfer from the first node of each zone to each of the others, which equalises their prices.</summary>
    public static Auction Pricing(Auction physical)
    {
        var grid = physical.Setting.Grid;
        List<Offer> offers = [.. physical.Offers];
        var hubs = new int?[grid.Zones.Length];
        for (int n = 0; n < grid.NodeCount; n++)
        {
            int hub = hubs[grid.ZoneOf[n]] ??= n;
            if (hub != n)
                offers.Add(new Offer(OfferKind.Transfer, n, -Programme.Unlimited, Programme.Unlimited, default) { Source = hub });
        }

        return physical with { Offers = [.. offers] };
    }
}
