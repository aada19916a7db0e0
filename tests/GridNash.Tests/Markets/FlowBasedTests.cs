using GridNash.Studies;

namespace GridNash.Tests.Markets;

public class FlowBasedTests
{
    // Nodal dispatch: 105 MW from a, 30 from b, and 15 from c; line ac is full.
    private const string Triangle = """
        network:
          nodes: [{id: a, zone: west}, {id: b, zone: west}, {id: c, zone: east, demand: 150}]
          lines:
            - {id: ab, from: a, to: b, reactance: 1, limit: 100}
            - {id: bc, from: b, to: c, reactance: 1, limit: 100}
            - {id: ac, from: a, to: c, reactance: 1, limit: 80}
        units:
          - {id: u, node: a, capacity: 270, cost: 10}
          - {id: v, node: b, capacity: 30, cost: 5}
          - {id: w, node: c, capacity: 200, cost: 50}

        """;

    [Theory]
    [InlineData("net-injection", 105.0 / 135)]
    [InlineData("output", 105.0 / 135)]
    [InlineData("capacity", 0.9)]
    [InlineData("flat", 0.5)]
    public void ShiftKeys_GiveTheZonalPtdfAndTheMargin(string keys, double keyOfA)
    {
        var domain = Clear($"shift_keys: {keys}").FlowBased;

        var branch = domain.CriticalBranches.Single(branch => branch.Line == "ac");
        double ptdf = keyOfA * 2 / 3 + (1 - keyOfA) / 3;
        Close.Equal(
            [keyOfA, ptdf, ptdf * 135],
            [domain.ShiftKeys["a"], branch.ZonalPtdf["west"] - branch.ZonalPtdf["east"], branch.MarginMw.Value]);
    }

    [Theory]
    [InlineData("reliability_margin: 0.1", 67.5 - 8)]
    [InlineData("reliability_margin: 0.5, min_ram: 0.7", 56)]
    public void Margin_IsLoweredByTheReliabilityMarginDownToMinRam(string options, double margin) =>
        Assert.Equal(margin / 0.5, Clear($"shift_keys: flat, {options}").Settlement.Scenarios["base"].NetPositions["west"], 6);

    [Theory]
    [InlineData("threshold: 0.55", "ac")]
    [InlineData("critical_branches: zone-to-zone", "ab bc ac")]
    [InlineData("critical_branches: zone-to-zone, threshold: 0.9", "bc ac")]
    public void CriticalBranches_FollowTheRule(string options, string lines) =>
        Assert.Equal(lines, string.Join(' ', Clear(options).FlowBased.CriticalBranches.Select(branch => branch.Line)));

    [Fact]
    public void Outages_LimitBothStages()
    {
        var result = Clear("outages: [bc], real_time: cost-based");

        Assert.Equal(["ac after the loss of bc"], result.Binding.Select(limit => limit.Name));
        Close.Equal([70, 70], [result.Units["w"].DayAheadMw, result.Units["w"].Mw]);
        Assert.Equal(
            70, Sample.Parse(Triangle
                + "designs: {d: {day_ahead: atc, real_time: cost-based, outages: all, interfaces: [{from: west, to: east, limit: 200}]}}")
            .Clear("d").Units["w"].Mw, 6);
    }

    [Fact]
    public void ZoneWithoutNetPosition_IsAnErrorThatNamesTheOtherKeys()
    {
        var study = Sample.Parse(Triangle.Replace("cost: 50", "cost: 1") + "designs: {d: {day_ahead: fbmc}}");

        Assert.Matches("Zone 'west'.*capacity, flat or output", Assert.Throws<InputException>(() => study.Clear("d")).Message);
    }

    [Fact]
    public void SixNodes_HasThePublishedEquilibriumAsItsBest()
    {
        var result = Sample.Named("six-node").Solve("fbmc");

        Assert.Contains(
            result.Outcomes, outcome => Math.Abs(outcome.ProductionCost - 14317.2) < 1e-6 && outcome.Units["u1"].DayAheadBid > 18);
        Assert.Equal(14317.2, result.Best.ProductionCost, 6);
        Assert.True(result.Worst.Firms["u1"].PlaysIncDec);
    }

    private static ClearingResult Clear(string options) =>
        Sample.Parse(Triangle + $"designs: {{d: {{day_ahead: fbmc, {options}}}}}").Clear("d");
}
