namespace GridNash.Games;

/// <summary>What each of a firm's moves would earn against the others' moves in one stage, by clearing it. For one thread.</summary>
internal sealed class Replies(Stage stage, Solvers.Engine engine) : IDisposable
{
    private readonly StageClearer clearer = new(stage, engine);
    private readonly List<List<int>>?[] alike = new List<List<int>>?[stage.Moves.Length];

    public Stage Stage => stage;

    public double[] Scores(int[] profile) => clearer.Scores(profile);

    /// <summary>By move.</summary>
    public double[] Payoffs(int[] profile, int firm)
    {
        int[] other = [.. profile];
        var payoffs = new double[stage.Moves[firm].Length];
        foreach (var group in alike[firm] ??= stage.AlikeMoves(firm))
        {
            other[firm] = group[0];
            double payoff = clearer.Scores(other)[Score.Payoffs + firm];
            group.ForEach(move => payoffs[move] = payoff);
        }

        return payoffs;
    }

    public void Dispose() => clearer.Dispose();
}
