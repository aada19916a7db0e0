using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Markets;

public class CoreRegionTests
{
    // Zone B takes A's power over a link into b1, whose only way on is a line of 30 MW.
    private const string Converter = """
        network:
          nodes: [{id: a, zone: A}, {id: b1, zone: B}, {id: b2, zone: B, demand: 100}]
          lines: [{id: behind, from: b1, to: b2, reactance: 1, limit: 30}]
          links: [{id: dc, from: a, to: b1, max_mw: 80}]
        units: [{id: cheap, node: a, capacity: 200, cost: 10}, {id: dear, node: b2, capacity: 200, cost: 50}]

        """;

    // A triangle of zones. Nodal pricing sends 60 MW from a to b: 40 directly, and 20 by way of c.
    private const string Ring = """
        network:
          nodes: [{id: a, zone: A}, {id: b, zone: B, demand: 100}, {id: c, zone: C}]
          lines:
            - {id: ab, from: a, to: b, reactance: 1, limit: 40}
            - {id: ac, from: a, to: c, reactance: 1, limit: 100}
            - {id: cb, from: c, to: b, reactance: 1, limit: 100}
        units: [{id: cheap, node: a, capacity: 200, cost: 10}, {id: dear, node: b, capacity: 200, cost: 50}]

        """;

    [Theory]
    [InlineData(false, 80, 50)]
    [InlineData(true, 30, 0)]
    public void VirtualHubs_SeeTheLineBehindAConverter(bool hubs, double sent, double overload)
    {
        var result = Clear(Converter, $"shift_keys: capacity, virtual_hubs: {hubs}");

        Assert.Equal(sent, result.Lines["dc"].FlowMw, 1e-6);
        Assert.Equal(overload, result.Settlement.OverloadMw, 1e-6);
        Assert.Equal(!hubs, result.Notes.Any(note => note.Contains("virtual_hubs", StringComparison.Ordinal)));
    }

    [Fact]
    public void VirtualHubs_WithAZoneForEachNode_AreNodalPricing()
    {
        for (int seed = 0; seed < RandomMarket.Seeds; seed++)
        {
            var market = new RandomMarket(seed).Study(RuleNames.Nodal, null).Market;
            var network = market.Network with
            {
                Nodes = [.. market.Network.Nodes.Select(node => node with { Zone = node.Id })],
                Links = [new("dc", "n0", "n2", 0, 25) { Efficiency = 0.9, Cost = 1 }],
            };
            var design =
                new Design("d") { DayAhead = RuleNames.FlowBased, FlowBased = new() { ShiftKeys = ShiftKeys.Flat, VirtualHubs = true } };
            var study = new Study { Market = market with { Network = network, PriceCap = 100 }, Designs = [design] };

            Assert.Equal(study.Clear().Settlement.CostWithShedding, study.Clear("d").Settlement.CostWithShedding, 1e-6);
        }
    }

    [Fact]
    public void Preset_YieldsToStatedKeys()
    {
        var options = Sample.Parse(Ring + "designs: {d: {day_ahead: fbmc, preset: core, min_ram: 20%, virtual_hubs: false}}")
            .Designs[0].FlowBased;

        Assert.Equal(FlowBasedOptions.Core with { MinRam = 0.2, VirtualHubs = false }, options);
        Assert.Equal((0.1, ShiftKeys.Dispatchable), (options.ReliabilityMargin, options.ShiftKeys));
    }

    [Fact]
    public void DispatchableKeys_LeaveOutSeriesAndStorage()
    {
        var keys = Clear("""
            network:
              nodes: [{id: a, demand: 50}, {id: b}, {id: c}]
              lines: [{id: ab, from: a, to: b, reactance: 1}, {id: bc, from: b, to: c, reactance: 1}]
            units:
              - {id: gas, node: a, capacity: 75, cost: 50}
              - {id: coal, node: b, capacity: 25, cost: 30}
              - {id: sun, node: c, capacity: 100, cost: 0}
              - {id: battery, node: c, capacity: 100, minimum_output: -100, cost: 40}
            series: {availability: {sun: [1]}}

            """, "shift_keys: dispatchable").FlowBased.ShiftKeys;

        Assert.Equal([0.75, 0.25, 0], keys.Values);
    }

    [Fact]
    public void Region_LosesMarginToTheOutsideExchangesOfTheBaseCase()
    {
        var result = Clear(Ring, "shift_keys: flat, region: [A, B], interfaces: [{from: A, to: C, limit: 5}, {from: C, to: B, limit: 9}]");
        var branch = Assert.Single(result.FlowBased.CriticalBranches);

        // The 40 MW within the region explain 2/3 × 40 of the flow, and the transit through C the rest.
        Assert.Empty(ResultDiff.Differences<double?[]>("", [branch.UnexplainedFlowMw, branch.MarginMw], [40 / 3.0, 80 / 3.0]));
        Assert.Equal(["A", "B"], branch.ZonalPtdf.Keys);
        Assert.Equal(40 + 5, result.Units["cheap"].Mw, 1e-6);
    }

    [Fact]
    public void Table_GivesEachPairItsOwnMargins()
    {
        var result = Clear(Ring, """
            shift_keys: flat, reliability_margin: 10%,
            critical_branches: [{line: ab}, {line: ab, outage: ac, reliability_margin: 50%, min_ram: 70%}]
            """.ReplaceLineEndings(" "));

        Assert.Empty(ResultDiff.Differences<double?[]>(
            "",
            [.. result.FlowBased.CriticalBranches.SelectMany(b => new[] { b.LimitMw, b.ReliabilityMarginMw, b.AddedMarginMw, b.MarginMw })],
            [40, 4, 0, 36, 40, 20, 8, 28]));
        Assert.Equal(28, result.Units["cheap"].Mw, 1e-6);
    }

    [Theory]
    [InlineData("critical_branches: [{line: behind, outage: behind}]", "its own loss")]
    [InlineData("critical_branches: [{line: behind}, {line: behind}]", "twice")]
    [InlineData("critical_branches: [{line: behind}], threshold: 0.1", "no effect")]
    [InlineData("region: [D]", "no zone 'D'")]
    [InlineData("interfaces: [{from: A, to: B, limit: 1}]", "region")]
    public void Mistake_IsNamed(string keys, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Clear(Converter, keys)).Message);

    private static ClearingResult Clear(string market, string keys) =>
        Sample.Parse(market + $"designs: {{d: {{day_ahead: fbmc, {keys}}}}}").Clear("d");
}
