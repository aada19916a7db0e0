using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// The whole game as one programme (Sarfati, Hesamzadeh and Holmberg 2019, problems 9 and 25). Every equilibrium is a feasible point.
/// A subgame whose equilibria are all known enters as their list, and any other as its constraints.
/// </summary>
internal sealed class GameProgramme
{
    private readonly MilpTree tree;
    private readonly List<(SubgameEnumerator List, ActionBinaries Choices)> open = [];

    public GameProgramme(MilpTree tree)
    {
        this.tree = tree;
        var game = tree.Game;
        DayAhead = new ActionBinaries(Programme, "da", game.DayAhead[0], tree.Actions, 1);
        string cost = game.Ranking == Ranking.BidCost ? "bid_cost"
            : game.Model.Market.Consumers.Count > 0 ? "minus_welfare" : "production_cost";
        Cost = Programme.Define(cost, NashConditions.Require(Programme, "da", game.DayAhead[0], DayAhead, Play).Cost);
    }

    public MilpModel Programme { get; } = new();

    public ActionBinaries DayAhead { get; }

    /// <summary>The column of the expected cost that ranks equilibria.</summary>
    public LinearExpression Cost { get; }

    /// <summary>The options that a solution picks in the subgames that it reaches, where those entered as constraints.</summary>
    public IEnumerable<(SubgameEnumerator List, int[] Options)> RealTime(double[] values) =>
        open.Where(part => part.Choices.Active.At(values) > 0.5).Select(part => (part.List, part.Choices.Read(values)));

    private ScoreExpression Play(string name, ActionBinaries choices)
    {
        var game = tree.Game;
        var expected = new ScoreExpression(game);
        for (int s = 0; s < game.Scenarios; s++)
        {
            string label = game.Scenarios > 1 ? $"{name}.{game.Model.Scenarios[s].Id}" : name;
            var (scores, dispatches) = tree.DayAhead[s].Add(Programme, label, choices);
            expected.Add(game.Probability(s), scores);
            foreach (var (entry, reached) in dispatches)
            {
                var list = tree.Subgames[s][entry.Label];
                expected.Add(game.Probability(s), Follow($"{label}.rt{entry.Label + 1}", list, reached, choices.Forced));
            }
        }

        return expected;
    }

    private ScoreExpression Follow(string name, SubgameEnumerator list, LinearExpression reached, ForcedDeviation? forced)
    {
        if (list is not { IsComplete: true, Known: { } subgame })
        {
            var (choices, played) = list.Form.Add(Programme, name, reached);
            open.Add((list, choices));
            return played;
        }

        // After a deviation, nothing deters better than the equilibrium that is worst for the deviator.
        SubgamePlay[] plays = !list.HasEquilibrium ? []
            : forced is { Firm: var firm } ? [subgame.Harshest[firm]]
            : [.. subgame.Plays.DistinctBy(play => play.Scores)];
        var scores = new ScoreExpression(tree.Game);
        foreach (var (play, picked) in plays.Zip(Programme.OneOf(name, [.. plays.Select((_, i) => $"play{i + 1}")], reached)))
            scores.Add(play.Scores, picked);
        return scores;
    }
}
