using GridNash.Games.TwoStage;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// The tuned backward induction: day-ahead profiles with the same schedule share one subgame, and those go to all threads.
/// </summary>
internal sealed class ExactTree : IGameTree
{
    // Pruning judges every profile several times, which costs more than it saves where many share a subgame.
    private const double MostProfilesPerSubgame = 40;

    private readonly Subgame nothing;
    private readonly SubgamePruning? pruning;
    private readonly Action<List<SharedSubgame>> solve;
    private readonly int scenarios;

    public ExactTree(BiddingGame game, Shortcuts shortcuts, WorkBudget budget, SubgameCache cache)
    {
        (solve, scenarios) = (Solve, game.Scenarios);
        (Map, nothing) = (new DayAheadMap(game, budget), Subgame.Empty(game));

        // With one or two firms, the result has every profile's payoffs.
        bool prunes = Map.Subgames.Count >= Math.Max(shortcuts.LeastSubgamesPruned, game.Profiles / MostProfilesPerSubgame)
            && game.DayAhead[0].Actions.Count(own => own.Length > 1) > 2;
        if (prunes && Bounds(game, budget) is { } bounds)
        {
            pruning = new SubgamePruning(game, Map, bounds, Solve);
            pruning.Run(budget);
        }
        else
        {
            Solve(Map.Subgames);
        }

        void Solve(List<SharedSubgame> entries) => budget.Run("Solving real-time subgames", entries.Count, i =>
            entries[i].Solved = cache.GetOrSolve(game, entries[i], stage => SubgameSolver.Solve(stage, shortcuts, budget)));
    }

    public DayAheadMap Map { get; }

    public bool IsWhole => pruning is null;

    public Subtree? At(ReadOnlySpan<int> profile, int scenario) =>
        Map.At(profile, scenario) is { } region && (region.Subgame is null ? nothing : region.Subgame.Solved) is { } subgame
            ? new Subtree(region.Scores, subgame)
            : null;

    public double RegretFloor(ReadOnlySpan<int> profile) => pruning?.RegretFloor(profile) ?? 0;

    public bool TryReach(int[] profile, double allowed) => pruning?.TryReach(profile, allowed) ?? true;

    public void Reach(IEnumerable<int[]> profiles, WorkBudget budget)
    {
        var entries = profiles.SelectMany(profile => Enumerable.Range(0, scenarios).Select(s => Map.At(profile, s)?.Subgame));
        solve([.. entries.OfType<SharedSubgame>().Where(entry => entry.Solved is null).Distinct()]);
        budget.Check();
    }

    private Dictionary<SharedSubgame, ProfitBounds>? Bounds(BiddingGame game, WorkBudget budget)
    {
        var subgames = Map.Subgames;
        if (budget.Stopped || subgames.Count == 0 || ProfitBounds.Of(subgames[0].Stage(game)) is null)
            return null;
        var bounds = new ProfitBounds?[subgames.Count];
        budget.Run("Bounding real-time profits", bounds.Length, i => bounds[i] = ProfitBounds.Of(subgames[i].Stage(game)));
        return bounds.Contains(null) ? null : subgames.Zip(bounds.OfType<ProfitBounds>()).ToDictionary();
    }
}
