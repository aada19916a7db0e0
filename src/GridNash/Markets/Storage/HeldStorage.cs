namespace GridNash.Markets.Storage;

/// <summary>Turns storage into units that follow a schedule, so that an hour can be solved by itself.</summary>
internal static class HeldStorage
{
    // Storage that is free to move sets its node's price. Held fast, it would leave that price to jump, even to the cap. So it keeps a
    // sliver of MW each way, at the block's price and a spread that keeps it out of ties.
    private const double SliverMw = 1e-4, Spread = 1e-6;

    /// <summary>What each storage unit would do if it only passed on its inflow.</summary>
    public static StorageDispatch[] PassingInflow(Market market) => [.. market.Storage.Select(store =>
        new StorageDispatch(0, Math.Clamp(store.Inflow * store.DischargeEfficiency, 0, store.Capacity), 0, 0, 0))];

    /// <summary>The market with a unit in place of each storage unit.</summary>
    /// <param name="market">One period.</param>
    /// <param name="schedule">By storage unit.</param>
    /// <param name="baseCase">The nodal schedule, if the design takes parameters from it.</param>
    /// <param name="setsPrices">Whether the schedule is optimal at its prices.</param>
    public static Market Hold(Market market, StorageDispatch[] schedule, StorageDispatch[]? baseCase, bool setsPrices)
    {
        HashSet<string> priced = [];
        var units = new Unit[schedule.Length];
        foreach (var (s, store) in market.Storage.Index().OrderBy(store => store.Item.Id, StringComparer.Ordinal))
        {
            var held = new StorageSetPoint(schedule[s], (baseCase ?? schedule)[s].NetMw);
            units[s] = AsUnit(store, held, setsPrices && IsFree(store, schedule[s]) && priced.Add(store.Node));
        }

        return market with { Units = [.. market.Units, .. units], Storage = [] };
    }

    private static bool IsFree(StorageUnit store, StorageDispatch dispatch)
    {
        return Inside(dispatch.DischargeMw, store.Capacity) || Inside(dispatch.ChargeMw, store.ChargeCapacity ?? store.Capacity);

        static bool Inside(double mw, double most) => mw > 2 * SliverMw && mw < most - 2 * SliverMw;
    }

    // Its offer stands at the block's price, and the fixed cost makes up what the scheduled MW truly cost.
    private static Unit AsUnit(StorageUnit store, StorageSetPoint held, bool setsPrice)
    {
        var (mw, price) = (held.Dispatch.NetMw, held.Dispatch.Price);
        var (sliver, spread) = setsPrice ? (SliverMw, Spread) : (0, 0);
        return new Unit(store.Id, store.Node, price - spread)
        {
            MinimumOutput = mw - sliver,
            Capacity = mw + sliver,
            CostSteps = setsPrice ? [new CostStep(mw, price + spread)] : [],
            FixedCost = store.Cost * held.Dispatch.DischargeMw - (price - Math.Sign(mw) * spread) * mw,
            Storage = held,
        };
    }
}
