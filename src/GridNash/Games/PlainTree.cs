using GridNash.Solvers;

namespace GridNash.Games;

/// <summary>Backward induction by the definition: every profile of every subgame is cleared, and nothing is shared.</summary>
internal sealed class PlainTree : IGameTree
{
    private readonly ProfileSpace space;
    private readonly Branch?[,] branches;

    public PlainTree(Game game, Workers workers)
    {
        space = ProfileSpace.Of(game.DayAhead[0]);
        branches = new Branch?[space.Size, game.Scenarios];
        workers.Run("Solving each day-ahead profile", space.Size, index =>
        {
            for (int s = 0; s < game.Scenarios; s++)
                branches[index, s] = Solve(game, space[index], s, workers);
        });
    }

    public Branch? At(ReadOnlySpan<int> profile, int scenario) => branches[space.IndexOf(profile), scenario];

    public static Branch Solve(Game game, int[] profile, int scenario, Workers workers)
    {
        using var dayAhead = new StageClearer(game.DayAhead[scenario], Engine.Highs);
        var scores = dayAhead.Scores(profile);
        return new Branch(new ScoreMap(scores), Solve(game.RealTime(scenario, profile, dayAhead.LastSchedule()), workers));
    }

    /// <summary>The profiles with the least largest regret. If that is zero, they are the Nash equilibria.</summary>
    public static Subgame Solve(Stage stage, Workers workers)
    {
        var profiles = ProfileSpace.Of(stage);
        using var clearer = new StageClearer(stage, Engine.Highs);
        var table = new double[profiles.Size][];
        for (int index = 0; index < table.Length; index++)
        {
            workers.Check();
            table[index] = clearer.Scores(profiles[index]);
        }

        double[] regrets = [.. table.Select((_, index) => Regret.Of(profiles, index, (at, firm) => table[at][Score.Payoffs + firm]))];
        double least = regrets.Min();
        var equilibria = new Subgame.Builder(stage);
        for (int index = 0; index < table.Length; index++)
        {
            if (least == 0 ? regrets[index] == 0 : Money.Compare(regrets[index], least) == 0)
                equilibria.Add(table[index], profiles[index], profiles[index]);
        }

        return equilibria.Build(least);
    }
}
