using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.Highs;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Storage;

/// <summary>
/// Schedules storage at least cost over a block of periods, in one design's truthful day-ahead markets. Among equally cheap schedules it
/// takes the one that keeps the most energy in store for longest; a unit earlier in order of id counts a little more.
/// </summary>
internal sealed class BlockProgramme : IDisposable
{
    // A period or a scenario that counts for nothing still needs its prices.
    private const double LeastWeight = 1e-6;

    private readonly GrowingProgramme programme = new();
    private readonly StoreColumns[] stores;
    private readonly int[] nodeOf;
    private readonly (double Probability, PeriodMarket Market)[][] markets;
    private readonly IReadOnlyList<Period> periods;

    private BlockProgramme(IReadOnlyList<Period> periods)
    {
        this.periods = periods;

        // Beside the defaults, these take up to two thirds fewer pivots on national grids.
        const string ByLargestEntry = "4", Devex = "1";
        programme.Set("simplex_scale_strategy", ByLargestEntry);
        programme.Set("simplex_dual_edge_weight_strategy", Devex);
        double[] hours = [.. periods.Select(period => Math.Max(LeastWeight, period.Hours))];
        nodeOf = [.. periods[0].Storage.Select(store => periods[0].Model.Grid.Node(store.Node))];

        // Storage meets the network through one column for each node and period, since those are dense.
        var netRows = nodeOf.Distinct().ToDictionary(node => node, _ => Array.ConvertAll(hours, _ => programme.AddRow(0, 0)));
        stores = [.. nodeOf.Select((node, s) => new StoreColumns(programme, [.. periods.Select(p => p.Storage[s])], hours, netRows[node]))];
        var cleared = FirstClearings(periods);
        markets = [.. periods.Select((period, t) =>
        {
            (int, int)[] net = [.. period.Storage.GroupBy(store => period.Model.Grid.Node(store.Node)).Select(node => (
                node.Key,
                programme.AddColumn(
                    -node.Sum(store => store.ChargeCapacity ?? store.Capacity), node.Sum(store => store.Capacity), 0,
                    (netRows[node.Key][t], -1))))];
            return period.Model.Scenarios.Zip(cleared[t], (scenario, first) => (
                scenario.Probability, new PeriodMarket(programme, first, hours[t] * Math.Max(LeastWeight, scenario.Probability), net)))
                .ToArray();
        })];
    }

    private IEnumerable<PeriodMarket> Markets => markets.SelectMany(period => period, (_, scenario) => scenario.Market);

    /// <summary>By period, then storage unit.</summary>
    public static StorageDispatch[][] Solve(IReadOnlyList<Period> periods)
    {
        using var block = new BlockProgramme(periods);
        var cheapest = block.LeastCost();
        double[][] prices = [.. block.markets.Select(period => period
            .Select(scenario => Array.ConvertAll(scenario.Market.Prices(cheapest), price => scenario.Probability * price))
            .Aggregate((sum, part) => [.. sum.Zip(part, (a, b) => a + b)]))];
        var values = block.MostInStore(cheapest).Values;
        var byStore = block.stores.Select((store, s) => store.Read(values, t => prices[t][block.nodeOf[s]])).ToArray();
        return [.. periods.Select((_, t) => Array.ConvertAll(byStore, store => store[t]))];
    }

    public void Dispose() => programme.Dispose();

    // Each period starts from the lines that bound in the one before.
    private static FirstClearing[][] FirstClearings(IReadOnlyList<Period> periods)
    {
        WarmStart? last = null;
        return [.. periods.Select(period => Array.ConvertAll(period.Model.Scenarios, scenario =>
        {
            WorkBudget.CheckCurrent();
            var auction = period.Model.DayAhead(scenario).Dispatch;
            var start = last?.Network is LineLimits && auction.Limits is LineLimits ? last with { Network = auction.Limits } : null;
            using var solver = new DispatchSolver(auction with { Start = new(start) }, Engine.ActiveSet);
            if (solver.TryOptimise(auction.Costs()) is not { } optimum)
                return new FirstClearing(auction, null, null, []);
            last = solver.AsStart(optimum) with { LeastOffersShortlisted = period.Model.LeastOffersShortlisted };
            return new FirstClearing(auction, optimum.Values, solver.NodePrices(optimum), last.Numbers);
        }))];
    }

    private Solution LeastCost()
    {
        for (bool tiesListed = false; ;)
        {
            var solution = programme.Solve();
            WorkBudget.Current?.Report("Storage", 0, 1);
            foreach (var market in Markets)
            {
                if (solution is null)
                {
                    market.ListAll();
                    continue;
                }

                market.AddExceededLimits(solution);
                market.AddGainfulOffers(solution);
            }

            if (programme.HasGrown)
                continue;
            if (solution is null)
                throw CannotClear();
            if (tiesListed)
                return solution;
            foreach (var market in Markets)
                market.AddTiedOffers(solution);
            tiesListed = true;
        }
    }

    private Solution MostInStore(Solution cheapest)
    {
        programme.KeepOptimalFace(
            Tolerances.SamePrice * Math.Min(1, periods.Average(p => p.Hours)), Markets.SelectMany(m => m.SlopedColumns));
        for (int column = 0; column < programme.Costs.Count; column++)
            programme.Costs[column] = 0;
        var byId = Enumerable.Range(0, stores.Length).OrderBy(s => periods[0].Storage[s].Id, StringComparer.Ordinal);
        foreach (var (rank, s) in byId.Index())
            stores[s].RewardStoring(programme, 1 + 0.1 / Math.Sqrt(1 + rank));

        // Rounding may leave the face empty, and the first optimum is as cheap.
        while (programme.Solve() is { } solution)
        {
            foreach (var market in Markets)
                market.AddExceededLimits(solution);
            if (!programme.HasGrown)
                return solution;
        }

        return cheapest;
    }

    private CannotClearException CannotClear()
    {
        var (period, first) = periods.Zip(FirstClearings(periods))
            .SelectMany(pair => pair.Second, (pair, first) => (pair.First, first)).FirstOrDefault(pair => pair.first.Mw is null);
        if (first is null)
            throw new SolverException("The block has no feasible point, although each of its periods clears.");
        var fault = ShortfallDiagnosis.Explain(first.Auction);
        return new CannotClearException(
            $"No schedule of storage lets every period of the block clear. In hour {period.Row}, with storage passing on its inflow: "
            + fault.Message,
            fault.ShortfallMw,
            fault.SurplusMw);
    }
}

/// <summary>One row of a series within a block.</summary>
/// <param name="Row">Its number in the series.</param>
/// <param name="Hours">Its length.</param>
/// <param name="Storage">The storage units, with this period's inflow.</param>
/// <param name="Model">Its market under the design, with storage held at any output.</param>
internal sealed record Period(int Row, double Hours, IReadOnlyList<StorageUnit> Storage, MarketModel Model);
