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

    private const int MostStarts = 1000, MostMisses = 100;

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

    /// <summary>Searches the maps with this many zones, also by splitting the finalists of a smaller count.</summary>
    public Entrants Run(int count, IReadOnlyList<Partition> coarser, WorkBudget budget)
    {
        var moves = new MapMoves(
            Graph, count, [[.. clusters.SelectMany(tree => tree.Groups)], pockets], new Random(HashOf(problem.Solving.Seed, count)));
        var starts = Starts(count, moves, coarser, budget);
        var stages = Stages(starts.Count);

        HashSet<Partition> tried = [];
        List<Partition> winners = [];
        MapClimber? last = null;
        foreach (var (s, stage) in stages.Index())
        {
            var (allowed, done) = (ZoneProblem.Part(budget, 1.0 / (stages.Count - s)), 0);
            var climber = new MapClimber(moves, ScoreRound, patience: Math.Max(3, Graph.Count / 40));
            climber.Run(last?.Diverse(stage.Starts) ?? starts, stage.Starts + stage.Moves);
            (Stopped, last) = (Stopped || climber.Stopped, climber.Tried.Any() ? climber : last);
            tried.UnionWith(climber.Tried);
            winners.InsertRange(0, stage.Scrutiny == Scrutiny.Estimate ? [] : climber.Best().Take(1));

            MapScore?[] ScoreRound(List<Partition> maps)
            {
                var table = problem.Judge.Play(null, maps.ConvertAll(problem.Zoned), hours, stage.Scrutiny, allowed);
                budget.Report($"{count} zones: {stage.Task}", done += maps.Count, stage.Starts + stage.Moves);
                return [.. maps.Select((_, m) => table.Score(m, [.. table.Columns]))];
            }
        }

        // The best under honest bids stays in, so that the report can set it beside the best under gaming.
        int finalists = Math.Max(problem.Options.Finalists, winners.Distinct().Count());
        return new Entrants(count, [.. winners.Concat(last?.Best() ?? starts).Distinct().Take(finalists)], tried, All: false);
    }

    // A market that sees no limit within the area: today's if a zone is split under atc, and else one zone for the whole grid.
    private static ZonedDesign Unconstrained(ZoneProblem problem) => problem is { Options.Within: not null, Design.DayAhead: RuleNames.Atc }
        ? problem.Rezoning.Today
        : new("", 1, new ZoneMap([.. problem.Study.Market.Network.Nodes.Select(_ => Node.DefaultZone)]),
            Design.Nodal with { DayAhead = RuleNames.Atc });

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
        int wanted = Math.Clamp(problem.Options.Tries / 6, 1, MostStarts);
        List<Partition> starts =
            [.. clusters.Select(tree => tree.Cut(count)).Append(problem.TodaysMap(count)).OfType<Partition>().Distinct().Take(wanted)];
        for (int draw = 0, misses = 0; starts.Count < wanted && misses < MostMisses && !budget.IsSpent; draw++, misses++)
        {
            var split = coarser.Count > 0 && draw % 2 == 0 ? coarser[draw / 2 % Math.Min(2, coarser.Count)] : (Partition?)null;
            if (moves.Fresh(split) is not { } map || starts.Contains(map))
                continue;
            starts.Add(map);
            misses = 0;
        }

        if (starts.Count > 0)
            return starts;
        var (enumerator, listing) = (new PartitionEnumerator(Graph, count), budget.Extended(DesignSolver.Leeway));
        starts = enumerator.List(wanted, ZoneProblem.UsualVisits, listing);
        if (starts.Count == 0)
            listing.Check();
        return starts.Count > 0 ? starts : throw problem.NoMap(count, enumerator.Finished);
    }

    private List<SearchStage> Stages(int starts)
    {
        var (tries, finalists) = (problem.Options.Tries, problem.Options.Finalists);
        bool small = problem.Study.Market.Network.Nodes.Count <= SmallGrid;

        // The estimate is one of cost, and says nothing of payments.
        List<SearchStage> stages = small || problem.Solving.Rank != Ranking.ProductionCost
            ? [new(Scrutiny.Honest, "clearing maps", starts, tries - starts)]
            : [new(Scrutiny.Estimate, "screening maps", starts, tries - starts),
                new(Scrutiny.Honest, "clearing maps", 3 * finalists, tries / 25)];
        if (!problem.IsHonest)
            stages.Add(new(Scrutiny.Game, "solving games", 2 * finalists, small ? tries / 20 / hours.Count : 0));
        return stages;
    }

    private sealed record SearchStage(Scrutiny Scrutiny, string Task, int Starts, int Moves);
}

/// <summary>The maps of one count that are played in every hour.</summary>
/// <param name="Count">The number of zones.</param>
/// <param name="Maps">The most promising first.</param>
/// <param name="Screened">The maps that were looked at on the way.</param>
/// <param name="All">Whether there is no other map.</param>
internal sealed record Entrants(int Count, IReadOnlyList<Partition> Maps, IReadOnlySet<Partition> Screened, bool All);
