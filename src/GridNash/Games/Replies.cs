using GridNash.Solvers;

namespace GridNash.Games;

/// <summary>What each of a firm's real-time moves would earn against the others' moves, by clearing the subgame. For one thread.</summary>
/// <param name="stage">The subgame.</param>
/// <param name="engine">What clears it.</param>
/// <param name="skips">Passes over a move that differs from a cleared one only by less keen bids on offers that did not matter.</param>
internal sealed class Replies(Stage stage, Engine engine, bool skips) : IDisposable
{
    private readonly StageClearer clearer = new(stage, engine);
    private readonly Choices?[] choices = new Choices?[stage.Moves.Length];

    public double[] Scores(int[] profile) => clearer.Scores(profile);

    /// <summary>By move.</summary>
    public double[] Payoffs(int[] profile, int firm)
    {
        var (ladders, groups) = choices[firm] ??= KeenestFirst(firm);
        int[] other = [.. profile];
        var payoffs = new double[stage.Moves[firm].Length];
        List<Trial> trials = [];
        foreach (var group in groups)
        {
            other[firm] = group[0];
            var trial = skips ? trials.Find(known => ladders.TrueForAll(ladder => Covers(known, ladder, group[0]))) : null;
            if (trial is null)
                trials.Add(trial = new Trial(group[0], clearer.Scores(other)[Score.Payoffs + firm], skips ? clearer.LastMattered() : []));
            group.ForEach(move => payoffs[move] = trial.Payoff);
        }

        return payoffs;
    }

    public void Dispose() => clearer.Dispose();

    private bool Covers(Trial trial, BidLadder ladder, int move) => trial.Mattered[ladder.Offer]
        ? ladder.Bids[move] == ladder.Bids[trial.Move]
        : Keenness(ladder, move) <= Keenness(ladder, trial.Move);

    private Choices KeenestFirst(int firm)
    {
        var ladders = stage.Ladders.FindAll(ladder => ladder.Firm == firm);
        var groups = stage.AlikeMoves(firm);
        groups.Sort((a, b) => Total(b).CompareTo(Total(a)));
        return new Choices(ladders, groups);

        double Total(List<int> group) => ladders.Sum(ladder => Keenness(ladder, group[0]));
    }

    private double Keenness(BidLadder ladder, int move) => stage.Draws[0].Offers[ladder.Offer].Keenness(ladder.Bids[move].Price);

    private sealed record Choices(List<BidLadder> Ladders, List<List<int>> Groups);

    private sealed record Trial(int Move, double Payoff, bool[] Mattered);
}
