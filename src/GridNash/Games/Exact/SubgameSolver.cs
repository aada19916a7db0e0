using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Games.Exact;

/// <summary>Every equilibrium of one subgame, with moves that bid alike taken as one.</summary>
internal static class SubgameSolver
{
    public static Subgame Solve(Stage stage, Tuning tuning, Workers workers)
    {
        var alike = Alike(stage);
        Capacity.CheckSubgame(stage, alike);
        var space = new ProfileSpace(Array.ConvertAll(alike, groups => groups.ConvertAll(group => group[0]).ToArray()));
        List<Atlas> atlases = [];
        try
        {
            for (int d = 0; d < stage.Draws.Length; d++)
                atlases.Add(new Atlas(stage, d, space, tuning, workers));
            var (profiles, regret) = new NashFilter(stage, space, [.. atlases]).Solve();
            int[][] highest = Representatives(stage, alike, 1), lowest = Representatives(stage, alike, -1);
            var builder = new Subgame.Builder(stage);
            var scores = Score.Zero(stage.Game);
            int[] profile = new int[alike.Length], high = new int[alike.Length], low = new int[alike.Length];
            foreach (int index in profiles)
            {
                space.Decode(index, profile);
                Array.Clear(scores);
                for (int d = 0; d < atlases.Count; d++)
                    atlases[d].Regions[atlases[d].Labels[index]].AddTo(scores, stage.Probabilities[d], profile);
                for (int f = 0; f < profile.Length; f++)
                    (high[f], low[f]) = (highest[f][profile[f]], lowest[f][profile[f]]);
                builder.Add(scores, high, low);
            }

            return builder.Build(regret);
        }
        finally
        {
            atlases.ForEach(atlas => atlas.Dispose());
        }
    }

    /// <summary>By firm: its moves in groups that always come to the same.</summary>
    public static List<List<int>>[] Alike(Stage stage)
    {
        bool idle = stage.Profiles > 1 && Array.TrueForAll(stage.Draws, draw => NoBidMatters(stage, draw));
        return [.. stage.Moves.Select((moves, firm) => idle ? [[.. Enumerable.Range(0, moves.Length)]] : stage.AlikeMoves(firm))];
    }

    // If no firm's offer is accepted even at its keenest bid, none is at any bid. So it is without overload and shock.
    private static bool NoBidMatters(Stage stage, Mechanism market)
    {
        if (!market.IsProgramme)
            return false;
        var bids = market.Dispatch.Costs();
        foreach (var (j, _, ladder) in stage.Ladders)
        {
            bids[j] = ladder[0];
            foreach (var bid in ladder)
                bids[j] = (market.Offers[j].Kind == OfferKind.Up ? bid.Price < bids[j].Price : bid.Price > bids[j].Price) ? bid : bids[j];
        }

        using var clearer = market.Open(Engine.Kernel);
        var clearing = clearer.Clear(bids);
        return clearing.Prices is null && stage.Ladders.TrueForAll(ladder => Math.Abs(clearing.Mw[ladder.Offer]) < 1e-10);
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
