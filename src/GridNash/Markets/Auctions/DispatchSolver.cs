using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Auctions;

/// <summary>Clears one auction at one set of bids after another, under the tie and price rules. For one thread.</summary>
internal sealed class DispatchSolver : IDisposable
{
    // Adding only the worst few lines at a time keeps out the many that these relieve.
    private const int RowsPerRound = 20;

    // Parallel lines whose PTDFs differ by less than this are identical.
    private const double TwinPtdf = 1e-10;

    private readonly Optimiser optimiser;
    private readonly HashSet<int> included = [];
    private readonly int[] turns;

    public DispatchSolver(Auction auction, Engine engine)
    {
        Auction = auction;
        var offers = auction.Offers;
        Programme = new Programme(new double[offers.Length], new double[offers.Length]) { AddMissingRows = AddReachedLimits };
        turns = new int[offers.Length];
        for (int j = 0; j < offers.Length; j++)
        {
            (Programme.Lower[j], Programme.Upper[j]) = (offers[j].Lower, offers[j].Upper);
            if (offers[j] is { Kind: OfferKind.Transfer, Lower: <= -Programme.Unlimited, Upper: >= Programme.Unlimited })
                Programme.Free.Add(j);

            // Among equal optima, shed as little as can be, then share pro rata, then use the links least.
            turns[j] = offers[j].Kind switch { OfferKind.Shed => 0, OfferKind.Link => 2, OfferKind.Transfer => TieRule.Never, _ => 1 };
        }

        PriceMap = new PriceMap(auction.Injections.Length, [], auction.System.Market.PriceRule == PriceRule.Highest ? 1 : -1);
        foreach (var balance in auction.Limits.Balances)
            Add(balance);
        optimiser = new Optimiser(Programme, engine);
    }

    public Auction Auction { get; }

    public Programme Programme { get; }

    public PriceMap PriceMap { get; }

    /// <summary>The limit behind each row of the programme.</summary>
    public List<InjectionLimit> Limits { get; } = [];

    /// <summary>Some optimum, or null if there is none. Offers beyond <paramref name="bids"/> are free.</summary>
    public Solution? TryOptimise(ReadOnlySpan<CostCurve> bids)
    {
        for (int j = 0; j < bids.Length; j++)
            (Programme.Cost[j], Programme.Slope[j]) = (bids[j].Price, bids[j].Slope);
        return optimiser.Solve();
    }

    public Solution Optimise(ReadOnlySpan<CostCurve> bids) => TryOptimise(bids) ?? throw ShortfallDiagnosis.Explain(Auction);

    /// <summary>The optimum that the tie rule picks, given any for the last bids.</summary>
    public Solution Shared(Solution optimum)
    {
        var shared = TieRule.Apply(Programme, optimum, turns);
        for (int j = 0; j < turns.Length; j++)
        {
            if (Math.Abs(shared.Values[j]) > Programme.Unlimited / 2 && Auction.Offers[j].Trader is { } trader)
            {
                throw new InputException(
                    $"In {Auction.Title}, '{trader.Id}' would trade without limit. Give it a capacity or a slope.",
                    $"{(trader.Unit is null ? "consumers" : "units")}/{trader.Id}");
            }
        }

        return shared;
    }

    /// <summary>An optimum for the last bids, with the duals that the price rule picks.</summary>
    public Solution Priced(Solution optimum) => DualSelection.Apply(Programme, optimum, PriceMap);

    public double[] NodePrices(Solution priced)
    {
        var prices = new double[PriceMap.Count];
        for (int r = 0; r < priced.Duals.Length; r++)
            DenseVector.AddScaled(prices, priced.Duals[r], PriceMap.ByRow[r]);
        return prices;
    }

    /// <summary>The lines, links and interfaces that are at their limit, and what one more MW of each would save.</summary>
    public List<Bottleneck> Bottlenecks(Solution priced)
    {
        var active = new ActiveSet(Programme, priced);
        List<Bottleneck> bottlenecks = [];
        foreach (int r in active.Rows.Where(r => Limits[r].Line >= 0))
        {
            // Identical parallel lines bind together, and how they split their dual is arbitrary: evenly, then.
            var twins = active.Rows.FindAll(other => AreTwins(Limits[r], Limits[other]));
            bottlenecks.Add(new Bottleneck(Limits[r].Name, twins.Average(twin => Math.Abs(priced.Duals[twin])), Limits[r].Line));
        }

        for (int j = 0; j < turns.Length; j++)
        {
            if (Auction.Offers[j].Name is { } name && active.Sides[j] != BoundStatus.Inside
                && Math.Abs(active.Reduced[j]) > Tolerances.Tie)
                bottlenecks.Add(new Bottleneck(name, Math.Abs(active.Reduced[j]), -1));
        }

        return [.. bottlenecks.OrderBy(bottleneck => bottleneck.Name, StringComparer.Ordinal)];
    }

    public void Dispose() => optimiser.Dispose();

    private static bool AreTwins(InjectionLimit a, InjectionLimit b) =>
        b.Line >= 0 && a.PerNode.Zip(b.PerNode).All(pair => Math.Abs(Math.Abs(pair.First) - Math.Abs(pair.Second)) < TwinPtdf);

    private void AddReachedLimits(double[] mw)
    {
        var reached = Auction.Limits.Reached(Auction.NetInjections(mw));
        reached.RemoveAll(breach => included.Contains(breach.Number));
        reached.Sort((a, b) => b.ExcessMw.CompareTo(a.ExcessMw));
        for (int i = 0; i < Math.Min(reached.Count, RowsPerRound); i++)
        {
            included.Add(reached[i].Number);
            Add(Auction.Limits[reached[i].Number]);
        }
    }

    private void Add(InjectionLimit limit)
    {
        Limits.Add(limit);
        PriceMap.ByRow.Add(limit.PerNode);
        Programme.Rows.Add(Auction.Row(limit));
    }
}

/// <summary>A limit that binds. <paramref name="Line"/> is −1 for a link or an interface.</summary>
internal sealed record Bottleneck(string Name, double ShadowPrice, int Line);
