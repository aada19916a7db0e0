using System.Globalization;
using GridNash.Formats;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests.Readers;

/// <summary>Public grids against the costs that MATPOWER and PyPSA find for them.</summary>
public class PublicGridTests
{
    private static readonly string[] Refused = ["case16ci.m", "case4gs.m", "case533mt_hi.m"];

    public static TheoryData<string, double> GridCosts =>
        [.. Rows("grid-costs.csv").Select(row => (row[0]["data/".Length..], Number(row[1])))];

    public static TheoryData<int, double, double> GermanCosts =>
        [.. Rows("scigrid-de-costs.csv").Select(row => ((int)Number(row[0]), Number(row[1]), Number(row[2])))];

    [Theory]
    [MemberData(nameof(GridCosts))]
    public void Matpower_Cost(string file, double cost) =>
        Assert.Equal(cost, StudyFile.Load(TestFiles.Data(file)).Study.Clear().ProductionCost, 1e-6 * cost);

    [Theory]
    [MemberData(nameof(GermanCosts))]
    public void Pypsa_Cost(int hour, double nodal, double singleZone)
    {
        var study = StudyFile.Load(TestFiles.Data("pypsa/scigrid-de"), hour).Study;
        Assert.Equal(nodal, study.Clear().ProductionCost, 1e-6 * nodal);
        study = study with { Designs = [new Design("one-zone") { DayAhead = "atc" }] };
        Assert.Equal(singleZone, study.Clear("one-zone").ProductionCost, 1e-6 * singleZone);
    }

    [Fact]
    public void Matpower_EveryOtherCaseMeetsItsDemand()
    {
        var known = Rows("grid-costs.csv").Select(row => Path.GetFileName(row[0])).Concat(Refused);
        string[] others = [.. Directory.GetFiles(
            TestFiles.Data("."), "*.m", SearchOption.AllDirectories).ExceptBy(known, Path.GetFileName)];
        Assert.NotEmpty(others);
        foreach (var study in others.Select(file => StudyFile.Load(file).Study))
            Assert.Equal(study.Market.Network.Nodes.Sum(node => node.Demand), study.Clear().Units.Values.Sum(unit => unit.Mw), 1e-4);
    }

    [Theory]
    [InlineData("case4gs.m")]
    [InlineData("case533mt_hi.m")]
    public void Matpower_NoCosts(string name)
    {
        string file = TestFiles.Data($"matpower/{name}");
        Assert.Contains("has no costs", Reading.Refusal(() => StudyFile.Load(file)));
    }

    [Fact]
    public void Matpower_IslandShortOfSupply()
    {
        var study = StudyFile.Load(TestFiles.Data("matpower/case16ci.m")).Study;

        // One of its three feeders has 15.1 MW of load and a source of 10 MW.
        Assert.Equal(5.1, Assert.Throws<CannotClearException>(() => study.Clear()).ShortfallMw, 1e-6);
    }

    private static IEnumerable<string[]> Rows(string name) =>
        File.ReadLines(TestFiles.InRepository($"tests/GridNash.Tests/Expected/{name}")).Skip(1).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
