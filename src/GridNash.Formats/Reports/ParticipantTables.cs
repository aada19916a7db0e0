using GridNash.Formats.Documents;
using GridNash.Games;
using GridNash.Markets;

namespace GridNash.Formats.Reports;

/// <summary>What firms, units and consumers bid, trade and earn in one play.</summary>
internal static class ParticipantTables
{
    public static Table Firms(Outcome play) => Table.Of("Firms", play.Firms)
        .Text("Firm", firm => firm.Key)
        .Text("Day-ahead bid", firm => play.Certificate?.Firms.GetValueOrDefault(firm.Key)?.Action)
        .Number("Profit", firm => firm.Value.Profit)
        .Number("From contracts", firm => Some(firm.Value.ContractProfit))
        .Number("Gain over truthful", firm => firm.Value.GainOverTruthful)
        .Number("Bought back MW", firm => Some(firm.Value.IncDecMw), Quantity.Mw)
        .Prefer("that gain or lose most", firm => Math.Abs(firm.Value.GainOverTruthful))
        .Explain(play.Certificate?.Firms.Values.Any(firm => firm.Action is ['x', ..]) is true ? "A bid of x0.9 is 0.9 times cost." : null);

    public static Table Gaming(Outcome play) => Table
        .Of("Who games redispatch", play.Firms.Where(firm => firm.Value.Gaming.OversoldMw + firm.Value.Gaming.WithheldMw > 0))
        .Text("Firm", firm => firm.Key)
        .Number("Oversold MW", firm => Some(firm.Value.Gaming.OversoldMw), Quantity.Mw)
        .Number("Inc-dec gain", firm => Some(firm.Value.Gaming.IncDecGain))
        .Number("Withheld MW", firm => Some(firm.Value.Gaming.WithheldMw), Quantity.Mw)
        .Number("Withholding gain", firm => Some(firm.Value.Gaming.WithholdingGain))
        .Prefer("that gain most", firm => firm.Value.Gaming.IncDecGain + firm.Value.Gaming.WithholdingGain)
        .Explain("Each firm's day-ahead offer is set against its truthful one, with the others' unchanged.");

    public static IEnumerable<Block> Of(Market market, Settlement play)
    {
        var units = market.Units.Where(unit => play.Units.ContainsKey(unit.Id)).Select(unit => new UnitRow(unit, play.Units[unit.Id]))
            .ToList();
        yield return Bids([.. units.Where(row => row.Sold.Firm is not null)], play);
        yield return Dispatch(units);
        yield return Consumers(play);
    }

    public static Table Consumers(Settlement play) => Table.Of("Elastic consumers", play.Consumers)
        .Text("Consumer", consumer => consumer.Key)
        .Number("Day-ahead MW", consumer => consumer.Value.DayAheadMw, Quantity.Mw)
        .Number("Final MW", consumer => consumer.Value.FinalMw, Quantity.Mw)
        .Number("Surplus", consumer => consumer.Value.Surplus)
        .Prefer("largest", consumer => consumer.Value.FinalMw);

    /// <summary>Null in place of zero, so that a column without any is left out.</summary>
    public static double? Some(double value) => Math.Abs(value) > Numbers.Negligible ? value : null;

    private static Table Bids(List<UnitRow> units, Settlement play)
    {
        // With several scenarios the real-time bids differ by scenario, and stand in the certificate.
        var realTime = play.Scenarios.Count == 1 ? play.Scenarios.Values.First().RealTimeBids : null;
        RealTimeBid? Later(UnitRow row) => realTime?.GetValueOrDefault(row.Unit.Id);
        return Table.Of("Bids per MWh", units)
            .Text("Unit", row => row.Unit.Id)
            .Text("Firm", row => row.Sold.Firm == row.Unit.Id ? null : row.Sold.Firm)
            .Number("Cost", row => row.Unit.Cost, Quantity.Price)
            .Number("Premium", row => Some(row.Unit.Premium), Quantity.Price)
            .Number("Cost slope", row => Some(row.Unit.CostSlope), Quantity.Factor)
            .Number("Day-ahead bid", row => row.Sold.DayAheadBid, Quantity.Price)
            .Number("Bid slope", row => row.Sold.DayAheadSlope, Quantity.Factor)
            .Number("Mark-up", row => row.Sold.Markup, Quantity.Share)
            .Number("Up bid", row => Later(row)?.Up, Quantity.Price)
            .Number("Up slope", row => Later(row)?.UpSlope, Quantity.Factor)
            .Number("Down bid", row => Later(row)?.Down, Quantity.Price)
            .Number("Down slope", row => Later(row)?.DownSlope, Quantity.Factor)
            .Text("", row => GamingFindings.Plays(row.Sold) ? "inc-dec" : row.Sold.WithheldMw > 0 ? "withholds" : row.Sold.OffersBelowCost
            ? "below cost" : null)
            .Prefer("that trade most", row => row.Traded);
    }

    private static Table Dispatch(List<UnitRow> units) => Table.Of("Dispatch and profit", units)
        .Text("Unit", row => row.Unit.Id)
        .Text("Node", row => row.Unit.Node)
        .Number("Day-ahead MW", row => row.Sold.DayAheadMw, Quantity.Mw)
        .Number("Up MW", row => Some(row.Sold.UpMw), Quantity.Mw)
        .Number("Down MW", row => Some(row.Sold.DownMw), Quantity.Mw)
        .Number("Day-ahead profit", row => row.Sold.DayAheadProfit)
        .Number("Real-time profit", row => Some(row.Sold.RealTimeProfit))
        .Number("Profit", row => row.Sold.Profit)
        .Prefer("that are regulated most, then the largest", row => 1e6 * (row.Sold.UpMw + row.Sold.DownMw) + row.Traded);

    private sealed record UnitRow(Unit Unit, UnitSettlement Sold)
    {
        public double Traded => Math.Abs(Sold.DayAheadMw) + Sold.UpMw + Sold.DownMw;
    }
}
