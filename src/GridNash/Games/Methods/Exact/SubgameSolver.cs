using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// Every equilibrium of one subgame, on as few profiles as tell it all. Actions that bid alike are one action. And most regulation offers
/// are never accepted: if one is not at its keenest bid, whatever the others bid, it is not at any. So all offers start frozen at their
/// keenest bid, and those that turn out to matter are set free, until the frozen ones never do.
/// </summary>
internal static class SubgameSolver
{
    /// <exception cref="InsufficientMemoryException">Before anything is allocated, if the profiles would not fit.</exception>
    public static Subgame Solve(Stage stage, Shortcuts shortcuts, WorkBudget budget) =>
        TrySolve(stage, shortcuts.MostProfiles ?? stage.MostProfiles, shortcuts, budget) ?? throw new InsufficientMemoryException();

    /// <summary>Null as soon as it would take more profiles than this.</summary>
    public static Subgame? TrySolve(Stage stage, double mostProfiles, Shortcuts shortcuts, WorkBudget budget)
    {
        bool freezes = shortcuts.Freezing && Array.TrueForAll(stage.Draws, draw => draw.IsProgramme);
        var strategicOffers = stage.StrategicOffers.ConvertAll(strategic => freezes ? Frozen(stage, strategic) : strategic);
        using var clearers = new StageClearer(stage, Engine.ActiveSet);
        while (true)
        {
            var reduced = stage.With(strategicOffers);
            var alike = reduced.AlikeActions();
            if (ProfileSpace.Count(alike) > mostProfiles)
                return null;
            var space = new ProfileSpace(Array.ConvertAll(alike, groups => groups.ConvertAll(group => group[0]).ToArray()));
            List<CriticalRegionMap> maps = [];
            try
            {
                for (int d = 0; d < stage.Draws.Length; d++)
                    maps.Add(new CriticalRegionMap(reduced, d, space, clearers[d], shortcuts, budget));
                List<StrategicOffer> freed =
                    [.. strategicOffers.Select(
                        (strategic, i) => maps.Exists(map => map.Mattered[strategic.Offer]) ? stage.StrategicOffers[i] : strategic)];
                if (freed.SequenceEqual(strategicOffers))
                    return Gather(stage, space, alike, [.. maps]);
                strategicOffers = FreeOfCharge(stage, freed);
            }
            finally
            {
                maps.ForEach(map => map.Dispose());
            }
        }
    }

    // Freeing an offer costs nothing if it tells no more actions apart, and may save a round.
    private static List<StrategicOffer> FreeOfCharge(Stage stage, List<StrategicOffer> offers)
    {
        var alike = stage.With(offers).AlikeActions();
        return [.. offers.Zip(stage.StrategicOffers, (now, whole) =>
            alike[whole.Firm].TrueForAll(group => group.TrueForAll(action => whole.Bids[action] == whole.Bids[group[0]])) ? whole : now)];
    }

    private static StrategicOffer Frozen(Stage stage, StrategicOffer strategic)
    {
        var offer = stage.Draws[0].Offers[strategic.Offer];
        var keenest = strategic.Bids[0];
        foreach (var bid in strategic.Bids)
            keenest = offer.Keenness(bid.Price) > offer.Keenness(keenest.Price) ? bid : keenest;
        var bids = new CostCurve[strategic.Bids.Length];
        for (int action = 0; action < bids.Length; action++)
            bids[action] = keenest;
        return Array.TrueForAll(strategic.Bids, bid => bid == keenest) ? strategic : strategic with { Bids = bids };
    }

    private static Subgame Gather(Stage stage, ProfileSpace space, List<List<int>>[] alike, CriticalRegionMap[] maps)
    {
        var (profiles, regret) = new NashFilter(stage, space, maps).Solve();
        int[][] highest = Representatives(stage, alike, 1), lowest = Representatives(stage, alike, -1);
        var builder = new Subgame.Builder(stage);
        var scores = Score.Zero(stage.Game);
        int[] profile = new int[alike.Length], high = new int[alike.Length], low = new int[alike.Length];
        foreach (int index in profiles)
        {
            space.Decode(index, profile);
            scores.Clear();
            for (int d = 0; d < maps.Length; d++)
                maps[d].Regions[maps[d].Labels[index]].AddTo(scores, stage.Probabilities[d], profile);
            for (int f = 0; f < profile.Length; f++)
                (high[f], low[f]) = (highest[f][profile[f]], lowest[f][profile[f]]);
            builder.Add(scores, high, low);
        }

        return builder.Build(regret);
    }

    // By firm, at the first action of each group: the group's action with the highest (+1) or lowest (−1) bids.
    private static int[][] Representatives(Stage stage, List<List<int>>[] alike, int sign) => [.. alike.Select((groups, firm) =>
    {
        int[] chosen = new int[stage.Actions[firm].Length], challenger = new int[alike.Length], holder = new int[alike.Length];
        foreach (var group in groups)
        {
            holder[firm] = group[0];
            foreach (int action in group)
            {
                challenger[firm] = action;
                holder[firm] = sign * stage.CompareBids(challenger, holder) > 0 ? action : holder[firm];
            }

            chosen[group[0]] = holder[firm];
        }

        return chosen;
    })];
}
