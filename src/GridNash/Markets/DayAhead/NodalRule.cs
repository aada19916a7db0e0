using GridNash.Grids;
using GridNash.Solvers;

namespace GridNash.Markets.DayAhead;

/// <summary>The market sees every line and link.</summary>
internal sealed class NodalRule : IDayAheadRule
{
    public DayAheadNetwork Network(Setting setting) => new(setting.Lines, setting.Links);

    /// <summary>The nodal dispatch at mean demand and wind, from which zonal rules take their parameters.</summary>
    public static (Auction Auction, double[] Mw) BaseCase(Setting setting, Limits limits, IReadOnlyDictionary<string, double> bids)
    {
        var auction = setting.DayAheadAuction(Situation.Mean(setting.Scenarios), new DayAheadNetwork(limits, setting.Links));
        var curves = Array.ConvertAll(auction.Offers, offer =>
            offer.Trader is { } trader && bids.TryGetValue(trader.Id, out double price) ? offer.Bid(new Stance(Price: price)) : offer.Cost);
        using var auctioneer = new Auctioneer(auction, Engine.Kernel);
        return (auction, auctioneer.Shared(auctioneer.Optimise(curves)).Values);
    }
}
