using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Rules;

/// <summary>The nodal dispatch at mean demand and wind, from which zonal rules take their parameters.</summary>
/// <param name="Auction">What was cleared.</param>
/// <param name="Mw">By offer.</param>
/// <param name="Prices">By node.</param>
internal sealed record BaseCase(Auction Auction, double[] Mw, double[] Prices)
{
    /// <summary>Clears with some units at stated prices, and the rest at cost.</summary>
    public static BaseCase Of(MarketModel model, NetworkLimits limits, IReadOnlyDictionary<string, double> bids)
    {
        var auction = model.DayAheadAuction(Realisation.Mean(model.Scenarios), new DayAheadNetwork(limits, model.Links));
        if (model.System.Storage.Length > 0)
            auction = auction.WithStorageAt(store => store.BaseCaseMw);
        var curves = Array.ConvertAll(auction.Offers, offer =>
            offer.Trader is { } trader && bids.TryGetValue(trader.Id, out double price)
                ? offer.Bid(new BidAdjustment(Price: price)) : offer.Cost);
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        var optimum = solver.Dispatch(curves);
        return new BaseCase(auction, optimum.Values, solver.NodePrices(solver.Priced(optimum)));
    }
}
