using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// A subgame's scores, on as few profiles as tell it all. Actions that bid alike are one action. And most regulation offers are never
/// accepted, so all start frozen. As soon as one turns out to matter, it is set free and the table is begun again.
/// </summary>
internal sealed class SubgameTable(Stage stage, ProfileSpace space, List<List<int>>[] alike, CriticalRegionMap[] maps) : IDisposable
{
    /// <summary>The profiles, with the first action of each group of alike ones.</summary>
    public ProfileSpace Space => space;

    /// <summary>By firm: those groups.</summary>
    public List<List<int>>[] Alike => alike;

    /// <summary>By draw.</summary>
    public CriticalRegionMap[] Maps => maps;

    /// <summary>Null as soon as it would take more profiles than this.</summary>
    public static SubgameTable? Of(Stage stage, double mostProfiles, Shortcuts shortcuts, WorkBudget budget)
    {
        bool freezes = shortcuts.Freezing && Array.TrueForAll(stage.Draws, draw => draw.IsProgramme);
        using var clearers = new StageClearer(stage, Engine.ActiveSet);
        for (var frozen = new FrozenOffers(stage, freezes); ProfileSpace.Count(frozen.Alike) <= mostProfiles; frozen.Thaw())
        {
            var space = new ProfileSpace(Array.ConvertAll(frozen.Alike, groups => groups.ConvertAll(group => group[0]).ToArray()));
            List<CriticalRegionMap> maps = [];
            for (int d = 0; d < stage.Draws.Length && !frozen.MustThaw; d++)
            {
                var (map, clearer) = (new CriticalRegionMap(frozen.Stage, d, space), clearers[d]);
                maps.Add(map);
                map.Fill(clearer, budget, (_, _) => frozen.StayFrozen(clearer, map.LastBids));
            }

            if (!frozen.MustThaw)
                return new SubgameTable(stage, space, frozen.Alike, [.. maps]);
            maps.ForEach(map => map.Dispose());
        }

        return null;
    }

    /// <summary>Overwrites <paramref name="scores"/> with those of a profile, which has this number in <see cref="Space"/>.</summary>
    public Score Scores(int index, int[] profile, Score scores)
    {
        scores.Clear();
        for (int d = 0; d < maps.Length; d++)
            maps[d][maps[d].Labels[index]].AddTo(scores, stage.Probabilities[d], profile);
        return scores;
    }

    public void Dispose() => Array.ForEach(maps, map => map.Dispose());
}
