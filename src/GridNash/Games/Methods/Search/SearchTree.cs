using GridNash.Games.Methods.Exact;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Search;

/// <summary>The parts of a game that a search has asked for. A small subgame is solved completely, a large one by best responses.</summary>
internal sealed class SearchTree(BiddingGame game, int seed) : IGameTree, IDisposable
{
    // Each lane keeps its own warm solvers. Their number is fixed, so that the threads change no rounding.
    private const int Lanes = 8, SubgameStarts = 3;

    // Up to these sizes, enumerating a subgame costs about as much as searching it.
    private const int SmallWithRegions = 20_000, SmallWithout = 100;

    private readonly StageClearer?[,] clearers = new StageClearer?[Lanes, game.Scenarios];
    private readonly OrderedDictionary<int[], Subtree[]> branches = new(ProfileComparer.Instance);
    private readonly DistinctSubgames distinct = new(game);
    private readonly Subgame nothing = Subgame.Empty(game);

    public int Subgames => distinct.All.Count(subgame => subgame.Solved is not null);

    public bool IsWhole => false;

    public int Profiles => branches.Count;

    /// <summary>The profiles in the order in which they were solved.</summary>
    public int[] Visited(int number) => branches.GetAt(number).Key;

    public Subtree? At(ReadOnlySpan<int> profile, int scenario) => branches.GetValueOrDefault([.. profile])?[scenario];

    /// <summary>
    /// Solves what follows these profiles, starting from the real-time play after a known one that is <paramref name="near"/> them.
    /// </summary>
    public void Fetch(IEnumerable<int[]> profiles, int[]? near, WorkBudget budget)
    {
        List<int[]> wanted = [.. profiles.Where(profile => !branches.ContainsKey(profile))];
        var cleared = wanted.ConvertAll(_ => new (Score Scores, SharedSubgame Subgame)[game.Scenarios]);
        budget.RunAll(Math.Min(Lanes, wanted.Count), lane =>
        {
            for (int i = lane; i < wanted.Count; i += Lanes)
            {
                for (int s = 0; s < game.Scenarios; s++)
                {
                    var clearer = clearers[lane, s] ??= new StageClearer(game.DayAhead[s], Engine.ActiveSet);
                    cleared[i][s] = (clearer.Scores(wanted[i]), new SharedSubgame(s, [.. wanted[i]], clearer.LastSchedule()));
                }
            }
        });

        var shared = cleared.ConvertAll(
            scenarios => Array.ConvertAll(scenarios, entry => game.HasRealTime ? distinct.Share(entry.Subgame) : null));
        List<SharedSubgame> unsolved = [.. shared.SelectMany(scenarios => scenarios).OfType<SharedSubgame>()
            .Distinct().Where(subgame => subgame.Solved is null)];
        budget.RunAll(
            unsolved.Count, i => unsolved[i].Solved = Solve(unsolved[i], near is null ? null : At(near, unsolved[i].Scenario), budget));
        for (int i = 0; i < wanted.Count; i++)
            branches[[.. wanted[i]]] = [.. cleared[i]
                .Zip(shared[i], (entry, subgame) => new Subtree(new RegionScores(entry.Scores), subgame?.Solved ?? nothing))];
    }

    public void Reach(IEnumerable<int[]> profiles, WorkBudget budget) => Fetch(profiles, null, budget);

    public void Dispose()
    {
        foreach (var clearer in clearers)
            clearer?.Dispose();
    }

    private Subgame Solve(SharedSubgame subgame, Subtree? near, WorkBudget budget)
    {
        var stage = subgame.Stage(game);
        if (SubgameSolver.TrySolve(stage, stage.HasRegions ? SmallWithRegions : SmallWithout, Shortcuts.Default, budget) is { } complete)
            return complete;
        using var replies = new DeviationPayoffs(stage, Engine.ActiveSet, skips: true);
        var random = new Random(seed ^ ProfileComparer.Instance.GetHashCode(subgame.DayAhead));
        var (least, nearest) = (double.PositiveInfinity, Array.Empty<int>());
        for (int attempt = 0; attempt < SubgameStarts && least > 0; attempt++)
        {
            int[] start = [.. stage.Actions.Select((actions, f) =>
                attempt == 0 && near is not null
                    ? Math.Min(near.Value.Subgame.Plays[^1].Profile[f], actions.Length - 1)
                    : random.Next(actions.Length))];
            List<int[]> visited = [];
            bool settled = BestResponse.Run(start, Reply, visited);
            foreach (var profile in settled ? [start] : visited.TakeLast(2))
            {
                double regret = settled ? 0 : Regret.Of(replies, profile);
                if (regret < least)
                    (least, nearest) = (regret, profile);
            }
        }

        if (least > 0 && game.Mixes)
            return Subgame.Mixed(MixedEquilibrium.FindByGrowing(replies, nearest, budget), game, replies.Scores);
        var found = new Subgame.Builder(stage);
        found.Add(replies.Scores(nearest), nearest, nearest);
        return found.Build(least);

        int? Reply(int[] profile, int firm)
        {
            budget.Check();
            var payoffs = replies.Payoffs(profile, firm);
            return BestResponse.Better(payoffs, payoffs[profile[firm]]);
        }
    }
}
