using System.Text.RegularExpressions;
using GridNash.Formats;
using GridNash.Formats.SweepFolders;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Sweeps;
using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

/// <summary>Who games, where and when.</summary>
public sealed class BreakdownTests : IDisposable
{
    // Hour 2 cannot clear.
    private const string Corridor = """
        format: 1
        network:
          nodes: [{id: n, zone: N}, {id: s, zone: N}, {id: far, zone: F, demand: 5}]
          lines: [{id: tie, from: n, to: s, reactance: 0.1, limit: 20}, {id: spur, from: s, to: far, reactance: 0.1, limit: 90}]
        units:
          - {id: wind, node: n, capacity: 15, cost: 1}
          - {id: coal, node: n, capacity: 50, cost: 30}
          - {id: gas, node: s, capacity: 200, cost: 28}
          - {id: idle, node: far, capacity: 10, cost: 900}
        firms: {"=coalco": [coal], "<b>gasco": [gas]}
        bids: {day_ahead: [0.8, 1, 2], up: [1, 3], down: [0.5, 1]}
        series: {demand: {s: [50, 30, 900, 70]}, period_hours: [0.5, 3, 1, 2]}
        designs:
          zonal: {day_ahead: atc, real_time: pay-as-bid, interfaces: [{from: N, to: F, limit: 90}]}
          nodal: {day_ahead: nodal}
        """;

    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    private string Page => scratch.PathOf("page.html");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Totals_AreThoseOfEachHourSolvedAlone_WeighedByItsLength()
    {
        var json = Sweep(Corridor, "--json", "--equilibria", "mixed").Json["byCase"][0]["breakdown"]["zonal"];
        var hours = new[] { (Hour: 0, Length: 0.5), (Hour: 1, Length: 3), (Hour: 3, Length: 2) }.Select(one => (
            one.Length,
            Play: StudyFile.Load(scratch.PathOf("study.yaml"), one.Hour).Study
                .Solve("zonal", new SolveOptions { Equilibria = EquilibriumKind.Mixed }).Answer)).ToList();

        Assert.True(Sum(play => play.Units.Values.Sum(unit => unit.OversoldMw + unit.WithheldMw)) > 1);
        foreach (var (firm, shown, plant) in new[] { ("=coalco", "'=coalco", "coal"), ("<b>gasco", "<b>gasco", "gas") })
        {
            Check(SweepFolder.ByFirm, "firm", shown, "profit", play => play.Firms[firm].Profit);
            Check(SweepFolder.ByFirm, "firm", shown, "inc_dec_gain", play => play.Firms[firm].Gaming.IncDecGain);
            Check(SweepFolder.ByFirm, "firm", shown, "withholding_hours", play => play.Firms[firm].Gaming.WithheldMw > 0 ? 1 : 0);
            Check(SweepFolder.ByPlant, "firm", shown, "inc_dec_mwh", play => play.Units[plant].OversoldMw);
            Check(SweepFolder.ByPlant, "plant", plant, "withheld_mwh", play => play.Units[plant].WithheldMw);
            Check(SweepFolder.ByPlant, "plant", plant, "down_mwh", play => play.Units[plant].DownMw);
            Assert.Equal(Sum(play => play.Firms[firm].GainOverTruthful), (double)json["firms"][firm]["gainOverTruthful"], 1e-3);
        }

        Check(SweepFolder.ByLine, "line", "tie", "overload_mwh", play => play.OverloadMw);
        Check(SweepFolder.ByZone, "zone", "F", "load_payments", play => play.Zones["F"].LoadPayments);
        Check(SweepFolder.ByZone, "zone", "N", "inc_dec_mwh", play => play.Units.Values.Sum(unit => unit.OversoldMw));
        Assert.DoesNotContain(Csv(Out, SweepFolder.ByPlant), row => row["plant"] == "idle");
        Assert.DoesNotContain(PartFiles(Out), part => Regex.IsMatch(File.ReadAllText(part), "\"(idle|spur)\""));

        double Sum(Func<Outcome, double> figure) => hours.Sum(hour => hour.Length * figure(hour.Play));

        void Check(string file, string key, string id, string column, Func<Outcome, double> figure) =>
            Assert.Equal(Sum(figure), Csv(Out, file).Single(row => row["design"] == "zonal" && row[key] == id).Number(column), 1e-3);
    }

    // At twice the demand the last hour cannot clear, so the first case leaves it out too.
    [Fact]
    public void Parts_AddUpToEachCasesTotals_OverTheComparedHours()
    {
        Sweep(SixNode("series: {demand_factor: [0.6, 0.5, 1], period_hours: [2, 1, 4]}\nsweep: {demand_factor: [1, 2]}"));
        var totals = Csv(Out, SweepFolder.Totals).FindAll(total => total["production_cost"] != "");
        (string File, string Part, string Whole)[] sums =
        [
            (SweepFolder.ByFirm, "inc_dec_mwh", "inc_dec_mwh"), (SweepFolder.ByFirm, "gain_over_truthful", "gain_over_truthful"),
            (SweepFolder.ByPlant, "inc_dec_mwh", "inc_dec_mwh"), (SweepFolder.ByLine, "overload_mwh", "overload_mwh"),
            (SweepFolder.ByZone, "production_cost", "production_cost"), (SweepFolder.ByZone, "redispatch_expense", "redispatch_expense"),
        ];

        Assert.Contains(totals, total => total["unmatched_cells"] != "0");
        Assert.Contains(totals, total => total.Number("inc_dec_mwh") > 1);
        Assert.All(totals, total => Assert.All(sums, sum => Assert.Equal(
            total.Number(sum.Whole),
            Csv(Out, sum.File).Where(row => (row["case"], row["design"]) == (total["case"], total["design"]))
                .Sum(row => row.Number(sum.Part)),
            1e-3)));
    }

    [Fact]
    public void Report_NamesOnlyThoseWhoGainByGaming_AndShowsWhereAndWhen()
    {
        var run = Sweep(SixNode("series: {demand_factor: [1, 1]}"), "--html", Page);
        var (worst, html) = (Sample.Named("six-node").Solve("atc").Worst, File.ReadAllText(Page));
        string named = Regex.Match(run.Prose, "Under atc, in the worst equilibria, the inc-dec game comes to 355.0 MWh, by ([^.;]*)")
            .Groups[1].Value;

        Assert.Equal(worst.Firms.Where(firm => firm.Value.PlaysIncDec).Select(firm => firm.Key), named.Split(" and ").Order());
        Assert.Contains(worst.Firms.Values, firm => !firm.PlaysIncDec);
        Assert.DoesNotContain("Under nodal, in the worst", run.Prose);
        Assert.All(
            ["Gaming and congestion under atc", "Firms that game under atc, by hour", "Redispatch expense by design"],
            title => Assert.Contains($"<h3>{title}</h3>\n<svg", html));
        Assert.All(["Congested lines", "Zones", "The plants that game"], title => Assert.Contains($"<h3>{title} over 2 hours", html));
        Assert.DoesNotContain("Firms that game under nodal", html);
    }

    [Fact]
    public void Names_StayText_OnTheMapAndInTheTables()
    {
        Sweep(Corridor, "--html", Page, "--equilibria", "mixed");

        Assert.Contains("&lt;b&gt;gasco", File.ReadAllText(Page));
        Assert.DoesNotMatch("<b>|NaN", File.ReadAllText(Page));
    }

    [Fact]
    public void PriceTakers_OversellPlantByPlant_WithNoFirm()
    {
        var run = Sweep($"{Examples.Text("two-node-large-game")}\nseries: {{demand_factor: [1, 1]}}");
        double oversold = Sample.Named("two-node-large-game").Solve("zonal").Worst.Units.Values.Sum(unit => unit.OversoldMw);
        var plants = Csv(Out, SweepFolder.ByPlant).FindAll(row => row["design"] == "zonal");

        Assert.True(oversold > 0);
        Assert.Equal(2 * oversold, plants.Sum(row => row.Number("inc_dec_mwh")), 1e-4);
        Assert.Equal(2 * oversold, Csv(Out, SweepFolder.Totals).Single(row => row["design"] == "zonal").Number("inc_dec_mwh"), 1e-4);
        Assert.All(plants, row => Assert.Equal(("", ""), (row["firm"], row["withheld_mwh"])));
        Assert.DoesNotContain(Csv(Out, SweepFolder.ByFirm), row => row["design"] == "zonal");
        Assert.Contains("by plants that take prices", run.Prose);
    }

    [Fact]
    public void ManyFirms_ThatGainNothing_AreNotSaved()
    {
        var units = Enumerable.Range(0, Breakdown.MostFirmsWithProfit + 1).Select(u => $"{{id: u{u}, node: n, capacity: 1, cost: {u}}}");
        var plan = Plan($$$"""
            format: 1
            network: {nodes: [{id: n}]}
            units: [{{{string.Join(", ", units)}}}]
            series: {demand: {n: [90.5]}}
            designs: {nodal: {day_ahead: nodal, truthful: true}}
            """);
        var firms = new CellSolver(plan, null).Solve(0, default).Rows[0].Breakdown.Firms;

        Assert.Empty(firms.Rows);
        Assert.Null(firms["u0", FirmFigure.Profit]);
    }

    [Fact]
    public void Result_OfManyCases_KeepsBoundedDetails_WhileEveryCaseIsWritten()
    {
        var plan = Plan(SixNode("sweep: {price_cap: {from: 1, to: 100, step: 1}}"));
        var row = new SweepRow(RowStatus.Equilibrium) { TruthfulCost = 1, Figures = new(), Breakdown = new() };
        for (int plant = 0; plant < 100; plant++)
            row.Breakdown.Plants.Add($"{plant}", PlantFigure.UpMwh, 1);
        var cells = Enumerable.Range(0, 100).Select(cell => new SweepCell(cell, [row, row, row, row, row]));
        int written = 0;

        var result = SweepResult.Of("", plan, new ComparedHours(plan, cells), cells, ended => written += ended.CountDetails());

        Assert.Equal((50_000, SweepResult.DetailsKept), (written, result.ByCase.Sum(one => one.CountDetails())));
    }

    // In one zone the day-ahead market leaves the operator nothing, so the solver's own range of its expense is that of redispatch.
    [Fact]
    public void RedispatchExpense_RangesOverAllEquilibria()
    {
        // The two northern firms may both pay little for buying back, or both their cost.
        Sweep("""
            format: 1
            network: {nodes: [{id: n}, {id: s}], lines: [{id: tie, from: n, to: s, reactance: 0.1, limit: 60}]}
            units:
              - {id: a, node: n, capacity: 40, cost: 30}
              - {id: b, node: n, capacity: 40, cost: 30}
              - {id: c, node: s, capacity: 99, cost: 50}
            firms: {a: [a], b: [b]}
            bids: {down: [0.5, 1]}
            series: {demand: {s: [90, 50]}}
            designs: {market-based: {day_ahead: atc, real_time: pay-as-bid}}
            """);
        var rows = Csv(Out);

        Assert.Contains(rows, row => row.Number("max_redispatch_expense") > row.Number("min_redispatch_expense") + 1);
        foreach (string end in (string[])["min", "max"])
            Close.Equal(
                rows.Select(row => row.Number($"{end}_operator_net_expense")), rows.Select(row => row.Number($"{end}_redispatch_expense")));
    }

    [Fact]
    public void SubsidyAndContracts_AreSummed_AndShownOnlyWhereThereAreAny()
    {
        string study = Corridor.Replace("cost: 1}", "cost: 1, premium: 7}", StringComparison.Ordinal)
            + "\ncontracts: [{firm: \"=coalco\", node: n, mw: 5, strike: 70}]";
        var run = Sweep(study, "--equilibria", "mixed");
        var nodal = Csv(Out, SweepFolder.Totals)[1];

        // The wind always runs in full, for 5.5 hours.
        Close.Equal([577.5, 577.5, 577.5], ((string[])["subsidy", "min_subsidy", "max_subsidy"]).Select(column => nodal.Number(column)));
        Assert.NotEqual(0, nodal.Number("contract_profit"));
        Assert.InRange(nodal.Number("contract_profit"), nodal.Number("min_contract_profit"), nodal.Number("max_contract_profit"));
        Assert.All(["Subsidy", "Contract profit"], payment => Assert.Contains(payment, run.Output));
        Assert.DoesNotMatch(
            "Subsidy|Contract", Tool.Succeed("sweep", scratch.Write("plain.yaml", Corridor), "--out", scratch.PathOf("plain")).Output);
    }

    [Fact]
    public void Range_OfOutcomesThatAreNotAllListed_IsNotGiven()
    {
        var found = Sample.Named("six-node").Solve("atc");
        var play = new Alternative(new Dictionary<string, string>(), 0, 0, new Dictionary<string, double>());
        var several = found.Worst with { Alternatives = new Dictionary<string, IReadOnlyList<Alternative>> { ["windy"] = [play, play] } };

        Assert.NotNull(HourlyFigures.Of(found, found.Worst).MaxRedispatchExpense);
        Assert.Null(HourlyFigures.Of(found with { Outcomes = [several] }, found.Worst).MaxRedispatchExpense);
        Assert.Null(HourlyFigures.Of(found with { StoppedAtLimit = true }, found.Worst).MaxSubsidy);
    }

    private Tool Sweep(string study, params string[] more) =>
        Tool.Succeed(["sweep", scratch.Write("study.yaml", study), "--out", Out, .. more]);
}
