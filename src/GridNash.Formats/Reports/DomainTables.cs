using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>The parameters of a flow-based market.</summary>
internal static class DomainTables
{
    /// <summary>A page always shows them. A terminal does if they were <paramref name="asked"/> for.</summary>
    public static IEnumerable<Block> Of(Study study, FlowBasedDomain? domain, Settlement play, bool asked)
    {
        if (domain is null)
            return asked ? [new Paragraph("This design is not flow-based, so it has no domain to show.", Tone.Caveat)] : [];
        string branches = Words.Count(domain.CriticalBranches.Count, "critical branch", "critical branches");
        return
        [
            new Heading("Flow-based domain"),
            new Paragraph($"Trade between zones is limited by {branches}."),
            new PageOnly(() => IsInNetPositions(domain, play) ? DomainChart.Of(study, domain, play) : []),
            .. asked ? Tables(study.Market, domain) : [new PageOnly(() => Tables(study.Market, domain))],
        ];
    }

    // With a region or virtual hubs, the limits are on other quantities than the net positions that the chart would draw.
    private static bool IsInNetPositions(FlowBasedDomain domain, Settlement play) =>
        play.Scenarios.Values.All(scenario => scenario.NetPositions.Count == domain.BaseNetPositions.Count)
        && domain.CriticalBranches.All(branch => branch.LinkPtdf is null);

    private static IEnumerable<Block> Tables(Market market, FlowBasedDomain domain)
    {
        yield return Table.Of("Base case", domain.BaseNetPositions)
            .Text("Zone", zone => zone.Key)
            .Number("Net export MW", zone => zone.Value, Quantity.Mw);
        yield return Table.Of("Shift keys", market.Network.Nodes.Where(node => domain.ShiftKeys.ContainsKey(node.Id)))
            .Text("Node", node => node.Id)
            .Text("Zone", node => node.Zone)
            .Number("Key", node => domain.ShiftKeys[node.Id], Quantity.Factor)
            .Prefer("largest", node => Math.Abs(domain.ShiftKeys[node.Id]));
        yield return Table.Of(
            "How each margin comes about, in MW", domain.CriticalBranches.Where(branch => branch.UnexplainedFlowMw is not null))
            .Text("Line", branch => branch.Line)
            .Text("After the loss of", branch => branch.Outage)
            .Number("Limit", branch => branch.LimitMw, Quantity.Mw)
            .Number("Reliability margin", branch => branch.ReliabilityMarginMw, Quantity.Mw)
            .Number("Unexplained flow", branch => branch.UnexplainedFlowMw, Quantity.Mw)
            .Number("Added", branch => branch.AddedMarginMw, Quantity.Mw)
            .Number("Added in reverse", branch => branch.ReverseAddedMarginMw, Quantity.Mw)
            .Prefer("with the most margin added", b => 1e6 * (b.AddedMarginMw + b.ReverseAddedMarginMw)
            + Math.Abs(b.UnexplainedFlowMw ?? 0) ?? 0)
            .Explain("Margin = limit − reliability margin − unexplained flow + added. What is added to reach min_ram is capacity that "
                + "the line does not have.");
        yield return Table.Of("Critical branches and zonal PTDFs", domain.CriticalBranches)
            .Text("Line", branch => branch.Line)
            .Text("After the loss of", branch => branch.Outage)
            .Number("Margin MW", branch => branch.MarginMw, Quantity.Mw)
            .Number("Reverse margin MW", branch => branch.ReverseMarginMw, Quantity.Mw)
            .Each(
                domain.BaseNetPositions.Keys,
                (table, zone) => table.Number(zone, b => b.ZonalPtdf.GetValueOrDefault(zone), Quantity.Factor))
            .Prefer(
                "that allow the least trade",
                b => (b.ZonalPtdf.Values.Max() - b.ZonalPtdf.Values.Min()) / (1 + Math.Abs(b.MarginMw ?? 1e9)))
            .Explain("A zonal PTDF is the flow per MW that the zone exports. Only differences between zones matter.");
    }
}
