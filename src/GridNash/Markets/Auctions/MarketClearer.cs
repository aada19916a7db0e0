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
        var dispatched = Dispatched = Dispatcher.Shared(Dispatcher.Optimise(bids));
        Priced = null;
        if (Pricer is null || !(withPrices || (mechanism.PaysPrices && AnyTrade(dispatched.Values))))
            return new Clearing(dispatched.Values, null, mechanism.Payment);
        Priced = Pricer.Priced(Pricer == Dispatcher ? dispatched : Pricer.Optimise(bids));
        return new Clearing(dispatched.Values, Pricer.NodePrices(Priced), mechanism.Payment);
    }

    /// <summary>
    /// Marks the offers that the last clearing accepted, or that touched a price. Had any of the others bid less keenly,
    /// it would have come out the same.
    /// </summary>
    public void MarkWhatMattered(bool[] marks, CostCurve[] bids)
    {
        var worth = Priced is null ? null : Pricer?.Programme.Worth(Priced.Duals);
        for (int j = 0; j < marks.Length; j++)
        {
            var offer = mechanism.Offers[j];
            bool touches = worth is not null && offer.Keenness(bids[j].Price) >= offer.Keenness(worth[j]) - Tolerances.Tie;
            marks[j] |= touches || !mechanism.IsProgramme || Dispatched is null || Math.Abs(Dispatched.Values[j]) > Tolerances.AcceptedMw;
        }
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
