using GridNash.Formats;
using GridNash.Formats.SweepFolders;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

public sealed class SweptStorageTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    private string Page => scratch.PathOf("page.html");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Rows_HoldTheScheduleOfEachHourSolvedAlone_AndTotalsItsEnergy()
    {
        var run = Sweep(Examples.Text("storage"), "--html", Page, "--equilibria", "mixed");
        var rows = Csv(Out);

        foreach (var row in rows.Where(row => row["design"] != "cost-based"))
        {
            var options = new SolveOptions { Equilibria = EquilibriumKind.Mixed };
            var play = StudyFile.Load("storage", (int)row.Number("hour")).Study.Solve(row["design"], options).Answer;
            var battery = play.Storage["battery"];
            Close.Equal(
                [4 * battery.ChargeMw, 4 * battery.DischargeMw, 4 * play.StorageTurnedMw.Value, battery.LevelMwh],
                ((string[])["charged_mwh", "discharged_mwh", "turned_mwh", "stored_mwh"]).Select(column => row.Number(column)));
        }

        // The battery is cyclic, and keeps 90% of what it draws.
        Assert.All(Csv(Out, SweepFolder.Totals), total =>
            Assert.Equal(0.9 * total.Number("charged_mwh"), total.Number("discharged_mwh"), 1e-6));
        Assert.Contains(rows, row => row.Number("stored_mwh") > 100);
        Assert.Contains("Storage over 6 periods (24 hours)", run.Output);
        Assert.Contains("<h3>Stored energy by period</h3>\n<svg", File.ReadAllText(Page));
    }

    [Fact]
    public void ExtraPayoff_SaysThatItsBenchmarkKeepsTheSchedule()
    {
        const string Benchmark = "On top of what nodal pricing would pay with the same schedule of storage";
        string text = Examples.Text("anticipation")
            + "\nstorage: [{id: s, node: south, capacity: 10, energy: 10}]\nseries: {demand_factor: [0.99, 1]}\nhorizon: 2";

        Assert.Contains(Benchmark, Sweep(text).Output.ReplaceLineEndings(" "));
        Assert.Contains(Benchmark, Tool.Succeed("compare", scratch.PathOf("study.yaml")).Output.ReplaceLineEndings(" "));
    }

    [Theory]
    [InlineData("cyclic: true")]
    [InlineData("initial: 150, inflow: 5")]
    public void Blocks_ResumeAndShardToTheSameBytes(string start)
    {
        string text = Examples.Text("storage").Replace("cyclic: true", start, StringComparison.Ordinal)
            + "\nsweep: {line_factor: [1, 0.9]}";
        Sweep(text, "--horizon", "2", "--threads", "1");
        string sliced = scratch.PathOf("sliced");
        string[] again = ["sweep", scratch.PathOf("study.yaml"), "--out", sliced, "--horizon", "2", "--threads", "5"];

        // Each shard begins in the middle of a later block, without the ones before it.
        foreach (string shard in (string[])["6/7", "4/7"])
            Tool.Succeed([.. again, "--shard", shard]);
        Assert.Contains("Resuming: 3 of 12 cells", Tool.Succeed(again).Error);
        AssertSameBytes(Out, sliced);

        File.Delete(PartFiles(sliced)[^1]);
        Tool.Succeed(again);
        AssertSameBytes(Out, sliced);
        Assert.Contains(Csv(Out), row => row["hour"] is "4" or "5" && row["discharged_mwh"] != "" && row.Number("discharged_mwh") > 1);
        Assert.Contains("made from another study", Tool.Run("sweep", scratch.PathOf("study.yaml"), "--out", Out).Error);
    }

    [Fact]
    public void Sample_KeepsTheScheduleOfTheWholeSeries()
    {
        Sweep(Examples.Text("storage"));
        Tool.Succeed("sweep", "storage", "--out", scratch.PathOf("sample"), "--sample", "3");

        Assert.Subset(Csv(Out).Select(Figures).ToHashSet(), Csv(scratch.PathOf("sample")).Select(Figures).ToHashSet());

        static string Figures(Dictionary<string, string> row) =>
            $"{row["hour"]} {row["design"]} {row["stored_mwh"]} {row["production_cost"]}";
    }

    [Theory]
    [InlineData("all", false)]
    [InlineData("[4, 5]", false)]
    [InlineData("[0, 1, 2]", true)]
    public void PartOfABlock_IsSaidNotToRankDesigns(string hours, bool warned)
    {
        var run = Sweep($"{Examples.Text("storage")}\nsweep: {{hours: {hours}}}", "--horizon", "4", "--equilibria", "mixed");

        Assert.Equal(warned, run.Output.Contains("These totals do not rank the designs", StringComparison.Ordinal));
    }

    private Tool Sweep(string study, params string[] more) =>
        Tool.Succeed(["sweep", scratch.Write("study.yaml", study), "--out", Out, .. more]);
}
