using System.Text.RegularExpressions;
using GridNash.Formats;
using GridNash.Formats.Reports;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Tests.Cli;

namespace GridNash.Tests.Faults;

/// <summary>Figures and sentences that could mislead.</summary>
public class MeaningTests
{
    private const string TwoNodes = """
        network:
          nodes: [{id: n}, {id: s, demand: 100}]
          lines: [{id: tie, from: n, to: s, reactance: 0.1, limit: 20}]

        """;

    [Fact]
    public void Links_CarryWhatBalancesTheIslands()
    {
        var scenario = Load("link-flows").Solve("zonal").Worst.Scenarios["base"];

        Close.Equal(
            [300, 300, 200, 200], [scenario.Flows["cable"], scenario.Flows["ac"], scenario.OverloadMw, scenario.Shocks["base"].OverloadMw]);
    }

    [Fact]
    public void Links_WithinAnIsland_RelieveTheLines() => Assert.Equal(50, Sample.Parse(TwoNodes + """
          links: [{id: dc, from: n, to: s, max_mw: 30}]
        units: [{id: hydro, node: n, cost: 10}]
        designs: {zonal: {day_ahead: atc}}
        """).Clear("zonal").Settlement.OverloadMw, 1e-6);

    [Fact]
    public void Links_OnTheGermanGrid_LeaveTheLeastOverload()
    {
        var study = Sample.Hour("de2020", 42);

        Assert.Equal(1209, study.Clear("cost-based").Settlement.OverloadMw, 1.0);
    }

    [Fact]
    public void Schedule_BeyondALink_IsAnOverloadAndIsNotRanked()
    {
        var study = Load("island-imbalance-ranked-cheapest");
        var unlinked = study with { Market = study.Market with { Network = study.Market.Network with { Links = [] } } };

        Assert.Equal(90, study.Solve("zonal").Worst.Scenarios["base"].Overloads["dc"], 1e-6);
        Assert.Equal(100, unlinked.Solve("zonal").Worst.OverloadMw, 1e-6);
        Assert.Contains("The cost of zonal is not comparable: its schedule cannot be run", Compare("island-imbalance-ranked-cheapest"));
    }

    [Theory]
    [InlineData("sold-anyway", "cost-based")]
    [InlineData("idle-link-inc-dec", "nodal")]
    public void Firm_ThatGainsNothing_IsNotNamed(string name, string design)
    {
        var result = Load(name).Solve(design);

        Assert.All(result.Outcomes.Append(result.Best).SelectMany(play => play.Firms.Values), firm => Assert.False(firm.PlaysIncDec));
        Assert.Contains("Nobody gains by the inc-dec game", Compare(name));
    }

    [Fact]
    public void IdleOneWayLink_IsNoCongestion() => Assert.Equal(0, Load("idle-link-inc-dec").Solve("nodal").Worst.Units["old"].IncDecMw);

    // Coal sells 50 MW at the price of 50, a loss of 10 each, and buys them back at 30, which saves 30 each.
    [Theory]
    [InlineData("[0.5, 1]")]
    [InlineData("[0.5]")]
    public void IncDec_HasItsMwAndItsGain_WhetherOrNotCostIsOnTheMenu(string bids)
    {
        var firm = Sample.Parse(TwoNodes + $$"""
            units: [{id: hydro, node: n, capacity: 20, cost: 0}, {id: coal, node: n, capacity: 50, cost: 60}, {id: gas, node: s, cost: 50}]
            firms: {a: [coal]}
            bids: {day_ahead: {{bids}}, down: [0.5]}
            designs: {d: {day_ahead: atc, real_time: pay-as-bid} }
            """).Solve("d").Worst.Firms["a"];

        Assert.True(firm.PlaysIncDec);
        Close.Equal([50, 1000, 0], [firm.Gaming.OversoldMw, firm.Gaming.IncDecGain, firm.Gaming.WithheldMw]);
    }

    // Gas would sell 80 MW at 50, a margin of 10. Held back, they are called up at 80, a margin of 40.
    [Fact]
    public void Withholding_ToBeCalledUp_IsReported()
    {
        var study = Sample.Parse(TwoNodes + """
            units: [{id: coal, node: n, cost: 50}, {id: gas, node: s, capacity: 80, cost: 40}]
            firms: {a: [gas]}
            bids: {day_ahead: [1, 2], up: [2]}
            designs: {d: {day_ahead: atc, real_time: pay-as-bid}}
            """);

        var result = study.Solve("d");

        var gaming = result.Worst.Firms["a"].Gaming;
        Close.Equal([0, 80, 2400], [gaming.OversoldMw, gaming.WithheldMw, gaming.WithholdingGain]);
        Assert.Contains("a withholds to be called up, with 80.0 MW and a gain of 2,400.0", GamingFindings.Of([result]));
    }

    [Fact]
    public void Redispatch_WithoutCongestion_IsSaidToRelieveNothing() =>
        Assert.Contains("redispatch relieves nothing and only undoes mark-ups", Compare("no-congestion"));

    [Fact]
    public void ShedDemand_CountsAtTheCap()
    {
        var zonal = Load("shedding-ranked-cheapest").Solve("zonal").Worst;

        Close.Equal([500, 150_500], [zonal.ProductionCost, zonal.CostWithShedding]);
        Assert.Contains("lowest under nodal, at 1,000.0 an hour, and highest under zonal, at 150,500", Compare("shedding-ranked-cheapest"));
    }

    [Theory]
    [InlineData(Ranking.ProductionCost)]
    [InlineData(Ranking.BidCost)]
    public void Blackout_IsNotTheBestEquilibrium(Ranking rank)
    {
        var result = Load("blackout-is-best").Solve("nodal", new SolveOptions { Rank = rank });

        Close.Equal(
            [3500, 3500, 0, 50], [result.CostWithShedding.Min, result.CostWithShedding.Max, result.Best.ShedMw, result.Worst.ShedMw]);
    }

    [Fact]
    public void NodalBenchmark_HasTheDesignsOutages_AndOthersGetNoGap()
    {
        var study = Load("gap-ignores-outages");
        var mixed = study with { Designs = [.. study.Designs, new Design("insecure") { Truthful = true }] };

        var comparison = mixed.Compare();

        var gaps = new GapToNodal(mixed, comparison);
        Assert.Equal(3000, comparison.NodalCost.Value, 1e-6);
        Assert.Equal(0, gaps.Of(comparison.Designs["zonal"]).Value, 1e-6);
        Assert.Null(gaps.Of(comparison.Designs["insecure"]));
    }

    [Theory]
    [InlineData("wild-shift-keys", "The shift keys of zone 'A' run from -100 to 101")]
    [InlineData("link-under-fbmc", "does not see the lines behind a converter")]
    public void FlowBasedDomain_SaysWhatItCannotBeTrustedWith(string name, string note) => Assert.Contains(note, Compare(name));

    [Theory]
    [InlineData("six-node", "atc")]
    [InlineData("six-node", "discriminatory")]
    [InlineData("six-node-wind", "optimal-zonal")]
    [InlineData("three-bus", "atc-0")]
    public void PaymentRanges_EndAtTheEquilibriaThatRankByThem(string name, string design)
    {
        var study = Sample.Named(name);
        Ranking[] ranks = [Ranking.ConsumerCost, Ranking.LoadPayments, Ranking.OperatorNetExpense, Ranking.TotalProfit];
        var usual = study.Solve(design);

        foreach (var (payment, rank) in PaymentRange.All.Zip(ranks))
        {
            var ranked = study.Solve(design, new SolveOptions { Rank = rank });
            Close.Equal([payment.Range(usual).Min, payment.Range(usual).Max], [payment.Of(ranked.Best), payment.Of(ranked.Worst)], 1e-5);
        }
    }

    private static string PathOf(string name) => TestFiles.InRepository($"tests/GridNash.Tests/Faults/Meaning/{name}.yaml");

    private static Study Load(string name) => StudyFile.Load(PathOf(name)).Study;

    private static string Compare(string name) => Regex.Replace(Tool.Succeed("compare", PathOf(name)).Output, @"\s+", " ");
}
