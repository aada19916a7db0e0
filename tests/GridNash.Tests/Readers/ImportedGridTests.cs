using GridNash.Formats;
using GridNash.Markets;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

public class ImportedGridTests
{
    private const string Fuels = "mpc.genfuel = {'coal'; 'gas'; 'gas'};";

    [Theory]
    [InlineData("zones: {a: [1, 7], b: [2]}", "a b a")]
    [InlineData("zones: {b: rest, a: 7}", "b b a")]
    [InlineData("zones: {column: zone}", "1 2 2")]
    [InlineData("zones: {high: {base_kv: {from: 220}}, low: {area: 2}}", "high high low")]
    [InlineData("zones: table.csv", "West West East", "Bus;Zone\n1.0;West\n2;west\n7;East")]
    public void Zones_Given(string section, string zones, string table = "") =>
        Assert.Equal(zones, string.Join(' ', Read(section, table).Study.Market.Network.Nodes.Select(node => node.Zone)));

    [Theory]
    [InlineData("", "")]
    [InlineData("units: [{id: new, node: 2, cost: 5}, {id: g1, up_cost: 20}]", "new=new")]
    [InlineData("firms: {column: fuel}", "coal=g1 gas=g3")]
    [InlineData("firms: {column: area, only: [2]}", "2=g3")]
    [InlineData("firms: {big: {largest: 1}, others: rest}", "big=g1 others=g3")]
    [InlineData("firms: {f: {fuel: [coal, gas], cost: {below: 30}}}", "f=g1")]
    [InlineData("firms: table.csv", "f=g3", "unit,firm\ng1,\ng3,f")]
    public void Firms_Given(string section, string firms, string table = "") =>
        Assert.Equal(
            firms, string.Join(' ', Read(section, table).Study.Market.Firms.Select(firm => $"{firm.Id}={string.Join('+', firm.Units)}")));

    [Fact]
    public void Firms_UnitOutOfServiceWarns()
    {
        var file = Read("firms: {f: [g1, g2]}\nseries: {availability: {g2: [1]}}");
        Assert.Equal(["g1"], Assert.Single(file.Study.Market.Firms).Units);
        Assert.EndsWith("out of service, and join no firm: g2.", Assert.Single(file.Warnings));
    }

    [Fact]
    public void Study_ChangesTheGrid()
    {
        const string Study = """
            format: 1
            network: {file: tiny.m, lines: [{id: l2, limit: 9}]}
            units: [{id: g1, up_cost: 20}, {id: g3, in_service: no}]
            """;
        var market = Load(("s.yaml", Study), ("tiny.m", Case)).Study.Market;
        Assert.Equal([120, 9], market.Network.Lines.Select(line => line.Limit));
        Assert.Equal([("g1", 10, 20.0)], market.Units.Select(unit => (unit.Id, unit.Cost, unit.UpCost.Value)));
    }

    [Fact]
    public void Study_GivesTheCostsThatTheCaseLacks()
    {
        var file = Load(
            ("s.yaml", "format: 1\nnetwork: tiny.m\nunits: [{id: g1, cost: 1}, {id: g3, cost: 3}]"),
            ("tiny.m", Case + "mpc.gencost = [];"));
        Assert.Equal([1, 3], file.Study.Market.Units.Select(unit => unit.Cost));
    }

    [Theory]
    [InlineData("series: {demand_factor: [1, 0.5]}", 50, 25)]
    [InlineData("series: {demand: table.csv}", 4, 50, "2,Remarks\n3,holiday\n4,")]
    [InlineData("series: {demand: table.csv}", 7, 50, ",2\n0,5\n1,7")]
    [InlineData("series: {demand: {file: table.csv, ignore: n}}", 7, 50, "n,2\n1,2\n2,7")]
    [InlineData("series: {demand: {7: [1, 2]}, demand_factor: [1, 2]}", 200, 2)]
    [InlineData("series: {zone_demand: table.csv}", 80, 9, "Year,Month,Day,Period,1,2\n2020,1,1,1,1,2\n2020,1,1,2,80,9")]
    [InlineData("zones: {all: rest}\nseries: {zone_demand: table.csv}", 20, 10, "time;All (MW)\n00:00;1,5\n01:00;30")]
    [InlineData("series: {demand_factor: {file: table.csv, columns: {factor: DE}, ignore: [FR]}}", 90, 45, "DE,FR\n1,1\n0.9,2")]
    public void Series_Demand(string section, double atBus2, double atBus7, string table = "")
    {
        var file = Read($"{section}\nhour: 1", table);
        double[] Demand(Market market) => [.. market.Network.Nodes.Select(node => Math.Round(node.Demand, 9))];
        Assert.Equal([0, atBus2, atBus7], Demand(file.Study.Market));
        Assert.Equal([0, atBus2, atBus7], Demand(file.Series.At(file.Series.At(file.Study.Market, 0), 1)));
    }

    [Fact]
    public void Series_FirstHourByDefault()
    {
        var file = Read("series: {availability: {g3: [25%, 1]}, cost: {g1: [4, 5]}}");
        Assert.Equal([(4, 1), (30.0, 0.25)], file.Study.Market.Units.Select(unit => (unit.Cost, unit.Availability)));
        Assert.Contains("Hour 0 of 2 is used", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("units: [{id: g11, up_cost: 1}]", "the grid has no 'g11' in service. Did you mean 'g1'?")]
    [InlineData("firms: {column: fuell}", "Did you mean 'fuel'?")]
    [InlineData("firms: {f: {fuel: cole}}", "no fuel named 'cole'")]
    [InlineData("series: {cost: {g1: [1, 2]}}\nhour: 2", "s.yaml:4: There is no hour 2")]
    [InlineData("series: {cost: {g1: [1, 2]}, demand_factor: [1, 1, 1]}", "equally long")]
    [InlineData("series: {availability: table.csv}", "table.csv:3: The availability of g1 is 80", "g1\n1\n80")]
    [InlineData("series: {availability: table.csv}", "table.csv:3: This hour has no value", "g1\n1\n\n1")]
    [InlineData("series: {demand: table.csv}", "table.csv:4: The row 'Total' looks like a sum", "hour,2\n0,1\n1,1\nTotal,2")]
    [InlineData("series: {demand: table.csv}", "table.csv:1: The column '8' is unknown", "2,8\n1,1")]
    public void Study_Fault(string section, string cause, string table = "") => Assert.Contains(cause, Refusal(() => Read(section, table)));

    private static StudyFile Read(string section, string table = "") =>
        Load(("s.yaml", $"format: 1\nnetwork: tiny.m\n{section}"), ("tiny.m", Case + Fuels), ("table.csv", table));
}
