using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Formats.Reports.Plays;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>A design cleared at true cost.</summary>
internal static class ClearingReport
{
    public static Report Of(Study study, Design design, ClearingResult result, bool domain) =>
        new(result.Study, $"Design {result.Design}, at true cost: {Findings.Rules(design)}.", Blocks(study, result, domain));

    private static IEnumerable<Block> Blocks(Study study, ClearingResult result, bool domain)
    {
        var grid = new GridState(study.Market, result.Settlement);
        return
        [
            new Paragraph(Findings.Of(result), Tone.Finding),
            .. Caveats.Of(result.Settlement).Concat(result.Notes).Select(note => new Paragraph(note, Tone.Caveat)),
            new PageOnly(() => NetworkMaps.Of(study.Market, result.Settlement)),
            OutcomeTables.Figures([("Amount", result.Settlement)]),
            Table.Of("Binding limits", result.Binding)
                .Text("Limit", limit => limit.Name)
                .Number("Shadow price", limit => limit.ShadowPrice, Quantity.Price)
                .Prefer("dearest", limit => Math.Abs(limit.ShadowPrice))
                .Explain("A shadow price is what one more MW of the limit would save per hour."),
            NetworkTables.Zones(grid, result.Settlement),
            ZoneTables.Of(result.Settlement),
            Prices(result),
            new PageOnly(() => BidCharts.OfferCurves(study.Market, result.Settlement)),
            Dispatch(study.Market, result),
            StorageTables.Of(result.Settlement),
            ParticipantTables.Consumers(result.Settlement),
            NetworkTables.Flows(grid),
            .. ScenarioTables.Of(result.Settlement),
            .. DomainTables.Of(study, result.FlowBased, result.Settlement, domain),
        ];
    }

    private static Table Prices(ClearingResult result) => Table.Of("Prices per MWh", result.Nodes)
        .Text("Node", node => node.Key)
        .Number("Price", node => node.Value.Price, Quantity.Price)
        .Number("Energy", node => node.Value.Energy, Quantity.Price)
        .Number("Congestion", node => node.Value.Congestion, Quantity.Price)
        .Prefer("most affected by congestion", node => Math.Abs(node.Value.Congestion))
        .Explain("The energy part is the demand-weighted mean price of the node's island.");

    private static Table Dispatch(Market market, ClearingResult result)
    {
        bool redispatched = result.Units.Values.Any(unit => Math.Abs(unit.Mw - unit.DayAheadMw) > Numbers.Negligible);
        return Table.Of("Dispatch", market.Units.Where(unit => result.Units.ContainsKey(unit.Id)))
            .Text("Unit", unit => unit.Id)
            .Text("Node", unit => unit.Node)
            .Number("Available MW", unit => unit.Capacity * unit.Availability, Quantity.Mw)
            .Number("Day-ahead MW", unit => redispatched ? result.Units[unit.Id].DayAheadMw : null, Quantity.Mw)
            .Number("Output MW", unit => result.Units[unit.Id].Mw, Quantity.Mw)
            .Number("Profit", unit => result.Settlement.Units.GetValueOrDefault(unit.Id)?.Profit)
            .Prefer("with the most output", unit => Math.Max(result.Units[unit.Id].Mw, result.Units[unit.Id].DayAheadMw));
    }
}
