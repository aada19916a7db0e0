using GridNash.Formats;
using GridNash.Formats.Reports.Sweeps;
using GridNash.Formats.SweepFolders;
using GridNash.Games;
using GridNash.Studies;
using GridNash.Sweeps;
using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

/// <summary>What a sweep sets side by side can be compared.</summary>
public sealed class LikeWithLikeTests : IDisposable
{
    // The dear unit makes the small grid dearer in every hour, but there the last hour cannot clear.
    private const string TwoGrids = """
        format: 1
        network:
          nodes: [{id: north, zone: N}, {id: south, zone: S}]
          lines: [{id: tie, from: north, to: south, reactance: 0.1, limit: 100}]
        units: [{id: hydro, node: north, capacity: 200, cost: 10}, {id: gas, node: south, capacity: 20, cost: 20}]
        firms: {}
        series: {demand: {south: [60, 70, 100]}}
        designs: {nodal: {day_ahead: nodal}, zonal: {day_ahead: atc, interfaces: [{from: N, to: S, share: 90%}]}}
        sweep: {lines: {tie: {limit: [200, 60, 1]}}}
        """;

    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    private string Page => scratch.PathOf("page.html");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Cases_AreSummedOverTheSameHours_AndNeverTogether()
    {
        var (run, json) = (Sweep(TwoGrids, "--html", Page), Sweep(TwoGrids, "--json").Json);

        var totals = Csv(Out, SweepFolder.Totals);
        Close.Equal([1300, 1300, 1400, 1520], totals.Take(4).Select(row => row.Number("production_cost")));
        Assert.Equal(["", ""], totals.Skip(4).Select(row => row["production_cost"]));
        Assert.Equal(["2", "2", "2", "2", "0", "0"], totals.Select(row => row["summed_hours"]));
        Assert.Equal(["1", "1", "0", "0", "0", "0"], totals.Select(row => row["unmatched_cells"]));
        Assert.Equal(1300, (double)json["byCase"][0]["designs"]["nodal"]["sum"]["loadPayments"], 6);
        Assert.Equal((2, 1350), ((int)json["averagedCases"], (double)json["designs"]["nodal"]["sum"]["productionCost"]));
        Assert.Contains("lowest at 1,300.0 (nodal, with lines.tie.limit 200; tied with 1 other total), and highest at 1,520.0", run.Prose);
        Assert.Contains("the lowest is nodal in all and zonal in 1, counting ties", run.Prose);
        Assert.Contains("cover the same 2 of 3 hours", run.Prose);

        // The large grid's three hours, and the two grids together.
        Assert.All([run.Output, File.ReadAllText(Page)], text => Assert.DoesNotMatch("2,300|2,700|3,700", text));
    }

    [Fact]
    public void Totals_WhateverIsMissing_CoverTheSameHours()
    {
        var plan = Plan(SixNode("series: {demand_factor: [1, 1, 1, 1, 1, 1]}\nsweep: {price_cap: [90, 91, 92]}"));
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            // Each hour costs its own power of two, so a sum tells which hours it has.
            double missing = Math.Pow(random.NextDouble(), 3);
            SweepCell[] cells = [.. Enumerable.Range(0, 18).Select(cell => new SweepCell(cell, [.. plan.Designs.Select(_ =>
                random.NextDouble() < missing ? new SweepRow(RowStatus.NoEquilibrium) : Costing(1 << (cell % 6)))]))];
            int[] solved =
            [
                .. from one in cells.Chunk(6)
                   from design in Enumerable.Range(0, 5)
                   select (int)one.Sum(cell => cell.Rows[design].Figures?.ProductionCost ?? 0),
            ];

            var result = SweepResult.Of("", plan, new ComparedHours(plan, cells), cells, _ => { });

            int[] summed =
                [.. result.ByCase.SelectMany(one => one.Designs.Values).Select(totals => (int)(totals.Sum?.ProductionCost ?? 0))];
            int shared = summed.Max(), common = solved.Where(hours => hours != 0).Aggregate(63, (a, b) => a & b);
            Assert.Equal(solved.Select(hours => (hours & shared) == 0 ? 0 : shared), summed);
            Assert.Equal(solved.Max() > 0, shared > 0);
            Assert.True(common == 0 || solved.Max() == 0 || shared == common);
            Assert.All(result.Designs.Values, totals => Assert.Equal(shared, totals.Sum?.ProductionCost ?? shared, 9));
            Assert.All(result.Designs.Values, all => Assert.Equal(18, all.SummedCells + all.UnmatchedCells + all.LeftOut.Values.Sum()));
        }

        static SweepRow Costing(double cost) => new(RowStatus.Equilibrium) { TruthfulCost = 0, Figures = new() { ProductionCost = cost } };
    }

    [Fact]
    public void NoCellWithAnEquilibrium_LeavesNoTotals()
    {
        var run = Sweep(TwoGrids.Replace("[200, 60, 1]", "[2, 1]", StringComparison.Ordinal), "--html", Page);

        Assert.Contains("No cell has an equilibrium, so there are no totals.", run.Prose);
        Assert.DoesNotContain("<svg", File.ReadAllText(Page));
    }

    [Fact]
    public void QuarterHours_AreOneHour_AndShedDemandIsNoSaving()
    {
        var run = Tool.Succeed(
            "sweep", TestFiles.InRepository("tests/GridNash.Tests/Sweeps/Format1/QuarterHours/study.yaml"), "--out", Out, "--html", Page);

        Assert.Contains(
            "Over the 4 periods (1 hour), cost with shed demand is lowest under nodal, at 1,000.0, and highest under zonal, at 150,500",
            run.Prose);
        Assert.DoesNotContain("consumers pay least", run.Prose);
        Assert.Equal(
            [("1", "1000", "1000", "0"), ("1", "500", "150500", "50")],
            Csv(Out, SweepFolder.Totals).Select(t => (t["summed_hours"], t["production_cost"], t["cost_with_shedding"], t["shed_mwh"])));
        Assert.Equal(("0.25", "125", "12.5"), (Csv(Out)[1]["length_hours"], Csv(Out)[1]["production_cost"], Csv(Out)[1]["shed_mwh"]));
    }

    [Fact]
    public void Periods_OfDifferentLengths_WeighEveryFigure()
    {
        const string Series = "series: {demand_factor: [0.9, 1]}";
        Tool.Succeed("sweep", scratch.Write("hourly.yaml", SixNode(Series)), "--out", scratch.PathOf("hourly"));

        Sweep(SixNode($"{Series}\nperiod_hours: [0.5, 4]"));

        foreach (var (hourly, weighed) in Csv(scratch.PathOf("hourly")).Zip(Csv(Out)))
        {
            var figures = hourly.Keys.SkipWhile(key => key != "regret").Except(["reason", "summed"]).Where(key => hourly[key] != "");
            Assert.All(figures, key => Assert.Equal((hourly["hour"] == "0" ? 0.5 : 4) * hourly.Number(key), weighed.Number(key), 6));
        }
    }

    [Theory]
    [InlineData(Ranking.LoadPayments, "load-payments", "load payments are")]
    [InlineData(Ranking.OperatorNetExpense, "operator-net-expense", "operator's net expense is")]
    [InlineData(Ranking.TotalProfit, "total-profit", "producers' profit is")]
    [InlineData(Ranking.ConsumerCost, "consumer-cost", "consumers' cost is")]
    public void Payment_HasItsRangeOverTheEquilibria_AndCanRank(Ranking rank, string flag, string words)
    {
        var run = Sweep(SixNode("series: {demand_factor: [1, 1]}"), "--rank", flag);

        string column = flag.Replace('-', '_');
        var alone = Sample.Named("six-node").Compare(new SolveOptions { Rank = rank }).Designs;
        Assert.Contains($"Over the 2 hours, {words} lowest", run.Prose);
        Assert.Contains(Csv(Out), row => row.Number($"max_{column}") > row.Number($"min_{column}") + 1);
        foreach (var total in Csv(Out, SweepFolder.Totals))
        {
            var result = alone[total["design"]];
            var range = rank switch
            {
                Ranking.LoadPayments => result.LoadPayments,
                Ranking.OperatorNetExpense => result.OperatorNetExpense,
                Ranking.TotalProfit => result.TotalProfit,
                _ => result.ConsumerCost,
            };
            Assert.Equal(2 * range.Min, total.Number($"min_{column}"), 5);
            Assert.Equal(2 * range.Max, total.Number($"max_{column}"), 5);
            Assert.Equal(2 * range.Max, total.Number(column), 5);
        }
    }

    [Fact]
    public void LargeGame_ShowsItsExtraPayoff_AndNoFirmsGain()
    {
        var run = Sweep($"{Examples.Text("two-node-large-game")}\nseries: {{demand_factor: [1, 1]}}", "--html", Page);

        double extra = Sample.Named("two-node-large-game").Solve("zonal").LargeGame.ExtraPayoff;
        Assert.True(extra > 1);
        Assert.Equal(2 * extra, Csv(Out, SweepFolder.Totals)[2].Number("extra_payoff"), 6);
        Assert.Contains($"the small producers receive {2 * extra:N1} under zonal", run.Prose);
        Assert.DoesNotContain("Firms'", run.Output);
        Assert.Contains("Extra payoff by hour", File.ReadAllText(Page));
    }

    // With one zone, the exporter's 50 MW are sold at cost too. The importer is called up for the 30 MW that the line cannot take.
    [Fact]
    public void Gaming_IsNotWhatWouldBeSoldAnyway_AndIncludesWithholding()
    {
        const string Study = """
            format: 1
            network: {nodes: [{id: n}, {id: s, demand: 50}], lines: [{id: tie, from: n, to: s, reactance: 0.1, limit: 20}]}
            units: [{id: coal, node: n, capacity: 50, cost: 30}, {id: gas, node: s, capacity: 200, cost: 50}]
            firms: {coalco: [coal], gasco: [gas]}
            bids: {day_ahead: [0.8, 1, 2], up: [1, 3]}
            designs: {zonal: {day_ahead: atc, real_time: pay-as-bid}}
            sweep: {units: {gas: {cost: [100, 25]}}}
            """;

        var run = Sweep(Study);

        var alone = StudyFile.Parse(Study.Replace("cost: 50", "cost: 25", StringComparison.Ordinal)).Study.Solve("zonal");
        var rows = Csv(Out);
        Close.Equal([30, 0], [rows[0].Number("redispatch_mwh"), rows[0].Number("inc_dec_mwh")]);
        Assert.True(rows[1].Number("withheld_mwh") > 1);
        Assert.Equal(alone.Worst.Firms["gasco"].Gaming.WithheldMw, rows[1].Number("withheld_mwh"));
        Assert.Equal(alone.Worst.Firms["gasco"].Gaming.WithholdingGain, rows[1].Number("withholding_gain"));
        Assert.Contains("Withholding", run.Output);
    }

    [Theory]
    [InlineData(10, 20, 21, 30, "consumers pay least under nodal, whichever equilibria are played: 10.0 to 20.0")]
    [InlineData(10, 20, 15, 30, "10.0 to 20.0 under nodal and 15.0 to 30.0 under zonal. These ranges overlap")]
    [InlineData(20, 30, 20, 20, "consumers pay least under zonal")]
    [InlineData(20, 20, 20, 20, "consumers pay the same under nodal and zonal")]
    public void Consumers_AreSaidToPayLeast_OnlyIfTheyDoInEveryEquilibrium(double a, double b, double c, double d, string finding)
    {
        var plan = Plan(TwoGrids) with { Axes = [], Hours = [0] };
        SweepCell[] cells = [new(0, [Paying(a, b), Paying(c, d)])];
        var hours = new ComparedHours(plan, cells);

        var findings = new SweepFindings(new(plan, SweepResult.Of("", plan, hours, cells, _ => { }), hours));

        Assert.Contains(finding, findings.All().Last());

        static SweepRow Paying(double min, double max) =>
            new(RowStatus.Equilibrium) { TruthfulCost = 0, Figures = new() { MinConsumerCost = min, MaxConsumerCost = max } };
    }

    private Tool Sweep(string study, params string[] more) =>
        Tool.Succeed(["sweep", scratch.Write("study.yaml", study), "--out", Out, .. more]);
}
