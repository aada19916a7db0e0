using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>Every day-ahead profile of a game, cleared region by region, with the subgame that each leads to.</summary>
internal sealed class DayAheadMap
{
    // The profiles are cut into slices by the actions of the last firms. The cut does not depend on the threads, so neither does any
    // rounding.
    private const int MostSlices = 64, LeastLinearSlice = 4096, LeastSlopedSlice = 32;

    private readonly ProfileSpace space;
    private readonly int sliceSize;
    private readonly Slice?[][] slices;

    public DayAheadMap(BiddingGame game, WorkBudget budget)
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
            slices[i % game.Scenarios][i / game.Scenarios] = Clear(game, i % game.Scenarios, part, budget);
        });

        var distinct = new DistinctSubgames(game);
        foreach (var regions in slices.SelectMany(scenario => scenario).OfType<Slice>().Select(slice => slice.Regions))
        {
            for (int r = 0; r < regions.Length; r++)
                regions[r] = regions[r].Subgame is { } subgame ? regions[r] with { Subgame = distinct.Share(subgame) } : regions[r];
        }

        Subgames = distinct.All;
    }

    public List<SharedSubgame> Subgames { get; }

    /// <summary>Null if the time ran out before it was cleared.</summary>
    public DayAheadRegion? At(ReadOnlySpan<int> profile, int scenario)
    {
        var (part, index) = Math.DivRem(space.IndexOf(profile), sliceSize);
        return slices[scenario][part] is { } slice ? slice.Regions[slice.Labels[index]] : null;
    }

    private static Slice Clear(BiddingGame game, int scenario, ProfileSpace part, WorkBudget budget)
    {
        var stage = game.DayAhead[scenario];
        List<SharedSubgame?> entries = [];
        using var clearer = stage.Open(0, Engine.ActiveSet);
        var map = new CriticalRegionMap(stage, 0, part);
        map.Fill(clearer, budget, (index, mw) =>
        {
            entries.Add(game.HasRealTime ? new SharedSubgame(scenario, part[index], new Schedule(stage.Draws[0].Dispatch, mw)) : null);
            return true;
        });
        return new Slice(map.Labels, [.. entries.Select((entry, region) => new DayAheadRegion(map[region], entry))]);
    }

    private sealed record Slice(int[] Labels, DayAheadRegion[] Regions);
}

/// <summary>The day-ahead scores of some profiles, and their subgame if there is a real-time market.</summary>
internal sealed record DayAheadRegion(RegionScores Scores, SharedSubgame? Subgame);
