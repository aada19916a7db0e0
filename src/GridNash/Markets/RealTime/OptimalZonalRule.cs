using GridNash.Grids;
using GridNash.Solvers;

namespace GridNash.Markets.RealTime;

/// <summary>The cheapest redispatch, paid one price in each zone, at which a unit can lose money (Sarfati and Holmberg 2020).</summary>
internal sealed class OptimalZonalRule : IRealTimeRule
{
    public Mechanism Mechanism(Auction physical) => new(physical, Pricing(physical), paysBids: false);

    /// <summary>The same auction with free transfers between the nodes of each zone, which equalise their prices.</summary>
    public static Auction Pricing(Auction physical)
    {
        // Any transfers that connect a zone will do. Those beside its lines relieve an overload where it is, and disturb few other lines.
        var grid = physical.Setting.Grid;
        List<(int From, int To)> ends = [.. grid.From.Zip(grid.To).Where(line => grid.ZoneOf[line.First] == grid.ZoneOf[line.Second])
            .Distinct()];
        var part = Components.Of(grid.NodeCount, ends);
        var hubs = new int?[grid.Zones.Length];
        for (int n = 0, parts = 0; n < grid.NodeCount; n++)
        {
            int hub = hubs[grid.ZoneOf[n]] ??= n;
            if (part[n] == parts && hub != n)
                ends.Add((hub, n));
            parts = Math.Max(parts, part[n] + 1);
        }

        var transfers = ends.Select(
            end => new Offer(OfferKind.Transfer, end.To, -Programme.Unlimited, Programme.Unlimited, default) { Source = end.From });
        return physical with { Offers = [.. physical.Offers, .. transfers] };
    }
}
