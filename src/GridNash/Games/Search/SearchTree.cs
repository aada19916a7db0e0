using GridNash.Games.Exact;
using GridNash.Solvers;

namespace GridNash.Games.Search;

/// <summary>The parts of a game that a search has asked for. A small subgame is solved completely, a large one by best responses.</summary>
internal sealed class SearchTree(Game game, int seed) : IGameTree, IDisposable
{
    // Each lane keeps its own warm solvers. Their number is fixed, so that the threads change no rounding.
    private const int Lanes = 8, SubgameStarts = 3;

    // Up to these sizes, enumerating a subgame costs about as much as searching it.
    private const int SmallWithCones = 20_000, SmallWithout = 100;

    private readonly StageClearer?[,] clearers = new StageClearer?[Lanes, game.Scenarios];
    private readonly Dictionary<int[], Branch[]> branches = new(ProfileComparer.Instance);
    private readonly SubgameShelf shelf = new(game);
    private readonly Subgame nothing = Subgame.Empty(game);

    public int Subgames => shelf.All.Count(subgame => subgame.Solved is not null);

    public int Profiles => branches.Count;

    public Branch? At(ReadOnlySpan<int> profile, int scenario) => branches.GetValueOrDefault([.. profile])?[scenario];

    /// <summary>
    /// Solves what follows these profiles, starting from the real-time play after a known one that is <paramref name="near"/> them.
    /// </summary>
    public void Fetch(IEnumerable<int[]> profiles, int[]? near, Workers workers)
    {
        List<int[]> wanted = [.. profiles.Where(profile => !branches.ContainsKey(profile))];
        var cleared = wanted.ConvertAll(_ => new (double[] Scores, SharedSubgame Subgame)[game.Scenarios]);
        workers.RunAll(Math.Min(Lanes, wanted.Count), lane =>
        {
            for (int i = lane; i < wanted.Count; i += Lanes)
            {
                for (int s = 0; s < game.Scenarios; s++)
                {
                    var clearer = clearers[lane, s] ??= new StageClearer(game.DayAhead[s], Engine.Kernel);
                    cleared[i][s] = (clearer.Scores(wanted[i]), new SharedSubgame(s, [.. wanted[i]], clearer.LastSchedule()));
                }
            }
        });

        var shared = cleared.ConvertAll(
            scenarios => Array.ConvertAll(scenarios, entry => game.HasRealTime ? shelf.Share(entry.Subgame) : null));
        List<SharedSubgame> unsolved = [.. shared.SelectMany(scenarios => scenarios).OfType<SharedSubgame>()
            .Distinct().Where(subgame => subgame.Solved is null)];
        workers.RunAll(
            unsolved.Count, i => unsolved[i].Solved = Solve(unsolved[i], near is null ? null : At(near, unsolved[i].Scenario), workers));
        for (int i = 0; i < wanted.Count; i++)
            branches[[.. wanted[i]]] = [.. cleared[i]
                .Zip(shared[i], (entry, subgame) => new Branch(new ScoreMap(entry.Scores), subgame?.Solved ?? nothing))];
    }

    public void Dispose()
    {
        foreach (var clearer in clearers)
            clearer?.Dispose();
    }

    private Subgame Solve(SharedSubgame subgame, Branch? near, Workers workers)
    {
        var stage = subgame.Stage(game);
        if (SubgameSolver.TrySolve(stage, stage.HasCones ? SmallWithCones : SmallWithout, Tuning.Default, workers) is { } complete)
            return complete;
        using var replies = new Replies(stage, Engine.Kernel, skips: true);
        var random = new Random(seed ^ ProfileComparer.Instance.GetHashCode(subgame.DayAhead));
        var (least, nearest) = (double.PositiveInfinity, Array.Empty<int>());
        for (int attempt = 0; attempt < SubgameStarts && least > 0; attempt++)
        {
            int[] start = [.. stage.Moves.Select((moves, f) =>
                attempt == 0 && near is not null
                    ? Math.Min(near.Subgame.Plays[^1].Profile[f], moves.Length - 1)
                    : random.Next(moves.Length))];
            List<int[]> visited = [];
            bool settled = BestResponse.Run(start, Reply, visited);
            foreach (var profile in settled ? [start] : visited.TakeLast(2))
            {
                if ((settled ? 0 : Regret(profile)) is var regret && regret < least)
                    (least, nearest) = (regret, profile);
            }
        }

        var found = new Subgame.Builder(stage);
        found.Add(replies.Scores(nearest), nearest, nearest);
        return found.Build(least);

        int? Reply(int[] profile, int firm)
        {
            workers.Check();
            var payoffs = replies.Payoffs(profile, firm);
            return BestResponse.Better(payoffs, payoffs[profile[firm]]);
        }

        double Regret(int[] profile) =>
            profile.Select((move, firm) => replies.Payoffs(profile, firm) is var payoffs ? Money.Gain(payoffs[move], payoffs.Max()) : 0)
                .Max();
    }
}
