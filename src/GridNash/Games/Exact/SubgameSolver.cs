using GridNash.Markets;

namespace GridNash.Games.Exact;

/// <summary>
/// Every equilibrium of one subgame, on as few profiles as tell it all. Moves that bid alike are one move. And most regulation offers
/// are never accepted: if one is not at its keenest bid, whatever the others bid, it is not at any. So all offers start frozen at their
/// keenest bid, and those that turn out to matter are set free, until the frozen ones never do.
/// </summary>
internal static class SubgameSolver
{
    /// <exception cref="InsufficientMemoryException">Before anything is allocated, if the profiles would not fit.</exception>
    public static Subgame Solve(Stage stage, Tuning tuning, Workers workers) =>
        TrySolve(stage, Capacity.MostProfiles(stage), tuning, workers) ?? throw new InsufficientMemoryException();

    /// <summary>Null as soon as it would take more profiles than this.</summary>
    public static Subgame? TrySolve(Stage stage, double mostProfiles, Tuning tuning, Workers workers)
    {
        bool freezes = tuning.Freezing && Array.TrueForAll(stage.Draws, draw => draw.IsProgramme);
        var ladders = stage.Ladders.ConvertAll(ladder => freezes ? Frozen(stage, ladder) : ladder);
        while (true)
        {
            var reduced = stage.With(ladders);
            var alike = reduced.AlikeMoves();
            if (Capacity.Size(alike) > mostProfiles)
                return null;
            var space = new ProfileSpace(Array.ConvertAll(alike, groups => groups.ConvertAll(group => group[0]).ToArray()));
            List<Atlas> atlases = [];
            try
            {
                for (int d = 0; d < stage.Draws.Length; d++)
                    atlases.Add(new Atlas(reduced, d, space, tuning, workers));
                List<BidLadder> freed =
                    [.. ladders.Select((ladder, i) => atlases.Exists(atlas => atlas.Mattered[ladder.Offer]) ? stage.Ladders[i] : ladder)];
                if (freed.SequenceEqual(ladders))
                    return Gather(stage, space, alike, [.. atlases]);
                ladders = freed;
            }
            finally
            {
                atlases.ForEach(atlas => atlas.Dispose());
            }
        }
    }

    private static BidLadder Frozen(Stage stage, BidLadder ladder)
    {
        var offer = stage.Draws[0].Offers[ladder.Offer];
        var keenest = ladder.Bids[0];
        foreach (var bid in ladder.Bids)
            keenest = offer.Keenness(bid.Price) > offer.Keenness(keenest.Price) ? bid : keenest;
        var bids = new CostCurve[ladder.Bids.Length];
        for (int move = 0; move < bids.Length; move++)
            bids[move] = keenest;
        return Array.TrueForAll(ladder.Bids, bid => bid == keenest) ? ladder : ladder with { Bids = bids };
    }

    private static Subgame Gather(Stage stage, ProfileSpace space, List<List<int>>[] alike, Atlas[] atlases)
    {
        var (profiles, regret) = new NashFilter(stage, space, atlases).Solve();
        int[][] highest = Representatives(stage, alike, 1), lowest = Representatives(stage, alike, -1);
        var builder = new Subgame.Builder(stage);
        var scores = Score.Zero(stage.Game);
        int[] profile = new int[alike.Length], high = new int[alike.Length], low = new int[alike.Length];
        foreach (int index in profiles)
        {
            space.Decode(index, profile);
            Array.Clear(scores);
            for (int d = 0; d < atlases.Length; d++)
                atlases[d].Regions[atlases[d].Labels[index]].AddTo(scores, stage.Probabilities[d], profile);
            for (int f = 0; f < profile.Length; f++)
                (high[f], low[f]) = (highest[f][profile[f]], lowest[f][profile[f]]);
            builder.Add(scores, high, low);
        }

        return builder.Build(regret);
    }

    // By firm, at the first move of each group: the group's move with the highest (+1) or lowest (−1) bids.
    private static int[][] Representatives(Stage stage, List<List<int>>[] alike, int sign) => [.. alike.Select((groups, firm) =>
    {
        int[] chosen = new int[stage.Moves[firm].Length], challenger = new int[alike.Length], holder = new int[alike.Length];
        foreach (var group in groups)
        {
            holder[firm] = group[0];
            foreach (int move in group)
            {
                challenger[firm] = move;
                holder[firm] = sign * stage.CompareBids(challenger, holder) > 0 ? move : holder[firm];
            }

            chosen[group[0]] = holder[firm];
        }

        return chosen;
    })];
}
