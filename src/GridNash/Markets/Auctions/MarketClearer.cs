using GridNash.Markets.Model;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Auctions;

/// <summary>Runs a <see cref="Mechanism"/> at one set of bids after another. For one thread.</summary>
internal class MarketClearer : IDisposable
{
    private readonly Mechanism mechanism;

    public MarketClearer(Mechanism mechanism, Engine engine)
    {
        this.mechanism = mechanism;
        Dispatcher = new DispatchSolver(mechanism.Dispatch, engine);
        Pricer = mechanism.Pricing is null ? null
            : ReferenceEquals(mechanism.Pricing, mechanism.Dispatch) ? Dispatcher : new DispatchSolver(mechanism.Pricing, engine);
    }

    public DispatchSolver Dispatcher { get; }

    public DispatchSolver? Pricer { get; }

    /// <summary>The optimum behind the last dispatch.</summary>
    public Solution? Dispatched { get; private set; }

    /// <summary>The optimum behind the last prices, or null if they were not needed.</summary>
    public Solution? Priced { get; private set; }

    /// <summary>Clears at these bids.</summary>
    /// <param name="bids">By offer.</param>
    /// <param name="withPrices">Finds the prices even where no unit's payment depends on them.</param>
    public virtual Clearing Clear(CostCurve[] bids, bool withPrices = false)
    {
        var dispatched = Dispatcher.Dispatch(bids);
        (Dispatched, Priced) = (dispatched, null);
        if (Pricer is null || !(withPrices || (mechanism.PaysPrices && AnyTrade(dispatched.Values))))
            return new Clearing(dispatched.Values, null, mechanism.Payment);
        Priced = Pricer.Priced(Pricer == Dispatcher ? dispatched : Pricer.Optimise(bids));
        return new Clearing(dispatched.Values, Pricer.NodePrices(Priced), mechanism.Payment);
    }

    /// <summary>
    /// Those of some offers that the last clearing accepted, or that touched a price. Had any of the others bid less keenly,
    /// it would have come out the same.
    /// </summary>
    public List<int> ThatMattered(List<int> offers, CostCurve[] bids)
    {
        if (!mechanism.IsProgramme || Dispatched is null)
            return offers;
        var (mw, prices) = (Dispatched.Values, Priced is null ? null : Pricer?.NodePrices(Priced));
        List<int> mattered = [];
        foreach (int j in offers)
        {
            if (Math.Abs(mw[j]) > Tolerances.AcceptedMw || (prices is not null && Touches(mechanism.Offers[j], bids[j].Price, prices)))
                mattered.Add(j);
        }

        return mattered;

        static bool Touches(Offer offer, double bid, double[] prices) =>
            offer.Keenness(bid) >= offer.Keenness(offer.Effect(prices)) - Tolerances.Tie;
    }

    public void Dispose()
    {
        Dispatcher.Dispose();
        Pricer?.Dispose();
    }

    private bool AnyTrade(double[] mw)
    {
        for (int j = 0; j < mw.Length; j++)
        {
            if (Math.Abs(mw[j]) > Tolerances.AcceptedMw && mechanism.Offers[j].Trader is not null)
                return true;
        }

        return false;
    }
}
