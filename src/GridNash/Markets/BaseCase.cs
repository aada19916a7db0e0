using GridNash.Grids;
using GridNash.Solvers;

namespace GridNash.Markets;

/// <summary>The nodal dispatch at mean demand and wind, from which zonal rules take their parameters.</summary>
/// <param name="Auction">What was cleared.</param>
/// <param name="Mw">By offer.</param>
/// <param name="Prices">By node.</param>
internal sealed record BaseCase(Auction Auction, double[] Mw, double[] Prices)
{
    /// <summary>Clears with some units at stated prices, and the rest at cost.</summary>
    public static BaseCase Of(Setting setting, Limits limits, IReadOnlyDictionary<string, double> bids)
    {
        var auction = setting.DayAheadAuction(Situation.Mean(setting.Scenarios), new DayAheadNetwork(limits, setting.Links));
        var curves = Array.ConvertAll(auction.Offers, offer =>
            offer.Trader is { } trader && bids.TryGetValue(trader.Id, out double price) ? offer.Bid(new Stance(Price: price)) : offer.Cost);
        using var auctioneer = new Auctioneer(auction, Engine.Kernel);
        var optimum = auctioneer.Shared(auctioneer.Optimise(curves));
        return new BaseCase(auction, optimum.Values, auctioneer.NodePrices(auctioneer.Priced(optimum)));
    }
}
