using GridNash.Formats;
using GridNash.Formats.SweepFolders;
using GridNash.Games;
using GridNash.Studies;
using GridNash.Sweeps;
using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

public sealed class SummaryTests : IDisposable
{
    // Paid as bid, two firms that cannot both sell out undercut each other in Edgeworth's cycle. At 200 MW they can, and 300 is too much.
    private const string Cycle = """
        format: 1
        network: {nodes: [{id: n, demand: 100}]}
        units: [{id: a, node: n, capacity: 100, cost: 10}, {id: b, node: n, capacity: 100, cost: 10}]
        bids: {day_ahead: [1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2]}
        series: {demand: {n: [200, 150, 300]}}
        designs: {uniform: {day_ahead: nodal}, as-bid: {day_ahead: nodal, pricing: pay-as-bid}}
        """;

    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Rows_AreInOrder_AndAgreeWithSolvingEachStudyAlone()
    {
        Sweep(SixNode(Small));

        var rows = Csv(Out);
        string[] designs = [.. Sample.Named("six-node").Designs.Select(design => design.Name)];
        Assert.Equal(
            from factor in (string[])["0.8", "1", "2"]
            from mw in (string[])["300", "405"]
            from design in designs
            select (factor, mw, design),
            rows.Select(row => (row["demand_factor"], row["transfer_capacity"], row["design"])));
        foreach (var row in rows.Where(row => row["demand_factor"] != "2"))
        {
            string text = SixNode("").Replace("demand: 300", $"demand: {300 * row.Number("demand_factor")}", StringComparison.Ordinal)
                .Replace("limit: 405", $"limit: {row["transfer_capacity"]}", StringComparison.Ordinal);
            var alone = StudyFile.Parse(text).Study.Solve(row["design"]);
            Assert.Equal(("equilibrium", "true", ""), (row["status"], row["complete"], row["reason"]));
            Assert.Equal(
                [alone.EquilibriumProfiles, alone.Truthful.ProductionCost, alone.ProductionCost.Min, alone.Worst.ProductionCost,
                    alone.Worst.LoadPayments, alone.Worst.OperatorNetExpense, alone.Worst.RedispatchMw, alone.Worst.TotalProfit],
                ((string[])["equilibrium_profiles", "truthful_cost", "min_production_cost", "production_cost",
                    "load_payments", "operator_net_expense", "redispatch_mwh", "total_profit"]).Select(column => row.Number(column)));
        }

        // The published case.
        var atc = rows.Single(row => row["cell"] == "3" && row["design"] == "atc");
        Assert.Equal(15_667, atc.Number("production_cost"), 6);
        Assert.Equal(177.5, atc.Number("inc_dec_mwh"), 6);
    }

    [Fact]
    public void Totals_AreTheSumsOfTheRows()
    {
        var json = Sweep(SixNode("series: {demand_factor: [0.7, 1, 2, 0.9]}\nsweep: {transfer_capacity: [300, 405]}"), "--json").Json;

        var (rows, totals) = (Csv(Out), Csv(Out, SweepFolder.Totals));
        string[] figures =
            [.. rows[0].Keys.SkipWhile(key => key != "truthful_cost").Where(key => rows[0][key] != "")
                .Except(["length_hours", "summed", "weight_hours"])];
        Assert.Equal((10, 38), (totals.Count, figures.Length));
        foreach (var total in totals)
        {
            var summed = rows.FindAll(row =>
                row["design"] == total["design"] && row["transfer_capacity"] == total["transfer_capacity"] && row["hour"] != "2");
            Assert.Equal(("4", "3", "1"), (total["cells"], total["summed_cells"], total["cannot_clear_cells"]));
            Assert.All(figures, figure => Assert.Equal(summed.Sum(row => row.Number(figure)), total.Number(figure)));
        }

        var atc = rows.FindAll(row => row["design"] == "atc" && row["hour"] != "2");
        Assert.Equal(atc.Sum(row => row.Number("production_cost")) / 2, (double)json["designs"]["atc"]["sum"]["productionCost"]);
        Assert.Equal(
            atc.OrderByDescending(
                row => (Math.Round(row.Number("inc_dec_mwh") + row.Number("withheld_mwh"), 3), row.Number("gain_over_truthful")))
                .Take(5).Select(row => row["cell"]),
            json["heaviestGaming"]["atc"].AsArray().Select(gaming => $"{gaming["cell"]}"));
    }

    [Fact]
    public void CellsWithoutFigures_HaveReasons_AndTheTotalsOwnUpToThem()
    {
        var run = Sweep(Cycle);

        var rows = Csv(Out);
        Assert.Equal(
            ["equilibrium", "equilibrium", "equilibrium", "no-equilibrium", "cannot-clear", "cannot-clear"],
            rows.Select(row => row["status"]));
        Assert.Equal(
            ("", "1500", "There is no pure equilibrium. Try --equilibria mixed."),
            (rows[3]["production_cost"], rows[3]["truthful_cost"], rows[3]["reason"]));
        Assert.True(rows[3].Number("regret") > 0);
        Assert.Contains("100 MW short", rows[4]["reason"]);
        Assert.Contains("Under as-bid, the totals leave out 2 of 3 hours: 1 with no pure equilibrium and 1 that cannot clear.", run.Prose);
        Assert.Contains("Over the 1 hour in which every design has an equilibrium, production cost is the same", run.Prose);
        Assert.Equal(
            [("2000", "2000"), ("2000", "2000")],
            Csv(Out, SweepFolder.Totals).Select(total => (total["production_cost"], total["common_production_cost"])));
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void FaultOfTwoValuesTogether_RefusesOnlyThatDesignInThatCell()
    {
        Sweep(SixNode("sweep: {designs: {atc: {transfer_share: [0.5, 0.9], transfer_factor: [1, 2]}}}"));

        var refused = Assert.Single(Csv(Out), row => row["status"] == "refused");
        Assert.Equal(("3", "atc"), (refused["cell"], refused["design"]));
        Assert.Contains("share is 1.8", refused["reason"]);
    }

    [Fact]
    public void Results_ThatAreNotPlainEquilibria_SaySo()
    {
        var study = Sample.Named("six-node");
        var (found, design) = (study.Solve("atc"), study.Designs.Single(design => design.Name == "atc"));
        SweepRow[] rows =
        [
            CellSolver.Summarise(found with { Approximate = true }, design),
            CellSolver.Summarise(found with { Complete = false }, design),
            CellSolver.Summarise(found, design with { RealTime = null }),
            CellSolver.Summarise(found with { Worst = null, Complete = false, StoppedAtLimit = true }, design),
            CellSolver.Summarise(found with { Worst = null, UndeterminedProfiles = 2 }, design),
        ];
        var totals = new DesignTotals();
        Array.ForEach(rows, row => totals.Add(row, compared: true));

        Assert.All(rows, row => Assert.NotNull(row.Reason));
        Assert.Equal([RowStatus.Undetermined, RowStatus.NotFound], totals.LeftOut.Keys);
        Assert.Equal(
            [3, 1, 1, 1, 1],
            [totals.SummedCells, totals.ApproximateCells, totals.IncompleteCells, totals.OverloadedCells, totals.StoppedCells]);
    }

    [Fact]
    public void Names_StayText_InTablesAndOnThePage()
    {
        string page = scratch.PathOf("sweep.html");

        var run = Sweep(
            SixNode("""
                series: {demand_factor: [0.9, 1, 2]}
                sweep: {transfer_capacity: [300, 405], firms: {"=1+1": study, "<b>\e[2J": {big: [u1, u2]}}}
                """),
            "--html",
            page);

        string html = File.ReadAllText(page);
        Assert.Equal("'=1+1", Csv(Out)[0]["firms"]);
        Assert.DoesNotContain('\e', run.Output);
        Assert.DoesNotContain("<b>", html);
        Assert.DoesNotContain("NaN", html);
        Assert.All(
            ["Production cost by transfer_capacity", "Production cost by firms", "Inc-dec MWh by hour"],
            title => Assert.Contains($"<h3>{title}</h3>\n<svg", html));
    }

    [Fact]
    public void Page_WhereACaseHasNoFigures_DrawsNoNumberForIt()
    {
        Sweep(
            SixNode("sweep: {lines: {k1: {limit: [70]}}, units: {u1: {capacity: [0, 500, none]}}}"),
            "--html",
            scratch.PathOf("sweep.html"));

        string html = File.ReadAllText(scratch.PathOf("sweep.html"));
        Assert.Contains("Production cost by units.u1.capacity", html);
        Assert.DoesNotContain("NaN", html);
    }

    [Fact]
    public void Result_OfManyCases_KeepsABoundedNumber()
    {
        var plan = Plan(SixNode("sweep: {price_cap: {from: 1, to: 1500, step: 1}}"));
        var row =
            new SweepRow(RowStatus.Equilibrium) { TruthfulCost = 1, Figures = new HourlyFigures { ProductionCost = 2, IncDecMwh = 1 } };
        int ended = 0;
        var cells = Enumerable.Range(0, 1500).Select(cell => new SweepCell(cell, [row, row, row, row, row]));

        var result = SweepResult.Of("", plan, new ComparedHours(plan, cells), cells, _ => ended++);

        Assert.Equal((1500, SweepResult.CasesKept, 2), (ended, result.ByCase.Count, result.Designs["atc"].Sum.ProductionCost));
        Assert.Equal([0, 1, 2, 3, 4], result.HeaviestGaming["atc"].Select(gaming => gaming.Cell));
    }

    [Fact]
    public void TimeLeft_FollowsThePaceSinceTheFirstPart()
    {
        var clock = new SetClock { Seconds = 500 };
        var pace = new TimeLeftEstimator(clock);

        Assert.Null(pace.Left(10, 100));
        clock.Seconds += 60;
        Assert.Equal("8 min", TimeLeftEstimator.InWords(pace.Left(20, 100).Value));
    }

    [Fact]
    public void Progress_CountsEveryCellOnce()
    {
        List<WorkProgress> reports = [];
        using var folder = SweepFolder.Open(Out, Plan(SixNode(Small)));

        new Backlog(folder, new SolveOptions { Progress = new Listener(reports.Add) }, default).SolveHere(2, default);

        Assert.Equal([1, 2, 3, 4, 5, 6], reports.Select(report => report.Done));
        Assert.Contains(" left", reports[1].Task);
    }

    private Tool Sweep(string study, params string[] more) =>
        Tool.Succeed(["sweep", scratch.Write("study.yaml", study), "--out", Out, .. more]);

    private sealed class SetClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }

    private sealed class Listener(Action<WorkProgress> hear) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => hear(value);
    }
}
