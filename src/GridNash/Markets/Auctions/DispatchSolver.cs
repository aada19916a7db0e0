using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Auctions;

/// <summary>
/// Clears one auction at one set of bids after another, under the tie and price rules. A limit enters its programme only when a dispatch
/// reaches it and, given a warm start, an offer only when a price comes near it. Solutions are by offer. For one thread.
/// </summary>
internal sealed class DispatchSolver : IDisposable
{
    // Adding only the worst few lines at a time keeps out the many that these relieve.
    private const int RowsPerRound = 20;

    // A limit within this share of its range from a bound is likely to bind in a like auction.
    private const double NearlyBinding = 0.03;

    // A smaller auction gets a shortlist of this many offers only after some solves. Each shortlist grows by a few at least.
    private const int LateShortlist = 32, SolvesBeforeShortlist = 6, LeastAdded = 8;

    private readonly Engine engine;
    private readonly List<InjectionLimit> limits = [];
    private readonly List<int> numbers = [];
    private readonly HashSet<int> included = [];
    private readonly PriceMap priceMap;
    private readonly WarmStart? start;
    private readonly Func<double[], List<ReachedLimit>> reachedBy;
    private readonly double[] injections;
    private Shortlist list = null!;
    private Programme programme = null!;
    private Optimiser? optimiser;
    private CostCurve[] bids = [];
    private double[] duals = [];
    private int[] turns = [];
    private int solves;

    public DispatchSolver(Auction auction, Engine engine)
    {
        (Auction, this.engine, injections) = (auction, engine, new double[auction.Injections.Length]);
        reachedBy = engine == Engine.Plain ? auction.Limits.Reached : auction.Limits.Watch();
        priceMap = new PriceMap(auction.Injections.Length, [], auction.System.Market.PriceRule == PriceRule.Highest ? 1 : -1);
        limits.AddRange(auction.Limits.Balances);
        if (engine != Engine.Plain && auction.Start?.Value is { } known && known.Network == auction.Limits)
        {
            (start, duals) = (known, known.Duals);
            numbers.AddRange(known.Numbers);
            included.UnionWith(numbers);
            limits.AddRange(numbers.Select(number => auction.Limits[number]));
        }

        priceMap.ByRow.AddRange(limits.Select(limit => limit.PerNode));
    }

    public Auction Auction { get; }

    /// <summary>Leaves ties among links to chance, where only what the traders do is of use. Set it before the first solve.</summary>
    public bool IgnoresLinks { get; set; }

    /// <summary>Some optimum, or null if there is none. Offers beyond <paramref name="asked"/> are free.</summary>
    public Solution? TryOptimise(ReadOnlySpan<CostCurve> asked) => TryOptimise(asked, null);

    /// <summary>The optimum that the tie rule picks, or null if there is none.</summary>
    public Solution? TryDispatch(ReadOnlySpan<CostCurve> asked)
    {
        Solution? early = null;
        var optimum = TryOptimise(asked, engine == Engine.Plain ? null : relaxed => early = TieRule.TryEarly(programme, relaxed, turns));
        return optimum is null ? null : optimum.Duals == early?.Duals ? Bounded(optimum) : Shared(optimum);
    }

    public Solution Dispatch(ReadOnlySpan<CostCurve> asked) => TryDispatch(asked) ?? throw ShortfallDiagnosis.Explain(Auction);

    private Solution? TryOptimise(ReadOnlySpan<CostCurve> asked, Func<Solution, Solution?>? shortcut)
    {
        bids = bids.Length == 0 ? new CostCurve[Auction.Offers.Length] : bids;
        asked.CopyTo(bids);
        if (optimiser is null)
            Open(start is null || bids.Length < start.LeastOffersShortlisted
                ? Shortlist.All(Auction) : Shortlist.Near(Auction, bids, NodePrices(duals), 2 * limits.Count));
        else if (++solves == SolvesBeforeShortlist && start is not null && list.Resting.Length == 0)
            Open(Shortlist.Near(Auction, bids, NodePrices(duals), LateShortlist));
        for (int more = Math.Max(limits.Count, LeastAdded); ; more *= 2)
        {
            SetCosts();
            var optimum = optimiser!.Solve(shortcut);
            duals = optimum?.Duals ?? duals;
            if (list.Resting.Length == 0)
                return optimum;
            var prices = NodePrices(duals);
            if (optimum is not null && list.Holds(bids, prices))
                return optimum with { Values = list.ByOffer(optimum.Values) };
            Open(list.Longer(bids, prices, optimum is null ? Math.Max(more, list.Listed.Length) : more));
        }
    }

    public Solution Optimise(ReadOnlySpan<CostCurve> asked) => TryOptimise(asked) ?? throw ShortfallDiagnosis.Explain(Auction);

    /// <summary>The optimum that the tie rule picks, given the last one.</summary>
    public Solution Shared(Solution optimum)
    {
        var given = ByColumn(optimum);
        var shared = TieRule.Apply(programme, given, turns, optimiser?.Basis);
        return Bounded(ReferenceEquals(shared, given) ? optimum : shared with { Values = list.ByOffer(shared.Values) });
    }

    /// <summary>An optimum for the last bids, with the duals that the price rule picks.</summary>
    public Solution Priced(Solution optimum)
    {
        var given = ByColumn(optimum);
        var priced = DualSelection.Apply(programme, given, priceMap, out bool endless);
        if (ReferenceEquals(priced, given))
            return optimum;
        var prices = NodePrices(priced);
        if (list.Resting.Length == 0 || (!endless && list.Holds(bids, prices)))
            return optimum with { Duals = priced.Duals };

        // Prices that are free to move may run into a resting offer.
        Open(endless ? Shortlist.All(Auction) : list.Longer(bids, prices, limits.Count));
        SetCosts();
        return Priced(optimum);
    }

    public double[] NodePrices(Solution priced) => NodePrices(priced.Duals);

    /// <summary>The bids around the last ones at which the same offers are accepted.</summary>
    public BidSensitivity DispatchSensitivity(Solution shared) =>
        Sensitivity(CriticalRegion.OfValues(programme, ByColumn(shared), optimiser?.Basis), shared);

    /// <summary>Those at which the prices follow the bids linearly too. Null if that cannot be shown.</summary>
    public BidSensitivity? PriceSensitivity(Solution priced) =>
        CriticalRegion.OfPrices(programme, ByColumn(priced), priceMap) is { } region ? Sensitivity(region, priced) : null;

    /// <summary>The last optimum, as a start for like auctions.</summary>
    public WarmStart AsStart(Solution optimum)
    {
        var (values, balances) = (list.ByColumn(optimum.Values), Auction.Limits.Balances.Length);
        List<int> near = [.. Enumerable.Range(balances, optimum.Duals.Length - balances).Where(r =>
        {
            var (coefficients, lower, upper) = programme.Rows[r];
            double activity = DenseVector.Dot(values, coefficients);
            return Math.Min(activity - lower, upper - activity) <= NearlyBinding * (upper - lower) + Tolerances.AtBoundMw;
        })];
        return new WarmStart(
            Auction.Limits, [.. near.Select(r => numbers[r - balances])],
            [.. optimum.Duals[..balances], .. near.Select(r => optimum.Duals[r])]);
    }

    /// <summary>The lines, links and interfaces that are at their limit, and what one more MW of each would save.</summary>
    public List<Bottleneck> Bottlenecks(Solution priced)
    {
        var active = new ActiveSet(programme, ByColumn(priced));
        var leftOut = Auction.Limits.Reached(Auction.NetInjections(priced.Values)).Where(reached => !included.Contains(reached.Number));
        var bottlenecks = Bottleneck.OfLines(
        [
            .. active.Rows.Select(r => (limits[r], priced.Duals[r])),
            .. leftOut.Select(reached => (Auction.Limits[reached.Number], 0.0)),
        ]);

        for (int j = 0; j < programme.Columns; j++)
        {
            if (list.Offers[j].Name is { } name && active.Sides[j] != BoundStatus.Inside
                && Math.Abs(active.Reduced[j]) > Tolerances.Tie)
                bottlenecks.Add(new Bottleneck(name, Math.Abs(active.Reduced[j]), -1));
        }

        return [.. bottlenecks.OrderBy(bottleneck => bottleneck.Name, StringComparer.Ordinal)];
    }

    public void Dispose() => optimiser?.Dispose();

    // Among equal optima, shed as little as can be, then share pro rata, then use the links least. Storage has only slivers.
    private int Turn(Offer offer) => offer.Kind switch
    {
        OfferKind.Shed => 0,
        OfferKind.Link => IgnoresLinks ? TieRule.Never : 2,
        OfferKind.Transfer => TieRule.Never,
        _ when offer.Trader?.Unit?.Storage is not null => TieRule.Never,
        _ => 1,
    };

    private Solution Bounded(Solution dispatch)
    {
        foreach (int j in list.Listed)
        {
            if (Math.Abs(dispatch.Values[j]) > Programme.Unlimited / 2 && Auction.Offers[j].Trader is { } trader)
            {
                throw new InputException(
                    $"In {Auction.Title}, '{trader.Id}' would trade without limit. Give it a capacity or a slope.",
                    $"{(trader.Unit is null ? "consumers" : "units")}/{trader.Id}");
            }
        }

        return dispatch;
    }

    private BidSensitivity Sensitivity(CriticalRegion region, Solution optimum) =>
        new(region, priceMap, list, bids, list.Resting.Length == 0 ? [] : NodePrices(optimum));

    private Solution ByColumn(Solution optimum) => optimum with { Values = list.ByColumn(optimum.Values) };

    private double[] NodePrices(double[] byRow)
    {
        var prices = new double[priceMap.Count];
        for (int r = 0; r < byRow.Length; r++)
            DenseVector.AddScaled(prices, byRow[r], priceMap.ByRow[r]);
        return prices;
    }

    private void Open(Shortlist offers)
    {
        optimiser?.Dispose();
        (list, turns) = (offers, Array.ConvertAll(offers.Offers, Turn));
        programme = new Programme(Array.ConvertAll(list.Offers, offer => offer.Lower), Array.ConvertAll(list.Offers, offer => offer.Upper))
        {
            AddMissingRows = AddReachedLimits,
        };
        for (int j = 0; j < programme.Columns; j++)
        {
            if (list.Offers[j] is { Kind: OfferKind.Transfer, Lower: <= -Programme.Unlimited, Upper: >= Programme.Unlimited })
                programme.Free.Add(j);
        }

        programme.Rows.AddRange(limits.ConvertAll(Row));
        optimiser = new Optimiser(programme, engine) { Start = start is null ? null : duals };
    }

    private void SetCosts()
    {
        for (int column = 0; column < programme.Columns; column++)
            (programme.Cost[column], programme.Slope[column]) = (bids[list.Listed[column]].Price, bids[list.Listed[column]].Slope);
    }

    private ProgrammeRow Row(InjectionLimit limit) => Auction.Row(limit, list.Offers, list.Injections);

    private void AddReachedLimits(double[] values)
    {
        list.Injections.CopyTo(injections, 0);
        for (int j = 0; j < values.Length; j++)
        {
            if (values[j] != 0)
                list.Offers[j].Inject(injections, values[j]);
        }

        var reached = reachedBy(injections);
        reached.RemoveAll(limit => included.Contains(limit.Number));
        if (reached.Count == 0)
            return;
        reached.Sort((a, b) => b.ExcessMw.CompareTo(a.ExcessMw));

        // Meeting the worst of a line's outages mostly meets the others too.
        if (Auction.Limits is LineLimits { HasOutages: true } lines && reached is [{ ExcessMw: > Tolerances.AtBoundMw }, ..])
            reached = [.. reached.DistinctBy(limit => lines.LineOf(limit.Number))];
        int count = Math.Min(reached.Count, Math.Max(RowsPerRound, limits.Count / 8));
        for (int i = 0; i < count; i++)
        {
            var limit = Auction.Limits[reached[i].Number];
            included.Add(reached[i].Number);
            numbers.Add(reached[i].Number);
            limits.Add(limit);
            priceMap.ByRow.Add(limit.PerNode);
            programme.Rows.Add(Row(limit));
        }
    }
}
