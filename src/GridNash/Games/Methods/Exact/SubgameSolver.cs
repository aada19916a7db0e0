using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Methods.Exact;

/// <summary>Every pure equilibrium of one subgame or, if it has none and the game allows it, a mixed one.</summary>
internal static class SubgameSolver
{
    /// <exception cref="InsufficientMemoryException">Before anything is allocated, if the profiles would not fit.</exception>
    public static Subgame Solve(Stage stage, Shortcuts shortcuts, WorkBudget budget) =>
        TrySolve(stage, shortcuts.MostProfiles ?? stage.MostProfiles, shortcuts, budget) ?? throw new InsufficientMemoryException();

    /// <summary>Null as soon as it would take more profiles than this.</summary>
    public static Subgame? TrySolve(Stage stage, double mostProfiles, Shortcuts shortcuts, WorkBudget budget)
    {
        using var table = SubgameTable.Of(stage, mostProfiles, shortcuts, budget);
        if (table is null)
            return null;
        var (profiles, regret) = new NashFilter(stage, table.Space, table.Maps).Solve();
        return regret > 0 && stage.Game.Mixes ? Mix(stage, table, profiles[0], budget) : Gather(stage, table, profiles, regret);
    }

    // It grows from the profile that comes nearest to an equilibrium.
    private static Subgame Mix(Stage stage, SubgameTable table, int nearest, WorkBudget budget)
    {
        var (space, scratch) = (table.Space, Score.Zero(stage.Game));
        int[] counts = Array.ConvertAll(space.Actions, own => own.Length), actions = new int[counts.Length];
        var game = new PayoffFunction(counts, (places, firm) => ScoresAt(places).Payoff(firm));
        var found = MixedEquilibrium.FindByGrowing(game, [.. counts.Select((_, firm) => space.Digit(nearest, firm))], budget);
        var byAction = Array.ConvertAll(stage.Actions, own => new double[own.Length]);
        for (int firm = 0; firm < counts.Length; firm++)
        {
            foreach (int place in found.Profile.Support(firm))
                byAction[firm][space.Actions[firm][place]] = found.Profile.Probabilities[firm][place];
        }

        return Subgame.Mixed(
            (new MixedProfile(byAction), found.Regret),
            stage.Game,
            profile => ScoresAt([.. profile.Select((action, firm) => Array.IndexOf(space.Actions[firm], action))]));

        Score ScoresAt(int[] places) => table.Scores(space.IndexOf(places), space.Decode(space.IndexOf(places), actions), scratch);
    }

    private static Subgame Gather(Stage stage, SubgameTable table, List<int> profiles, double regret)
    {
        int[][] highest = Representatives(stage, table.Alike, 1), lowest = Representatives(stage, table.Alike, -1);
        var (builder, scores, firms) = (new Subgame.Builder(stage), Score.Zero(stage.Game), stage.Game.Firms);
        int[] profile = new int[firms], high = new int[firms], low = new int[firms];
        foreach (int index in profiles)
        {
            table.Scores(index, table.Space.Decode(index, profile), scores);
            for (int f = 0; f < firms; f++)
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
