using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>The equilibrium condition of either stage: a copy of what follows each action of each firm, and none pays more.</summary>
internal static class NashConditions
{
    /// <summary>
    /// The gain that a programme overlooks. It is well above what counts as a gain and what a solver rounds,
    /// so that no equilibrium is lost; the recheck applies the true tolerance.
    /// </summary>
    public static double Slack(BiddingGame game) => 100 * Money.Tolerance(game.DayAhead.Max(stage =>
        stage.Draws[0].Dispatch.Demand.Sum(Math.Abs)
        * stage.Draws[0].Offers.Select(offer => Math.Abs(offer.Cost.Price)).DefaultIfEmpty().Max()));

    /// <summary>Adds the condition, given a way to add what follows some choices under a name. Returns the scores on the path.</summary>
    public static ScoreExpression Require(
        MilpModel programme, string name, Stage stage, ActionBinaries choices, Func<string, ActionBinaries, ScoreExpression> play)
    {
        var (path, slack) = (play(name, choices), Slack(stage.Game));
        LinearExpression[] profits =
            [.. stage.Game.FirmIds.Select((id, firm) => programme.Define($"{name}.profit.{id}", path.Payoff(firm)))];
        foreach (var ((firm, option), deviation) in choices.Deviations())
        {
            string label = $"{name}.if.{stage.Game.FirmIds[firm]}.{stage.Actions[firm][choices.Actions[firm][option]].Label}";
            var payoff = play(label, deviation).Payoff(firm);
            programme.Require($"{label}.no_gain", payoff, Relation.AtMost, profits[firm] + slack * choices.Active);
        }

        return path;
    }
}
