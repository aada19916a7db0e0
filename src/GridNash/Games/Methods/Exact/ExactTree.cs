using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// The tuned backward induction. Each scenario's day-ahead profiles are cleared region by region, regions with the same schedule
/// share one subgame, and the subgames are spread over the threads.
/// </summary>
internal sealed class ExactTree : IGameTree
{
    // The day-ahead profiles are cut into slices by the actions of the last firms. The cut does not depend on the threads,
    // so neither does any rounding.
    private const int MostSlices = 64, LeastLinearSlice = 4096, LeastSlopedSlice = 32;

    private readonly ProfileSpace space;
    private readonly int sliceSize;
    private readonly Slice?[][] slices;

    public ExactTree(BiddingGame game, Shortcuts shortcuts, WorkBudget budget, SubgameCache cache)
    {
        space = game.DayAhead[0].AllProfiles();
        int free = game.Firms, least = game.DayAhead[0].HasRegions ? LeastLinearSlice : LeastSlopedSlice;
        while (free > 0 && space.Strides[free - 1] >= least && space.Size / space.Strides[free - 1] <= MostSlices)
            free--;
        sliceSize = free == game.Firms ? space.Size : space.Strides[free];
        int count = space.Size / sliceSize;
        slices = Array.ConvertAll(game.DayAhead, _ => new Slice?[count]);
        budget.Run("Clearing the day-ahead market", count * game.Scenarios, i =>
        {
            var fixedAt = space[i / game.Scenarios * sliceSize];
            var part = new ProfileSpace([.. space.Actions.Select((actions, f) => f < free ? actions : [fixedAt[f]])]);
            slices[i % game.Scenarios][i / game.Scenarios] = new Slice(game, i % game.Scenarios, part, shortcuts, budget);
        });

        var entries = Share(game);
        budget.Run("Solving real-time subgames", entries.Count, i =>
            entries[i].Solved = cache.GetOrSolve(game, entries[i], stage => SubgameSolver.Solve(stage, shortcuts, budget)));
        var nothing = game.HasRealTime ? null : Subgame.Empty(game);
        foreach (var slice in slices.SelectMany(scenario => scenario).OfType<Slice>())
        {
            slice.Branches = [.. slice.Map.Regions.Select((region, r) =>
                (nothing ?? slice.Entries[r].Solved) is { } subgame ? new Subtree(region, subgame) : null)];
        }
    }

    public Subtree? At(ReadOnlySpan<int> profile, int scenario)
    {
        var (part, index) = Math.DivRem(space.IndexOf(profile), sliceSize);
        return slices[scenario][part] is { } slice ? slice.Branches[slice.Map.Labels[index]] : null;
    }

    private List<SharedSubgame> Share(BiddingGame game)
    {
        var distinct = new DistinctSubgames(game);
        foreach (var entries in slices.SelectMany(scenario => scenario).OfType<Slice>().Select(slice => slice.Entries))
        {
            for (int r = 0; r < entries.Count; r++)
                entries[r] = distinct.Share(entries[r]);
        }

        return distinct.All;
    }

    private sealed class Slice
    {
        public Slice(BiddingGame game, int scenario, ProfileSpace part, Shortcuts shortcuts, WorkBudget budget)
        {
            var stage = game.DayAhead[scenario];
            Map = new CriticalRegionMap(stage, 0, part, shortcuts, budget, (profile, mw) =>
            {
                if (game.HasRealTime)
                    Entries.Add(new SharedSubgame(scenario, [.. profile], new Schedule(stage.Draws[0].Dispatch, mw)));
            });
        }

        public CriticalRegionMap Map { get; }

        /// <summary>By region.</summary>
        public List<SharedSubgame> Entries { get; } = [];

        /// <summary>By region.</summary>
        public Subtree?[] Branches { get; set; } = [];
    }
}
