using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies.Solving;
using GridNash.Zoning.Judging;
using GridNash.Zoning.Maps;

namespace GridNash.Zoning.Searching;

/// <summary>Finds finalists on a sample of hours. Each stage climbs by a dearer score than the last, from the maps that it liked.</summary>
internal sealed class LocalSearch
{
    // Up to this many nodes, clearings and games are cheap enough to climb by.
    private const int SmallGrid = 60;

    // Pockets are sought at these multiples of the share, since one that nearly binds may do so after a move.
    private static readonly double[] Tightness = [1, 0.8, 0.6, 0.45, 0.3];

    private readonly ZoneProblem problem;
    private readonly List<int> hours = [];
    private readonly List<PriceClusters> clusters;
    private readonly List<int[]> pockets;

    public LocalSearch(ZoneProblem problem, WorkBudget budget)
    {
        this.problem = problem;
        var (sample, share) = (problem.Sample, problem.Rezoning.Share ?? Rezoning.UsualShare);
        var seen = new (double[] Prices, int[][] Pockets)?[sample.Count];
        var faults = new CannotClearException?[sample.Count];
        budget.Run("Clearing the nodal market", sample.Count, h =>
        {
            try
            {
                var hour = problem.Judge.Sampled(sample[h]);
                double[] prices = ByCell(hour.NodalPrices()), surplus = ByCell(hour.Surplus(Unconstrained(problem)));
                seen[h] = ([.. prices.Select((sum, cell) => sum / Graph.Sizes[cell])],
                    [.. Tightness.SelectMany(tightness => Pockets.Of(Graph, surplus, tightness * share))]);
            }
            catch (CannotClearException error)
            {
                faults[h] = error;
            }
        });
        hours.AddRange(sample.Where((_, h) => seen[h] is not null));
        Stopped = hours.Count + faults.Count(fault => fault is not null) < sample.Count;
        if (hours.Count == 0)
            throw Stopped ? new TimeoutException("The time ran out before the nodal market had cleared. Raise --time-limit.") : faults[0]!;

        // Prices in all hours make the first clusters. Those of single hours, and their order, are less swayed by one spike.
        double[][] all = [.. seen.Select(hour => hour?.Prices).OfType<double[]>()];
        List<double[][]> views = [all, Array.ConvertAll(all, Order), .. all.Length > 1 ? all.Select(prices => new[] { prices }) : []];
        clusters = budget.Extended(DesignSolver.Leeway).Within(() => views.ConvertAll(view =>
            new PriceClusters(Graph, [.. Graph.Cells.Select(cell => Array.ConvertAll(view, prices => prices[cell]))])));
        pockets = [.. seen.SelectMany(hour => hour?.Pockets ?? []).Where(pocket => 2 * pocket.Length <= Graph.Count)
            .DistinctBy(pocket => string.Join(' ', pocket))];
    }

    /// <summary>Whether the time ran out somewhere.</summary>
    public bool Stopped { get; private set; }

    private ZoneGraph Graph => problem.Graph;

    /// <summary>The map from price clustering alone. Null if it breaks a constraint.</summary>
    public Partition? Clustered(int count) => clusters[0].Cut(count);

    /// <summary>Searches the maps with this many zones, also by splitting the finalists of a smaller count.</summary>
    public Entrants Run(int count, IReadOnlyList<Partition> coarser, WorkBudget budget)
    {
        var (options, small) = (problem.Options, problem.Study.Market.Network.Nodes.Count <= SmallGrid);
        var moves = new MapMoves(
            Graph, count, [[.. clusters.SelectMany(tree => tree.Groups)], pockets], new Random(HashOf(problem.Solving.Seed, count)));
        var starts = Starts(count, moves, coarser, budget);
        List<(Scrutiny Scrutiny, int Starts, int Most)> stages = small
            ? [(Scrutiny.Honest, starts.Count, options.Tries),
                (Scrutiny.Game, 2 * options.Finalists, 2 * options.Finalists + options.Tries / 20 / hours.Count)]
            : problem.Solving.Rank == Ranking.ProductionCost
            ? [(Scrutiny.Estimate, starts.Count, options.Tries), (Scrutiny.Honest, 3 * options.Finalists,
                3 * options.Finalists + options.Tries / 25), (Scrutiny.Game, 3 * options.Finalists / 2, 0)]
            : [(Scrutiny.Honest, starts.Count, options.Tries / 4), (Scrutiny.Game, 3 * options.Finalists / 2, 0)];
        if (problem.IsHonest)
            stages.RemoveAt(stages.Count - 1);

        HashSet<Partition> tried = [];
        List<Partition> winners = [];
        MapClimber? last = null;
        foreach (var (s, (scrutiny, entering, most)) in stages.Index())
        {
            var allowed = ZoneProblem.Part(budget, 1.0 / (stages.Count - s));
            string task = $"{count} zones: "
                + $"{scrutiny switch { Scrutiny.Estimate => "screening maps", Scrutiny.Honest => "clearing maps", _ => "solving games" }}";
            int done = 0;
            var climber = new MapClimber(moves, maps => Score(maps, scrutiny, allowed, () =>
                budget.Report(task, done += maps.Count, Math.Max(done, Math.Max(most, entering)))), Math.Max(3, Graph.Count / 40));
            climber.Run(last?.Diverse(entering) ?? starts, most);
            (Stopped, last) = (Stopped || climber.Stopped, climber.Tried.Any() ? climber : last);
            tried.UnionWith(climber.Tried);
            winners.InsertRange(0, scrutiny == Scrutiny.Estimate ? [] : climber.Best().Take(1));
        }

        // The best under honest bids stays in, so that the report can set it beside the best under gaming.
        return new Entrants(count, [.. winners.Concat(last?.Best() ?? starts).Distinct()
            .Take(Math.Max(options.Finalists, winners.Distinct().Count()))], tried, All: false);
    }

    // One zone for the area, or today's zones around the one that is split.
    private static ZonedDesign Unconstrained(ZoneProblem problem) => problem.Rezoning.Today with
    {
        Zones = new ZoneMap([.. problem.Study.Market.Network.Nodes.Select(node => problem.Options.Within is null ? "" : node.Zone)]),
        Design =
            Design.Nodal with { DayAhead = RuleNames.Atc, Interfaces = problem.Options.Within is null ? [] : problem.Design.Interfaces },
    };

    private static int HashOf(int seed, int count) => unchecked(seed * 7919 + count) & int.MaxValue;

    private static double[] Order(double[] prices)
    {
        double[] levels = [.. prices.Select(price => Math.Round(price, 2)).Distinct().Order()];
        return Array.ConvertAll(prices, price => (double)Array.BinarySearch(levels, Math.Round(price, 2)) / levels.Length);
    }

    private double[] ByCell(double[] byNode)
    {
        var sums = new double[Graph.Count];
        foreach (var (i, node) in problem.Area.Nodes.Index())
            sums[Graph.CellOf[i]] += byNode[node];
        return sums;
    }

    private List<Partition> Starts(int count, MapMoves moves, IReadOnlyList<Partition> coarser, WorkBudget budget)
    {
        int wanted = Math.Max(1, problem.Options.Tries / 6);
        var drawn = Enumerable.Range(0, 200 + 4 * wanted).TakeWhile(draw => draw == 0 || !budget.IsSpent)
            .Select(draw => moves.Fresh(coarser.Count > 0 && draw % 2 == 0 ? coarser[draw / 2 % Math.Min(2, coarser.Count)] : null));
        List<Partition> starts = [.. clusters.Select(tree => tree.Cut(count)).Append(problem.TodaysMap(count)).Concat(drawn)
            .OfType<Partition>().Distinct().Take(wanted)];
        if (starts.Count > 0)
            return starts;
        var (enumerator, listing) = (new PartitionEnumerator(Graph, count), budget.Extended(DesignSolver.Leeway));
        starts = enumerator.List(wanted, ZoneProblem.UsualVisits, listing);
        if (starts.Count == 0)
            listing.Check();
        return starts.Count > 0 ? starts : throw problem.NoMap(count, enumerator.Finished);
    }

    private MapScore?[] Score(List<Partition> maps, Scrutiny scrutiny, WorkBudget budget, Action report)
    {
        var table = problem.Judge.Play(null, maps.ConvertAll(problem.Zoned), hours, scrutiny, budget);
        report();
        return [.. maps.Select((_, m) => table.Score(m, [.. table.Columns]))];
    }
}

/// <summary>The maps of one count that are played in every hour.</summary>
/// <param name="Count">The number of zones.</param>
/// <param name="Maps">The most promising first.</param>
/// <param name="Screened">The maps that were looked at on the way.</param>
/// <param name="All">Whether there is no other map.</param>
internal sealed record Entrants(int Count, IReadOnlyList<Partition> Maps, IReadOnlySet<Partition> Screened, bool All);
