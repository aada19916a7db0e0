using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// A subgame's scores, on as few profiles as tell it all. Actions that bid alike are one action. And most regulation offers are never
/// accepted: if one is not at its keenest bid, whatever the others bid, it is not at any. So all offers start frozen at their keenest bid,
/// and those that turn out to matter are set free, until the frozen ones never do.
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
        var strategicOffers = stage.StrategicOffers.ConvertAll(strategic => freezes ? Frozen(stage, strategic) : strategic);
        using var clearers = new StageClearer(stage, Engine.ActiveSet);
        while (true)
        {
            var reduced = stage.With(strategicOffers);
            var alike = reduced.AlikeActions();
            if (ProfileSpace.Count(alike) > mostProfiles)
                return null;
            var space = new ProfileSpace(Array.ConvertAll(alike, groups => groups.ConvertAll(group => group[0]).ToArray()));
            CriticalRegionMap[] maps =
                [.. stage.Draws.Select((_, d) => new CriticalRegionMap(reduced, d, space, clearers[d], shortcuts, budget))];
            var table = new SubgameTable(stage, space, alike, maps);
            List<StrategicOffer> freed =
                [.. strategicOffers.Zip(
                    stage.StrategicOffers, (now, whole) => Array.Exists(maps, map => map.Mattered[now.Offer]) ? whole : now)];
            if (freed.SequenceEqual(strategicOffers))
                return table;
            table.Dispose();
            strategicOffers = FreeOfCharge(stage, freed);
        }
    }

    /// <summary>Overwrites <paramref name="scores"/> with those of a profile, which has this number in <see cref="Space"/>.</summary>
    public Score Scores(int index, int[] profile, Score scores)
    {
        scores.Clear();
        for (int d = 0; d < maps.Length; d++)
            maps[d].Regions[maps[d].Labels[index]].AddTo(scores, stage.Probabilities[d], profile);
        return scores;
    }

    public void Dispose() => Array.ForEach(maps, map => map.Dispose());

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
}
