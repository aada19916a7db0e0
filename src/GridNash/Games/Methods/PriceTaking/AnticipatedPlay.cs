using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>What price takers trade in both stages, and at which prices.</summary>
/// <param name="DayAhead">The zonal market.</param>
/// <param name="RealTime">By shock.</param>
internal sealed record AnticipatedPlay(PricedDispatch DayAhead, PricedDispatch[] RealTime)
{
    public double[] Sales => new Schedule(DayAhead.Auction, DayAhead.Mw).Output;

    /// <summary>By shock, then node.</summary>
    public double[][] RealTimePrices => Array.ConvertAll(RealTime, market => market.Prices);

    /// <summary>The zonal market, with the offers that are claimed, or else those that the real-time prices call for.</summary>
    public ClearedMarket Zonal(
        MarketModel model, AnticipatedOffers offers, IReadOnlyDictionary<string, IReadOnlyList<OfferSegment>>? claimed)
    {
        var (sales, prices) = (Sales, RealTimePrices);
        return new ClearedMarket(DayAhead.Auction, DayAhead.Mw, DayAhead.Prices, Array.ConvertAll(model.Traders, trader =>
        {
            var due = offers.Curve(trader, prices);
            var asked = claimed is null ? due : claimed.GetValueOrDefault(trader.Id) ?? [];
            return new TraderPosition(trader, trader.Min, trader.Min, sales[trader.Index], asked, due, PaidAsBid: false);
        }));
    }

    /// <summary>By shock: the real-time market, in which each MW's opportunity cost is that of regulating it.</summary>
    public IEnumerable<ClearedMarket> Redispatch(MarketModel model, AnticipatedOffers offers)
    {
        var sales = Sales;
        return RealTime.Select(market =>
        {
            var moved = new Schedule(market.Auction, market.Mw).Output;
            return new ClearedMarket(
                market.Auction, market.Mw, market.Prices, [.. model.Traders.Where(model.Redispatch.MayMove).Select(trader =>
            {
                var (sold, curve) = (sales[trader.Index], offers.RegulationCurve(trader, sales[trader.Index]));
                return new TraderPosition(trader, trader.Min, sold, sold + moved[trader.Index], curve, curve, PaidAsBid: false);
            })]);
        });
    }
}

/// <summary>What an auction accepts, by offer, and its prices, by node.</summary>
internal sealed record PricedDispatch(Auction Auction, double[] Mw, double[] Prices)
{
    /// <summary>
    /// The dispatch in which each trader moves by these MW through its nearest steps. The other offers have their own MW.
    /// </summary>
    public static PricedDispatch Of(Auction auction, double[] byTrader, IEnumerable<double> passive, double[] prices)
    {
        var (offers, others) = (auction.Offers, new Queue<double>(passive));
        double[] left = [.. byTrader], mw = new double[offers.Length];
        foreach (int j in Enumerable.Range(0, offers.Length).OrderBy(j => offers[j].Kind == OfferKind.Down ? -j : j))
        {
            if (offers[j].Trader is not { } trader)
            {
                mw[j] = others.Dequeue();
                continue;
            }

            mw[j] = Math.Clamp(left[trader.Index], offers[j].Lower, offers[j].Upper);
            left[trader.Index] -= mw[j];
        }

        return new PricedDispatch(auction, mw, prices);
    }
}
