using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Markets.Rules.RealTime;

/// <summary>The cheapest redispatch, paid one price in each zone, at which a unit can lose money (Sarfati and Holmberg 2020).</summary>
internal sealed record OptimalZonalRule : IRealTimeRule
{
    public SubgameInputs DependsOn => SubgameInputs.Zones;

    public Mechanism Mechanism(Auction physical, SubgameContext context) =>
        new(physical, Pricing(physical, context.Zones), PaymentRule.AtPrices);

    /// <summary>The same auction with free transfers between the nodes of each zone, which equalise their prices.</summary>
    public static Auction Pricing(Auction physical, ZoneMap zones)
    {
        // Any transfers that connect a zone will do. Those beside its weakest lines relieve an overload where it is.
        var grid = physical.System.Grid;
        var ends = ConnectedComponents.Forest(grid.NodeCount, Enumerable.Range(0, grid.LineCount)
            .Where(l => zones.ZoneOf[grid.From[l]] == zones.ZoneOf[grid.To[l]])
            .OrderBy(l => physical.System.Market.Network.Lines[l].Range.Upper)
            .Select(l => (grid.From[l], grid.To[l]))
            .Concat(zones.ZoneOf.Select((zone, n) => (Array.IndexOf(zones.ZoneOf, zone), n))));
        var transfers = ends.Select(
            end => new Offer(OfferKind.Transfer, end.To, -Programme.Unlimited, Programme.Unlimited, default) { Source = end.From });
        return physical with { Offers = [.. physical.Offers, .. transfers], Start = null };
    }
}
