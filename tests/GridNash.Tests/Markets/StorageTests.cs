using System.Globalization;
using GridNash.Formats;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Tests.Cli;
using GridNash.Tests.Readers;

namespace GridNash.Tests.Markets;

public class StorageTests
{
    // The zonal market charges the battery at night, through a line that cannot carry it. No unit stands behind that line.
    private const string BehindALine = """
        format: 1
        network:
          nodes: [{id: a}, {id: b}]
          lines: [{id: k, from: a, to: b, reactance: 0.1, limit: 50}]
        units: [{id: cheap, node: a, capacity: 65, cost: 10}, {id: dear, node: a, capacity: 100, cost: 60}]
        firms: {}
        storage: [{id: battery, node: b, capacity: 20, energy: 100}]
        series: {demand: {a: [0, 60], b: [40, 45]}}
        horizon: 2
        price_cap: 500
        designs:
          zonal: {day_ahead: atc, real_time: cost-based}
          least: {day_ahead: atc, real_time: cost-based, redispatch: {penalty: inf}}
          foreseen: {day_ahead: atc, real_time: nodal, competition: large-game}
          nodal: {day_ahead: nodal}
        """;

    [Theory]
    [InlineData("scigrid-de", false)]
    [InlineData("scigrid-de.nc", true)]
    public void GermanDay_HasTheExpectedCosts(string grid, bool cyclic)
    {
        double[] expected = [.. File.ReadLines(TestFiles.InRepository("tests/GridNash.Tests/Expected/scigrid-de-storage.csv"))
            .Single(row => row.Contains(cyclic ? "true" : "false"))
                .Split(',')[2..].Select(cost => double.Parse(cost, CultureInfo.InvariantCulture))];
        var study = StudyFile.Load(TestFiles.Data($"pypsa/{grid}"), 0, 24).Study;
        study = study with
        {
            Market = study.Market with { Storage = [.. study.Market.Storage.Select(store => store with { Cyclic = cyclic })] },
            Designs = [new Design("zone") { DayAhead = RuleNames.Atc }],
        };

        Close.Equal(expected, [study.ClearHours(0, 23).ProductionCost, study.ClearHours(0, 23, "zone").ProductionCost], 0.02);
    }

    [Theory]
    [InlineData("zonal")]
    [InlineData("least")]
    [InlineData("foreseen")]
    public void RealTime_TurnsStorageBeforeItSheds_AndThatSavesNothing(string design)
    {
        var play = StudyFile.Parse(BehindALine).Study.Solve(design).Answer;

        Close.Equal(
            [20, 10, 0, 600], [play.Storage["battery"].ChargeMw, play.StorageTurnedMw.Value, play.ShedMw, play.ProductionCost], 1e-3);
    }

    [Fact]
    public void EachDesign_HasItsOwnSchedule() =>
        Assert.Equal(10, StudyFile.Parse(BehindALine).Study.Compare().Designs["nodal"].Answer.Storage["battery"].ChargeMw, 1e-6);

    [Fact]
    public void OneHourWithOtherSchedules_IsSaidToRankNothing()
    {
        using var folder = new ScratchFolder();

        Assert.Contains(
            "This hour alone does not rank the designs: their storage delivers up to 10.0 MW more or less",
            Tool.Succeed("compare", folder.Write("s.yaml", BehindALine)).Prose);
    }

    [Fact]
    public void StorageThatIsFreeToMove_SetsThePrice()
    {
        // With the line full, the next MW at b comes from charging less, and is missed in the dear hour.
        var prices = StudyFile.Parse(BehindALine).Study.Clear().Nodes;

        Close.Equal([10, 60], [prices["a"].Price, prices["b"].Price], 1e-5);
    }

    [Fact]
    public void EqualSchedules_KeepEnergyInStore_FirstIdFirst()
    {
        var result = Sample.Parse("""
            network: {nodes: [{id: a}]}
            units: [{id: gas, node: a, capacity: 100, cost: 50}]
            storage: [{id: y, node: a, capacity: 10, energy: 10, initial: 10}, {id: x, node: a, capacity: 10, energy: 10, initial: 10}]
            series: {demand: {a: [10, 10, 10]}}
            horizon: 3
            """).ClearHours(0, 2);

        Close.Equal([0, 0, 0, 10, 10, 0], result.Hours.SelectMany(hour => "xy".Select(id => hour.Storage[$"{id}"].DischargeMw)));
    }

    [Fact]
    public void BlockThatCannotClear_NamesAnHour() => Assert.Contains("In hour 1", Assert.Throws<CannotClearException>(() =>
        StudyFile.Parse(BehindALine.With("price_cap: 500", "").With("[40, 45]", "[40, 65]")).Study.ClearHours(0, 1)).Message);

    [Fact]
    public void WithoutAHorizon_StorageIsLeftOutWithAWarning()
    {
        var file = StudyFile.Parse(BehindALine.With("horizon: 2", "hour: 0"));

        Assert.Empty(file.Study.Market.Storage);
        Reading.AssertOnlyWarning("study.yaml:7: Storage is left out for want of a horizon", file);
    }

    [Theory]
    [InlineData("energy: 100", "energy: 100, initial: 101", ":7: Storage unit 'battery': initial is 101 MWh")]
    [InlineData("energy: 100", "energy: 100, charge_efficiency: 90", ":7: Storage unit 'battery': charge_efficiency is 90")]
    [InlineData("id: battery", "id: cheap", ":7: Storage unit 'cheap': the id is used twice")]
    [InlineData("horizon: 2", "horizon: 0", ":9: horizon is 0")]
    [InlineData("{demand:", "{inflow: {battery: [1, -1]}, demand:", ":8: The inflow of battery is -1")]
    [InlineData("series: {demand: {a: [0, 60], b: [40, 45]}}", "", ":7: Storage is scheduled over series, and there are none")]
    public void Mistake_IsLocated(string old, string replacement, string message) =>
        Assert.Contains(message, Reading.Refusal(() => StudyFile.Parse(BehindALine.With(old, replacement))));

    [Fact]
    public void ClearHours_SumsAndShowsStorage()
    {
        using var folder = new ScratchFolder();
        var run = Tool.Succeed("clear", "storage", "--hours", "0..5", "--json", "--out", folder.Path, "--html", folder.PathOf("page.html"));

        double sum = run.Json["hours"].AsArray().Sum(hour => 4 * (double)hour["productionCost"]);
        Close.Equal([58_020, 58_020], [(double)run.Json["productionCost"], sum], 1e-3);
        Assert.StartsWith("4,battery,0,30,", File.ReadAllLines(folder.PathOf("storage.csv"))[5]);
        Assert.Contains("Storage over time", File.ReadAllText(folder.PathOf("page.html")));
    }

    [Theory]
    [InlineData("--bids range")]
    [InlineData("--method search")]
    [InlineData("--method milp")]
    [InlineData("--equilibria mixed --bounds")]
    public void EveryMethod_TakesStorage_AndVerifies(string flags)
    {
        using var folder = new ScratchFolder();
        Tool.Succeed(
            ["compare", "storage", "--hour", "1", "--out", folder.Path, "--html", folder.PathOf("page.html"), .. flags.Split(' ')]);

        Assert.Contains("\"battery\"", File.ReadAllText(folder.PathOf("result.json")));
        Assert.Equal(0, Tool.Run("verify", "storage", folder.PathOf("result.json"), "--hour", "1").Code);
        Assert.Equal(1, Tool.Run("verify", "storage", folder.PathOf("result.json"), "--hour", "1", "--horizon", "1").Code);
    }
}
