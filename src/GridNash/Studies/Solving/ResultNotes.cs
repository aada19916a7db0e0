using GridNash.Games;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Studies.Solving;

/// <summary>The notes of a result: what a reader should know before using its figures.</summary>
internal static class ResultNotes
{
    public static IEnumerable<string> On(BiddingGame game, DesignResult result, SolveOptions options)
    {
        if (options.Method == Method.Auto && result.Method == Method.Search)
            yield return $"With {game.Profiles:G3} day-ahead profiles the game is too large to enumerate, so it was searched.";
        if (game.Firms == 0)
            yield return "The study has no firms, so everyone bids cost.";
        Outcome[] shown = [.. new[] { result.Worst, result.Best, result.LeastRegret }.OfType<Outcome>()];
        foreach (string note in On(game.Model, [.. shown, .. result.Outcomes, result.Truthful])
            .Concat(shown.SelectMany(outcome => Edges(game, outcome))).Distinct())
            yield return note;
    }

    public static IEnumerable<string> On(MarketModel model, Settlement[] settlements)
    {
        if (model.Lines.Splitting is { Count: > 0 } splitting)
            yield return $"Outages that would split the grid are left out: {Spelling.Some(splitting, 10)}.";

        if (model.RealTimeRule is not null && Array.Find(model.Traders, SavesByMovingBothWays) is { } odd)
        {
            yield return $"The up cost of {odd.Id} is below its down cost, so regulating it both ways at once counts as a saving. "
                + "If that is not meant, give it up_cost and down_cost; multiples of a negative cost have this effect.";
        }

        if (model.Market.Shocks.Count > 0 && model.RealTimeRule is null)
            yield return "The design has no real-time market, so the shocks play no part in it.";
        if (Array.Exists(settlements, settlement => settlement.ShedMw > Tolerances.ReportedMw))
            yield return "Demand is shed at the price cap. Production cost does not include the value of that demand.";
        if (settlements.SelectMany(settlement => settlement.Scenarios.Values)
            .Any(scenario => scenario.Shocks.Values.Any(shock => shock.FellBack)))
            yield return $"In some cases {model.Design.RealTime} admits no dispatch, and pay-as-bid takes its place.";
    }

    private static bool SavesByMovingBothWays(Trader trader) => trader.Max > trader.Min
        && trader.Margin(OfferKind.Up, trader.Min).Cost.Price < trader.Margin(OfferKind.Down, trader.Min).Cost.Price;

    // A slope at the end of its grid may be no optimum at all, unless it is the true one or has no effect.
    private static IEnumerable<string> Edges(BiddingGame game, Outcome outcome)
    {
        var design = game.Model.Design;
        foreach (var trader in game.Strategic)
        {
            if (design.Truthful || trader.Unit?.BidSlopes is not { Count: > 1 } slopes)
                continue;
            var unit = outcome.Units[trader.Id];
            if (design.StrategicIn != StrategicStage.RealTime && unit.DayAheadMw > Tolerances.ReportedMw && AtEdge(unit.DayAheadSlope))
                yield return Warning("day-ahead", unit.DayAheadSlope);
            if (game.RealTimeActions(game.Owner[trader.Index], 0).Length == 1)
                continue;
            foreach (var scenario in outcome.Scenarios.Values)
            {
                var bid = scenario.RealTimeBids[trader.Id];
                if (scenario.Shocks.Values.Any(shock => shock.UpMw.ContainsKey(trader.Id)) && AtEdge(bid.UpSlope))
                    yield return Warning("up-regulation", bid.UpSlope);
                if (scenario.Shocks.Values.Any(shock => shock.DownMw.ContainsKey(trader.Id)) && AtEdge(bid.DownSlope))
                    yield return Warning("down-regulation", bid.DownSlope);
            }

            bool AtEdge(double? slope) => slope == slopes.Max() || (slope == slopes.Min() && slope != trader.Slope);

            string Warning(string stage, double? slope) =>
                FormattableString.Invariant($"The {stage} slope of {trader.Id}, {slope}, lies at the edge of its grid, ")
                + "so a better one may lie beyond. Extend its bid_slopes.";
        }
    }
}
