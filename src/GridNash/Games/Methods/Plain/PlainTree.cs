using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Plain;

/// <summary>Backward induction by the definition: every profile of every subgame is cleared, and nothing is shared.</summary>
internal sealed class PlainTree : IGameTree
{
    private readonly ProfileSpace space;
    private readonly Subtree?[,] branches;

    public PlainTree(BiddingGame game, WorkBudget budget)
    {
        space = game.DayAhead[0].AllProfiles();
        branches = new Subtree?[space.Size, game.Scenarios];
        budget.Run("Solving each day-ahead profile", space.Size, index =>
        {
            for (int s = 0; s < game.Scenarios; s++)
                branches[index, s] = Solve(game, space[index], s, budget);
        });
    }

    public Subtree? At(ReadOnlySpan<int> profile, int scenario) => branches[space.IndexOf(profile), scenario];

    public static Subtree Solve(BiddingGame game, int[] profile, int scenario, WorkBudget budget)
    {
        using var dayAhead = new StageClearer(game.DayAhead[scenario], Engine.Plain);
        var scores = dayAhead.Scores(profile);
        return new Subtree(new RegionScores(scores), Solve(game.RealTime(scenario, profile, dayAhead.LastSchedule()), budget));
    }

    /// <summary>The profiles with the least largest regret. If that is zero, they are the Nash equilibria.</summary>
    public static Subgame Solve(Stage stage, WorkBudget budget)
    {
        var profiles = stage.AllProfiles();
        using var clearer = new StageClearer(stage, Engine.Plain);
        var table = new Score[profiles.Size];
        for (int index = 0; index < table.Length; index++)
        {
            budget.Check();
            table[index] = clearer.Scores(profiles[index]);
        }

        var payoffs = new PayoffFunction(
            Array.ConvertAll(stage.Actions, actions => actions.Length), (profile, firm) => table[profiles.IndexOf(profile)].Payoff(firm));
        double[] regrets = [.. table.Select((_, index) => Regret.Of(payoffs, profiles[index]))];
        double least = regrets.Min();
        if (least > 0 && stage.Game.Mixes)
            return Subgame.Mixed(MixedEquilibrium.Find(payoffs, budget), stage.Game, profile => table[profiles.IndexOf(profile)]);
        var equilibria = new Subgame.Builder(stage);
        for (int index = 0; index < table.Length; index++)
        {
            if (least == 0 ? regrets[index] == 0 : Money.Compare(regrets[index], least) == 0)
                equilibria.Add(table[index], profiles[index], profiles[index]);
        }

        return equilibria.Build(least);
    }
}
