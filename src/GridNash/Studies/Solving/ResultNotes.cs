using GridNash.Games;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Markets.Rules.DayAhead;

namespace GridNash.Studies.Solving;

/// <summary>The notes of a result: what a reader should know before using its figures.</summary>
internal static class ResultNotes
{
    // The MW that shift keys move within a zone for each MW of its net position, beyond which they are not to be trusted.
    private const double WildShiftKeys = 10;

    public static IEnumerable<string> On(BiddingGame game, DesignResult result, SolveOptions options)
    {
        if (options.Method == Method.Auto && result.Method == Method.Search)
            yield return $"With {game.Profiles:G3} day-ahead profiles the game is too large to enumerate, so it was searched.";
        if (options.ListsAsRanges && Enumerable.Range(0, game.Firms).Any(game.BidsSlopes))
            yield return "Lists of bid_slopes stay lists: only prices and multiples become ranges.";
        if (game.Firms == 0)
            yield return "The study has no firms, so everyone bids cost.";
        Outcome[] shown = [.. new[] { result.Worst, result.Best, result.LeastRegret, result.Mixed }.OfType<Outcome>()];
        foreach (string note in On(game.Model, [.. shown, .. result.Outcomes, result.Truthful])
            .Concat(shown.SelectMany(outcome => Edges(game, outcome))).Distinct())
            yield return note;
        if (Array.Find(shown, play => play.IdleRedispatchMw() > Tolerances.ReportedMw) is { } idle)
        {
            // Rounding twice keeps a solver's noise from deciding a half, as in 0.9375.
            yield return FormattableString.Invariant(
                $"{Math.Round(idle.IdleRedispatchMw(), 6):0.###} MW of redispatch relieve nothing, ")
                + "since no line is overloaded. "
                + (result.Truthful.IdleRedispatchMw() > Tolerances.ReportedMw
                    ? "They only replace dearer output by cheaper, which the day-ahead market did not allow."
                    : "They only undo the firms' day-ahead mark-ups or mark-downs.");
        }
    }

    public static IEnumerable<string> On(MarketModel model, Settlement[] settlements)
    {
        if (model.Lines.Splitting.Order(StringComparer.Ordinal).ToList() is [_, ..] splitting)
            yield return $"Outages that would split the grid are left out: {Spelling.Some(splitting, 10)}.";

        if (model.RealTimeRule is not null && Array.Find(model.Traders, SavesByMovingBothWays) is { } odd)
        {
            yield return $"The up cost of {odd.Id} is below its down cost, so regulating it both ways at once counts as a saving. "
                + "If that is not meant, give it up_cost and down_cost; multiples of a negative cost have this effect.";
        }

        if (model is { Redispatch.Penalty: > 0, Design.RealTime: RuleNames.Nodal })
            yield return "Real-time prices include the penalty, which nobody pays: a unit gets that much less up, and pays more down.";
        foreach (string note in OnDomain(model))
            yield return note;
        if (model.System.Storage.Length > 0)
            yield return "Storage follows this design's truthful day-ahead market over its block, whatever the firms bid.";
        if (Array.Exists(settlements, settlement => settlement.StorageTurnedMw > Tolerances.ReportedMw))
        {
            yield return "Real time turns storage towards idle, as a last resort. That is valued at the scheduled price, "
                + "and later hours keep their schedule.";
        }

        if (model.Market.Shocks.Count > 0 && model.RealTimeRule is null)
            yield return "The design has no real-time market, so the shocks play no part in it.";
        if (Array.Exists(settlements, settlement => settlement.ShedMw > Tolerances.ReportedMw))
            yield return "Demand is shed at the price cap. Production cost leaves it out, but rankings count it.";
        if (settlements.SelectMany(settlement => settlement.Scenarios.Values)
            .Any(scenario => scenario.Shocks.Values.Any(shock => shock.FellBack)))
            yield return $"In some cases {model.Design.RealTime} admits no dispatch, and pay-as-bid takes its place.";
    }

    private static IEnumerable<string> OnDomain(MarketModel model)
    {
        if (model.FlowBased is not { } domain)
            yield break;
        var network = model.Market.Network;
        var keys = network.Nodes.Where(node => domain.ShiftKeys.ContainsKey(node.Id))
            .GroupBy(node => node.Zone, node => domain.ShiftKeys[node.Id]);
        foreach (var zone in keys.Where(zone => zone.Sum(Math.Abs) > WildShiftKeys).OrderBy(zone => zone.Key, StringComparer.Ordinal))
        {
            yield return FormattableString.Invariant($"The shift keys of zone '{zone.Key}' run from {zone.Min():0.##} to {zone.Max():0.##}")
                + ", because its net position is small beside its nodes' injections. Its zonal PTDFs mean little. "
                + "Set shift_keys to capacity, flat or output.";
        }

        var flat = model.Design.FlowBased.ShiftKeys == ShiftKeys.Dispatchable ? GenerationShiftKeys.WithoutDispatchable(model) : [];
        if (flat.Select(zone => model.Zones.Names[zone]).Where(domain.BaseNetPositions.ContainsKey).Order(StringComparer.Ordinal).ToList()
            is [_, ..] lacking)
        {
            yield return $"Zones without dispatchable capacity have flat shift keys: {Spelling.Some(lacking)}.";
        }

        var inner = model.Design.Interfaces.Where(border => domain.BaseNetPositions.ContainsKey(border.From)
            && domain.BaseNetPositions.ContainsKey(border.To));
        if (inner.Select(border => $"{border.From} to {border.To}").Order(StringComparer.Ordinal).ToList() is [_, ..] unused)
            yield return $"Interfaces within the flow-based region play no part: {Spelling.Some(unused, 3)}.";
        var coupled = network.Links.Where(link => domain.ShiftKeys.ContainsKey(link.From) && domain.ShiftKeys.ContainsKey(link.To))
            .ToList();
        if (coupled.Count > 0 && !model.Design.FlowBased.VirtualHubs)
        {
            string links = Spelling.Some([.. coupled.Select(link => link.Id).Order(StringComparer.Ordinal)], 3);
            yield return $"Flow-based coupling takes a link ({links}) as an exchange between its zones, spread by their shift keys. "
                + "It does not see the lines behind a converter, and may overload them. With 'virtual_hubs: true' it does.";
        }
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
