using System.Buffers.Binary;
using System.IO.Compression;
using ClosedXML.Excel;
using GridNash.Formats;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Tests.Readers;

public sealed class PomatoTests : IDisposable
{
    public static readonly Dictionary<string, string> Tables = new()
    {
        ["nodes"] = ",zone,lat,lon\nn1,A,54,9\nn2,B,48,11",
        ["lines"] = ",node_i,node_j,x_pu,capacity\nl1,n1,n2,0.001,60",
        ["dclines"] = "index,node_i,node_j,capacity\ndc1,n1,n2,10",
        ["plants"] = """
            ,node,g_max,mc_el,plant_type,company,eta,storage_capacity,d_max
            wind,n1,100,1,wind onshore,,1,,0
            gas,n2,100,50,conventional,Flame,0.5,,0
            lake,n2,10,7,hydro_res,,1,500,0
            pump,n2,20,10,hydro_psp,,0.75,80,15
            """,
        ["demand_el"] = "timestep,utc_timestamp,n2\nt0001,2019-01-01 00:00:00,80\nt0002,2019-01-01 01:00:00,90",
        ["availability"] = ",timestep,plant,availability\n0,t0002,wind,0.25\n1,t0001,wind,0.5",
        ["inflows"] = "timestep,lake\nt0001,2\nt0002,3",
        ["ntc"] = ",zone_i,zone_j,ntc\n0,B,A,30\n1,A,B,45",
    };

    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData("set")]
    [InlineData("set.zip")]
    [InlineData("set.xlsx")]
    [InlineData("nested.data")]
    public void EveryContainer_GivesTheSameMarket(string name)
    {
        var file = StudyFile.Parse(
            $$"""
            format: 1
            network: {{Path.GetFileName(Write(name))}}
            firms: {column: owner}
            horizon: 2
            hour: 1
            designs: {zonal: {day_ahead: atc, interfaces: grid} }
            """,
            folder: folder.Path);

        var market = file.Study.Market;
        Assert.Equal(new Node("n2") { Zone = "B", Demand = 90, X = 11, Y = 48 }, market.Network.Nodes[1]);
        Assert.Equal(new Line("l1", "n1", "n2", 0.1) { Limit = 60 }, Assert.Single(market.Network.Lines));
        Assert.Equal(new Link("dc1", "n1", "n2", -10, 10), Assert.Single(market.Network.Links));
        Assert.Equal([("wind", 0.25), ("gas", 1.0)], market.Units.Select(unit => (unit.Id, unit.Availability)));
        Assert.Equal([(0, 1, 3), (15, 0.75, 0)], market.Storage.Select(s => (s.ChargeCapacity.Value, s.ChargeEfficiency, s.Inflow)));
        Assert.Equal("Flame", Assert.Single(market.Firms).Id);
        Assert.Equal(new ZoneInterface("A", "B") { Limit = 45, ReverseLimit = 30 }, Assert.Single(file.Study.Designs[0].Interfaces));
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void DayAheadSeries_AreTakenAndNamed()
    {
        var file = StudyFile.Load(
            Write("set", ("demand_el_da", "timestep,n2\nt0001,70\nt0002,75"), ("net_export", "timestep,n2\nt0001,5\nt0002,0")), 0, 2);

        Assert.Equal(65, file.Study.Market.Network.Nodes[1].Demand);
        Reading.AssertOnlyWarning("The day-ahead series were read, and the real-time ones left out: demand_el", file);
    }

    [Theory]
    [InlineData("availability", ",timestep,plant,availability")]
    [InlineData("demand_el", "timestep,utc_timestamp\nt0001,2019-01-01 00:00:00\nt0002,2019-01-01 01:00:00")]
    public void TableWithoutASeries_IsNamed(string table, string text) =>
        Reading.AssertOnlyWarning($"These tables give no series: {table}", StudyFile.Load(Write("set", (table, text)), 0, 2));

    [Theory]
    [InlineData("lines", ",node_i,node_j,capacity\nl1,n1,n2,60", "lines.csv:1: The table has no column x_pu or b")]
    [InlineData("inflows", "timestep,lake\nt0001,2", "inflows.csv: There is no row for the timestep 't0002'")]
    [InlineData("availability", ",timestep,plant,availability\n0,t0002,wind,25\n1,t0001,wind,0.5", "availability.csv:2: The availability")]
    public void Fault_IsLocated(string table, string text, string message) =>
        Assert.Contains(message, Reading.Refusal(() => StudyFile.Load(Write("set.zip", (table, text)), 0, 2)));

    [Fact]
    public void GermanArchive_IsThePlainTables_PlusItsStorage()
    {
        var (plain, zip) = (Sample.Hour("de2020", 42).Market, TestFiles.Data("pomato/DE_2020.zip"));
        var (free, stored) = (StudyFile.Load(zip, 42).Study.Market, StudyFile.Load(zip, 42, 24).Study.Market);

        Assert.Equal(plain.Network.Nodes.Select(node => (node.Id, node.Zone)),
            free.Network.Nodes.Select(node => (node.Id, node.Zone)));
        Close.Equal(plain.Network.Nodes.Select(node => node.Demand), free.Network.Nodes.Select(node => node.Demand), 1e-4);
        Close.Equal(plain.Network.Lines.Select(line => line.Reactance), free.Network.Lines.Select(line => line.Reactance), 1e-12);
        Assert.Equal(plain.Network.Links, free.Network.Links);
        Assert.Equal(plain.Units.Select(unit => (unit.Id, unit.Node)), free.Units.Select(unit => (unit.Id, unit.Node)));
        Close.Equal(
            plain.Units.Select(unit => unit.Availability + unit.Cost), free.Units.Select(unit => unit.Availability + unit.Cost), 1e-5);
        Assert.Equal(
            (397, 25_093), (stored.Storage.Count, Math.Round(stored.Storage.Where(s => s.ChargeEfficiency < 1).Sum(s => s.Capacity))));
    }

    [Fact]
    public Task DamagedArchive_LoadsOrIsRefused() => Damage.AssertLoadsOrIsRefused(Write("set.zip"), 300);

    [Fact]
    public void EntryPastTheLimit_IsNotUnpacked()
    {
        byte[] bytes = File.ReadAllBytes(Write("set.zip"));
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24), 1 << 30);
        File.WriteAllBytes(folder.PathOf("set.zip"), bytes);

        Assert.Contains("nodes.csv: The file is larger than the limit", Reading.Refusal(() => StudyFile.Load(folder.PathOf("set.zip"))));
    }

    public void Dispose() => folder.Dispose();

    private string Write(string name, params (string Table, string Text)[] changes)
    {
        var tables = new Dictionary<string, string>(Tables);
        Array.ForEach(changes, change => tables[change.Table] = change.Text);
        using var zip = name is "set.zip" or "nested.data" ? ZipFile.Open(folder.PathOf(name), ZipArchiveMode.Create) : null;
        using var book = new XLWorkbook();
        foreach (var (table, text) in tables)
        {
            folder.Write($"set/{table}.csv", text);
            zip?.CreateEntryFromFile(folder.PathOf($"set/{table}.csv"), $"{(name == "set.zip" ? "" : "inner/")}{table}.csv");
            if (name == "set.xlsx")
                book.AddWorksheet(table).Cell(1, 1).InsertData(text.Split('\n').Select(row => row.Split(',')).ToList());
        }

        if (name == "set.xlsx")
            book.SaveAs(folder.PathOf(name));
        return folder.PathOf(name);
    }
}
