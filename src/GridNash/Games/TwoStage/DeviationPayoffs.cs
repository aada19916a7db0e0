using GridNash.Games.NormalForm;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.TwoStage;

/// <summary>
/// What each of a firm's real-time actions would earn against the others' actions, by clearing the subgame. For one thread.
/// </summary>
/// <param name="stage">The subgame.</param>
/// <param name="engine">What clears it.</param>
/// <param name="skips">Passes over an action that differs from a cleared one only by less keen bids on offers that did not matter.</param>
internal sealed class DeviationPayoffs(Stage stage, Engine engine, bool skips) : IPayoffTable, IDisposable
{
    private readonly StageClearer clearer = new(stage, engine);
    private readonly FirmOffers?[] choices = new FirmOffers?[stage.Actions.Length];

    private (int[] Profile, Score Scores)? last;

    public int Players => stage.Actions.Length;

    public int ActionCount(int firm) => stage.Actions[firm].Length;

    public double Payoff(int[] profile, int firm) => Scores(profile).Payoff(firm);

    public Score Scores(int[] profile)
    {
        last = ([.. profile], clearer.Scores(profile));
        return last.Value.Scores;
    }

    /// <summary>By action.</summary>
    public double[] Payoffs(int[] profile, int firm)
    {
        var (strategicOffers, groups) = choices[firm] ??= KeenestFirst(firm);
        int[] other = [.. profile];
        var payoffs = new double[stage.Actions[firm].Length];
        List<ClearedAction> trials = [];
        foreach (var group in groups)
        {
            other[firm] = group[0];
            var trial = skips ? trials.Find(known => strategicOffers.TrueForAll(strategic => Covers(known, strategic, group[0]))) : null;
            if (!skips && group.Contains(profile[firm]) && last is var (scored, scores) && scored.SequenceEqual(profile))
                trial = new ClearedAction(group[0], scores.Payoff(firm), []);
            if (trial is null)
            {
                trial = new ClearedAction(group[0], clearer.Scores(other).Payoff(firm), skips ? clearer.LastMattered() : []);
                trials.Add(trial);
            }

            group.ForEach(action => payoffs[action] = trial.Payoff);
        }

        return payoffs;
    }

    public void Dispose() => clearer.Dispose();

    private bool Covers(ClearedAction trial, StrategicOffer strategic, int action) => trial.Mattered[strategic.Offer]
        ? strategic.Bids[action] == strategic.Bids[trial.Action]
        : Keenness(strategic, action) <= Keenness(strategic, trial.Action);

    private FirmOffers KeenestFirst(int firm)
    {
        var strategicOffers = stage.StrategicOffers.FindAll(strategic => strategic.Firm == firm);
        var groups = stage.AlikeActions(firm);
        groups.Sort((a, b) => Total(b).CompareTo(Total(a)));
        return new FirmOffers(strategicOffers, groups);

        double Total(List<int> group) => strategicOffers.Sum(strategic => Keenness(strategic, group[0]));
    }

    private double Keenness(StrategicOffer strategic, int action) =>
        stage.Draws[0].Offers[strategic.Offer].Keenness(strategic.Bids[action].Price);

    private sealed record FirmOffers(List<StrategicOffer> StrategicOffers, List<List<int>> Groups);

    private sealed record ClearedAction(int Action, double Payoff, bool[] Mattered);
}
