using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests.Markets;

/// <summary>One tiny market for each kind of fault that clearing tools are known for.</summary>
public class SmallCaseTests
{
    private const string OneNode = "network: {nodes: [{id: a, demand: 100}]}\n";

    [Fact]
    public void Islands_HaveAPriceEach()
    {
        var result = Sample.Parse("""
            network: {nodes: [{id: a, demand: 10}, {id: b, demand: 10}]}
            units: [{id: u, node: a, capacity: 50, cost: 10}, {id: v, node: b, capacity: 50, cost: 30}]
            """).Clear();

        Close.Equal([10, 10, 0, 30, 30, 0], result.Nodes.Values.SelectMany(node => new[] { node.Price, node.Energy, node.Congestion }));
    }

    [Theory]
    [InlineData("highest", 30)]
    [InlineData("lowest", 10)]
    public void DemandEndingOnAStep_TakesThePriceOfTheRule(string rule, double price) => Assert.Equal(price, Sample.Parse(OneNode + $$"""
        units: [{id: u, node: a, capacity: 100, cost: 10}, {id: v, node: a, capacity: 100, cost: 30}]
        price_rule: {{rule}}
        """).Clear().Nodes["a"].Price, 9);

    [Theory]
    [InlineData("", 10)]
    [InlineData("price_cap: 500", 500)]
    public void NoSpareCapacity_TakesTheCapOrElseTheLowest(string cap, double price) =>
        Assert.Equal(
            price, Sample.Parse(OneNode + "units: [{id: u, node: a, capacity: 100, cost: 10}]\n" + cap).Clear().Nodes["a"].Price, 9);

    [Fact]
    public void NoSpareCapacityOnOneIsland_LeavesTheOtherItsHighestPrice() => Close.Equal([5, 30], Sample.Parse("""
        network: {nodes: [{id: a, demand: 10}, {id: b, demand: 10}]}
        units: [{id: t, node: a, capacity: 10, cost: 5}, {id: u, node: b, capacity: 10, cost: 10}, {id: v, node: b, capacity: 10, cost: 30}]
        """).Clear().Nodes.Values.Select(node => node.Price));

    [Theory]
    [InlineData(100, 50)]
    [InlineData(300, 25)]
    public void EqualOffers_ShareProRata(int otherCapacity, double share) => Assert.Equal(share, Sample.Parse(OneNode + $$"""
        units: [{id: u, node: a, capacity: 100, cost: 20}, {id: v, node: a, capacity: {{otherCapacity}}, cost: 20}]
        """).Clear().Units["u"].Mw, 9);

    [Fact]
    public void OfferAtThePriceCap_GoesBeforeShedding() =>
        Assert.Equal(
            0, Sample.Parse(OneNode + "units: [{id: u, node: a, capacity: 200, cost: 90}]\nprice_cap: 90").Clear().Settlement.ShedMw, 9);

    [Fact]
    public void BuyingBackWithoutCongestion_IsNoIncDec()
    {
        var worst = Sample.Parse(OneNode + """
            units: [{id: u, node: a, capacity: 100, cost: 20}, {id: v, node: a, capacity: 150, cost: 15}]
            firms: {f: [u]}
            bids: {day_ahead: [0.5]}
            designs: {d: {day_ahead: nodal, real_time: cost-based}}
            """).Solve("d").Worst;

        Close.Equal([100, 0], [worst.Units["u"].DownMw, worst.Units["u"].IncDecMw]);
    }

    [Fact]
    public void Prices_AreNotScaledByProbability() => Assert.Equal(10, Sample.Parse(OneNode + """
        units: [{id: u, node: a, capacity: 200, cost: 10}]
        scenarios: [{id: rare, probability: 0.25}, {id: usual, demand_factor: 1.5}]
        """).Clear().Settlement.Scenarios["rare"].Prices["a"], 9);

    [Fact]
    public void DemandBehindAWeakLine_CannotClearOrIsShed()
    {
        const string Text = """
            network: {nodes: [{id: a}, {id: b, demand: 100}], lines: [{id: weak, from: a, to: b, reactance: 1, limit: 50}]}
            units: [{id: u, node: a, capacity: 200, cost: 10}]
            scenarios: [{id: peak}]
            """;

        var error = Assert.Throws<CannotClearException>(() => Sample.Parse(Text).Clear());
        var capped = Sample.Parse(Text + "\nprice_cap: 900").Clear();

        Assert.Contains("in scenario 'peak' cannot clear: 50 MW short at node b, behind weak", error.Message);
        Close.Equal(
            [50, 50, 900, 890], [error.ShortfallMw, capped.Settlement.ShedMw, capped.Nodes["b"].Price, capped.Lines["weak"].ShadowPrice]);
    }

    [Fact]
    public void MinimumOutputAboveDemand_CannotClearUnlessIgnored()
    {
        const string Text =
            "network: {nodes: [{id: a, demand: 50}]}\nunits: [{id: u, node: a, capacity: 100, minimum_output: 80, cost: 10}]\n";

        Assert.Contains("30 MW too much at node a", Assert.Throws<CannotClearException>(() => Sample.Parse(Text).Clear()).Message);
        Assert.Equal(500, Sample.Parse(Text + "minimum_output: ignore").Clear().ProductionCost, 9);
    }

    [Fact]
    public void DemandOnANodeWithoutLines_IsAnErrorThatNamesIt() =>
        Assert.Contains("'lost'", Assert.Throws<InputException>(() => Sample.Parse("""
        network: {nodes: [{id: a}, {id: b, demand: 5}, {id: lost, demand: 1}], lines: [{id: k, from: a, to: b, reactance: 1}]}
        units: [{id: u, node: a, capacity: 200, cost: 10}]
        """).Clear()).Message);

    [Fact]
    public void Triangle_NeedsNoRedispatchAfterNodalClearing()
    {
        var result = Sample.Parse("""
            network:
              nodes: [{id: a}, {id: b}, {id: c, demand: 100}]
              lines:
                - {id: ab, from: a, to: b, reactance: 1, limit: 50}
                - {id: bc, from: b, to: c, reactance: 1, limit: 50}
                - {id: ac, from: a, to: c, reactance: 1, limit: 50}
            units: [{id: cheap, node: a, capacity: 200, cost: 10}, {id: dear, node: c, capacity: 200, cost: 40}]
            designs: {d: {day_ahead: nodal, real_time: cost-based}}
            """).Clear("d");

        Close.Equal(
            [75, 75, 0, 45],
            [result.Units["cheap"].DayAheadMw, result.Units["cheap"].Mw, result.Settlement.RedispatchMw, result.Lines["ac"].ShadowPrice]);
    }

    [Fact]
    public void OneZone_IsRedispatchedAtCost()
    {
        var settlement = Sample.Parse("""
            network: {nodes: [{id: a}, {id: b, demand: 100}], lines: [{id: k, from: a, to: b, reactance: 1, limit: 60}]}
            units: [{id: u, node: a, capacity: 100, cost: 10}, {id: v, node: b, capacity: 100, cost: 50}]
            designs: {d: {day_ahead: atc, real_time: cost-based}}
            """).Clear("d").Settlement;

        Close.Equal(
            [40, 40, 40, 1600],
            [settlement.OverloadMw, settlement.Units["u"].DownMw, settlement.Units["v"].UpMw, settlement.RedispatchExpense]);
    }

    [Fact]
    public void AvailabilityAndMinimumOutput_BoundRegulation()
    {
        var units = Sample.Parse(OneNode + """
            units:
              - {id: half, node: a, capacity: 100, availability: 0.5, cost: 10}
              - {id: dear, node: a, capacity: 100, minimum_output: 45, cost: 50}
            shocks: [{demand_change: 0.2}, {demand_change: -0.2}]
            designs: {d: {day_ahead: nodal, real_time: nodal}}
            """).Clear("d").Settlement.Units;

        Close.Equal([0, 15 / 2.0, 20 / 2.0, 5 / 2.0], [units["half"].UpMw, units["half"].DownMw, units["dear"].UpMw, units["dear"].DownMw]);
    }

    [Fact]
    public void FirmThatIsNeverDispatched_GivesOneOutcome()
    {
        var result = Sample.Parse(OneNode + """
            units: [{id: u, node: a, capacity: 200, cost: 10}, {id: idle, node: a, capacity: 100, cost: 90}]
            firms: {f: [idle]}
            bids: {day_ahead: [0.9, 1, 1.1], up: [1, 1.2]}
            designs: {d: {day_ahead: atc, real_time: pay-as-bid}}
            """).Solve("d");

        Assert.Equal((3, 3), (result.EquilibriumProfiles, Assert.Single(result.Outcomes).Profiles));
    }

    [Fact]
    public void Interfaces_LimitEachDirectionAndCarryTransit()
    {
        var study = Sample.Parse("""
            network:
              nodes: [{id: a, zone: A}, {id: b, zone: B}, {id: c, zone: C, demand: 100}]
              lines: [{id: ab, from: a, to: b, reactance: 1, limit: 80}, {id: cb, from: c, to: b, reactance: 1, limit: 60}]
            units: [{id: u, node: a, capacity: 200, cost: 10}, {id: v, node: c, capacity: 200, cost: 50}]
            designs:
              meshed:
                day_ahead: atc
                interfaces: [{from: A, to: B, limit: 30}, {from: B, to: C, limit: 99}, {from: C, to: A, limit: 5, reverse_limit: 15}]
              shares: {day_ahead: atc, interfaces: [{from: A, to: B, share: 0.5}, {from: B, to: C, share: 0.5}]}
              apart: {day_ahead: atc}
            """);

        Close.Equal([45, 30, 0], study.Designs.Select(design => study.Clear(design.Name).Units["u"].Mw));
        Assert.Equal(["A to B", "C to A"], study.Clear("meshed").Binding.Select(limit => limit.Name));
    }

    [Fact]
    public void Link_JoinsIslandsAndLosesPower()
    {
        var result = Sample.Parse("""
            network:
              nodes: [{id: a}, {id: b, demand: 100}]
              links: [{id: dc, from: a, to: b, min_mw: 0, max_mw: 50, efficiency: 0.9, fixed_loss_mw: 1}]
            units: [{id: u, node: a, capacity: 200, cost: 10}, {id: v, node: b, capacity: 200, cost: 50}]
            """).Clear();

        Close.Equal([50, 56, 0.9 * 50 - 10], [result.Lines["dc"].FlowMw, result.Units["v"].Mw, result.Lines["dc"].ShadowPrice]);
    }

    [Fact]
    public void Multiple_ScalesEveryStepButNotTheFixedCost()
    {
        var unit = Sample.Parse(OneNode + """
            units: [{id: u, node: a, capacity: 200, minimum_output: 20, cost: 10, fixed_cost: 30, cost_steps: [{from_mw: 60, cost: 20}]}]
            bids: {day_ahead: [1.5]}
            designs: {d: {day_ahead: nodal, pricing: pay-as-bid}}
            """).Solve("d").Worst.Units["u"];

        Close.Equal([15, 0.5, 0.5 * (60 * 10 + 40 * 20) - 30], [unit.DayAheadBid, unit.Markup.Value, unit.Profit]);
    }

    [Fact]
    public void NoLossZonal_FallsBackWhereItAdmitsNoDispatch()
    {
        var result = Sample.Parse("""
            network: {nodes: [{id: a}, {id: b, demand: 100}], lines: [{id: k, from: a, to: b, reactance: 1, limit: 60}]}
            units: [{id: u, node: a, capacity: 150, cost: 10}, {id: v, node: b, capacity: 100, cost: 50}]
            designs: {d: {day_ahead: atc, real_time: no-loss-zonal}}
            """).Solve("d");

        Assert.True(result.Worst.Scenarios["base"].Shocks["base"].FellBack);
        Assert.Equal(1600, result.Worst.RedispatchExpense, 9);
        Assert.Contains(result.Notes, note => note.Contains("pay-as-bid takes its place"));
    }

    [Fact]
    public void UnlimitedTrade_IsAnErrorThatNamesWhoTrades() =>
        Assert.Contains("without limit", Assert.Throws<InputException>(() => Sample.Parse(OneNode + """
        units: [{id: u, node: a, cost: 10}]
        consumers: [{id: c, node: a, value: 20, value_slope: 0}]
        """).Clear()).Message);
}
