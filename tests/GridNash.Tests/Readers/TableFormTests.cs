using System.IO.Compression;
using GridNash.Formats;
using GridNash.Markets;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>Tables as pandas and other models write them.</summary>
public class TableFormTests
{
    private const string Units = "units: [{id: w, node: n1, capacity: 200, cost: 0}, {id: v, node: n1, capacity: 50, cost: 0}]\n";

    [Theory]
    [InlineData("")]
    [InlineData("Unnamed: 0")]
    public void UnnamedFirstColumn_HoldsTheIds(string heading) => Assert.Equal(
        "gas", Load(("s.yaml", TwoNodes + "units: u.csv"), ("u.csv", $"{heading},node,cost\ngas,n1,5")).Study.Market.Units[0].Id);

    [Theory]
    [InlineData("availability", "hour,w (MW),v_kw\n0,1,1\n1,50,10000")]
    [InlineData("available_mw", "hour,w,v\n0,1,1\n1,50,10")]
    [InlineData("availability", "time,unit,value\n0,w,1\n1,w,0.25\n0,v,1\n1,v,0.2")]
    [InlineData("availability", ";timestep;plant;Output (MW)\n0;t1;w;1,5\n1;t1;v;1\n2;t2;v;10\n3;t2;w;50")]
    public void Availability_InMegawattsOrLongForm(string key, string table) => Assert.Equal(
        [0.25, 0.2],
        Load(("s.yaml", $"{TwoNodes}{Units}hour: 1\nseries: {{{key}: a.csv}}"), ("a.csv", table))
            .Study.Market.Units.Select(u => u.Availability));

    [Theory]
    [InlineData("time,unit,value\n0,w,1\n0,v,1\n1,w,1", "a.csv:4: 'v' has no row for '1'")]
    [InlineData("time,unit,value\n0,w,1\n0,w,1", "a.csv:3: 'w' has two rows for '0' (first on line 2)")]
    [InlineData("time,unit,value\n0,w,1\n0,v,x", "a.csv:3: v must be a finite number")]
    [InlineData("hour,w\n0,150", "name the series available_mw")]
    [InlineData("hour,w (MW)\n0,400", "from 0 to its capacity of 200 MW")]
    public void Fault_IsLocated(string table, string message) =>
        Assert.Contains(message, Refusal(() => Load(("s.yaml", $"{TwoNodes}{Units}series: {{availability: a.csv}}"), ("a.csv", table))));

    [Fact]
    public void Path_MayLeadIntoAnArchive()
    {
        using var folder = new ScratchFolder();
        folder.Write("data/in/u.csv", "id,node,cost\ngas,n1,5");
        folder.Write("data/tiny.m", Case);
        ZipFile.CreateFromDirectory(folder.PathOf("data"), folder.PathOf("d.zip"));
        StudyFile Parse(string table) => StudyFile.Parse($"{TwoNodes}units: {table}", folder: folder.Path);

        Assert.Equal("gas", Assert.Single(Parse("d.zip/in/u.csv").Study.Market.Units).Id);
        Assert.Equal(3, StudyFile.Load(folder.PathOf("d.zip/tiny.m")).Study.Market.Network.Nodes.Count);
        Assert.Contains("is an archive. Name a file in it", Refusal(() => Parse("d.zip")));
        Assert.Contains("There is no file", Refusal(() => Parse("d.zip/u.csv")));
    }

    [Fact]
    public void LargestOwners_GoByLetters() => Assert.Equal(
        ["a: u2 u3", "b: u1"],
        Load(
            ("s.yaml", TwoNodes + "units: u.csv\nfirms: {column: owner, where: {zone: north}, largest: 2}"),
            ("u.csv", "id,node,cost,capacity,owner\nu1,n1,1,50,X\nu2,n1,1,30,Y\nu3,n1,1,30,Y\nu4,n1,1,9,Z\nu5,n2,1,99,Z"))
        .Study.Market.Firms.Select(firm => $"{firm.Id}: {string.Join(' ', firm.Units)}"));

    [Fact]
    public void Units_HaveTheCoordinatesOfTheirNodes_WithoutAZonesKey() => Assert.Equal(
        ["w"],
        Assert.Single(StudyFile.Parse("""
            format: 1
            network:
              nodes: [{id: n1, x: 9, y: 54}, {id: n2, x: 9, y: 48, demand: 10}]
              lines: [{id: k1, from: n1, to: n2, reactance: 0.1}]
            units: [{id: w, node: n1, capacity: 20, cost: 1}, {id: v, node: n2, capacity: 20, cost: 2}]
            firms: {coast: {y: {from: 51}}}
            """).Study.Market.Firms).Units);

    [Fact]
    public void InterfacesByShare_CoverEveryBorder() => Assert.Equal(
        new ZoneInterface("north", "south") { Share = 0.7 },
        Assert.Single(StudyFile.Parse($"{TwoNodes}{Units}designs: {{z: {{day_ahead: atc, interfaces: {{share: 70%}}}}}}")
            .Study.Designs[0].Interfaces));
}
