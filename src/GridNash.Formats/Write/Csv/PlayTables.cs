using GridNash.Formats.Documents;
using GridNash.Formats.Reports;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Write.Csv;

/// <summary>The CSV files whose rows belong to one play of one design.</summary>
internal sealed class PlayTables(IReadOnlyList<DesignResult> designs)
{
    public IEnumerable<Table> All() =>
        [Outcomes(), Firms(), Units(), Consumers(), Zones(), Prices(), Flows(), Shocks(), RealTimeBids(), Deviations(), Distributions()];

    private static IEnumerable<ScenarioValue> ByStage(
        Outcome play,
        Func<ScenarioSettlement, IReadOnlyDictionary<string, double>> dayAhead,
        Func<ShockSettlement, IReadOnlyDictionary<string, double>?> realTime) =>
        play.Scenarios.SelectMany(scenario => dayAhead(scenario.Value).Select(v => new ScenarioValue(scenario.Key, null, v.Key, v.Value)))
            .Concat(ShockRow.Of(play).SelectMany(
                row => realTime(row.Shock)?.Select(v => new ScenarioValue(row.Scenario, row.Id, v.Key, v.Value)) ?? []));

    private Table Outcomes() => Rows("outcomes", NamedPlay.All, play => new[] { play })
        .Number("profiles", row => row.Item.Profiles)
        .Each(OutcomeTables.Totals.Except(OutcomeTables.LaterTotals), (table, figure) =>
        table.Number(figure.Key, row => figure.Of(row.Item)))
        .Number("regret", row => row.Item.Certificate?.Regret ?? row.Item.Regret)
        .Each(OutcomeTables.LaterTotals, (table, figure) => table.Number(figure.Key, row => figure.Of(row.Item)));

    private Table Firms() => Rows("firms", NamedPlay.All, play => play.Firms)
        .Text("firm", row => row.Item.Key)
        .Text("action", row => row.Play.Outcome.Certificate?.Firms.GetValueOrDefault(row.Item.Key)?.Action)
        .Number("profit", row => row.Item.Value.Profit)
        .Number("gain_over_truthful", row => row.Item.Value.GainOverTruthful)
        .Number("inc_dec_mw", row => row.Item.Value.IncDecMw)
        .Flag("plays_inc_dec", row => row.Item.Value.PlaysIncDec)
        .Number("oversold_mw", row => row.Item.Value.Gaming.OversoldMw)
        .Number("inc_dec_gain", row => row.Item.Value.Gaming.IncDecGain)
        .Number("withheld_mw", row => row.Item.Value.Gaming.WithheldMw)
        .Number("withholding_gain", row => row.Item.Value.Gaming.WithholdingGain)
        .Number("contract_profit", row => row.Item.Value.ContractProfit);

    private Table Units() => Rows("units", NamedPlay.Named, play => play.Units)
        .Text("unit", row => row.Item.Key)
        .Text("firm", row => row.Item.Value.Firm)
        .Number("day_ahead_bid", row => row.Item.Value.DayAheadBid)
        .Number("day_ahead_slope", row => row.Item.Value.DayAheadSlope)
        .Number("markup", row => row.Item.Value.Markup)
        .Number("day_ahead_mw", row => row.Item.Value.DayAheadMw)
        .Number("up_mw", row => row.Item.Value.UpMw)
        .Number("down_mw", row => row.Item.Value.DownMw)
        .Number("inc_dec_mw", row => row.Item.Value.IncDecMw)
        .Flag("offers_below_cost", row => row.Item.Value.OffersBelowCost)
        .Number("day_ahead_profit", row => row.Item.Value.DayAheadProfit)
        .Number("real_time_profit", row => row.Item.Value.RealTimeProfit)
        .Number("profit", row => row.Item.Value.Profit)
        .Number("oversold_mw", row => row.Item.Value.OversoldMw)
        .Number("withheld_mw", row => row.Item.Value.WithheldMw);

    private Table Consumers() => Rows("consumers", NamedPlay.Named, play => play.Consumers).Consumer(row => row.Item);

    private Table Zones() => Rows("zones", NamedPlay.Named, play => play.Zones).Zone(row => row.Item);

    private Table Prices() => Readings("prices", "node", "price", play => ByStage(play, s => s.Prices, shock => shock.Prices));

    private Table Flows() => Readings("flows", "line", "flow_mw", play => ByStage(play, s => s.Flows, shock => shock.Flows));

    private Table Readings(
        string name, string key, string value, Func<Outcome, IEnumerable<ScenarioValue>> readings) => Rows(name, NamedPlay.Named, readings)
        .Text("scenario", row => row.Item.Scenario)
        .Text("stage", row => row.Item.Shock is null ? "day-ahead" : "real-time")
        .Text("shock", row => row.Item.Shock)
        .Text(key, row => row.Item.Id)
        .Number(value, row => row.Item.Value);

    private Table Shocks() => Rows("shocks", NamedPlay.Named, ShockRow.Of)
        .Text("scenario", row => row.Item.Scenario)
        .Text("shock", row => row.Item.Id)
        .Number("probability", row => row.Item.Probability)
        .Number("overload_mw", row => row.Item.Shock.OverloadMw)
        .Number("counter_traded_mw", row => row.Item.Shock.CounterTradedMw)
        .Number("spill_mw", row => row.Item.Shock.SpillMw)
        .Number("shed_mw", row => row.Item.Shock.ShedMw)
        .Flag("fell_back", row => row.Item.Shock.FellBack);

    private Table RealTimeBids() =>
        Rows("real_time_bids", NamedPlay.Named, play => from s in play.Scenarios from bid in s.Value.RealTimeBids select new { s.Key, bid })
            .Text("scenario", row => row.Item.Key)
            .Text("unit", row => row.Item.bid.Key)
            .Number("up", row => row.Item.bid.Value.Up)
            .Number("down", row => row.Item.bid.Value.Down)
            .Number("up_slope", row => row.Item.bid.Value.UpSlope)
            .Number("down_slope", row => row.Item.bid.Value.DownSlope);

    private Table Deviations() => Rows("deviations", NamedPlay.Named, play => play.Certificate is { } proof ? ActionRow.Of(proof) : [])
        .Text("firm", row => row.Item.Firm)
        .Text("stage", row => row.Item.Scenario is null ? "day-ahead" : "real-time")
        .Text("scenario", row => row.Item.Scenario)
        .Text("action", row => row.Item.Action)
        .Number("profit", row => row.Item.Profit)
        .Text("deviation", row => row.Item.Other)
        .Number("deviation_profit", row => row.Item.OtherProfit);

    private Table Distributions() =>
        Rows("bid_distributions", NamedPlay.Named, play => from bids in BidDistribution.Of(play) from bid in bids.Prices select (bids, bid))
        .Text("market", row => row.Item.bids.Market)
        .Text("firm", row => row.Item.bids.Firm)
        .Text("unit", row => row.Item.bids.Unit)
        .Number("price", row => row.Item.bid.Price)
        .Number("probability", row => row.Item.bid.Probability);

    private Table<PlayRow<T>> Rows<T>(
        string name, Func<DesignResult, IEnumerable<NamedPlay>> plays, Func<Outcome, IEnumerable<T>> items) => Table
        .Of(name, from d in designs from play in plays(d) from item in items(play.Outcome) select new PlayRow<T>(d.Design, play, item))
        .Text("design", row => row.Design)
        .Text("play", row => row.Play.Id);

    private sealed record PlayRow<T>(string Design, NamedPlay Play, T Item);

    private sealed record ScenarioValue(string Scenario, string? Shock, string Id, double Value);

    private sealed record ActionRow(string Firm, string? Scenario, string Action, double Profit, string? Other, double? OtherProfit)
    {
        public static IEnumerable<ActionRow> Of(Certificate proof) =>
        [
            .. from firm in proof.Firms
               from other in firm.Value.Deviations
               select new ActionRow(firm.Key, null, firm.Value.Action, firm.Value.Profit, other.Action, other.Profit),
            .. from row in CertificateTables.RealTime(proof)
               let check = row.Check
               select new ActionRow(row.Firm, row.Scenario, check.Action, check.Profit, check.BestDeviation, check.DeviationProfit),
        ];
    }
}
