using GridNash.Formats;
using GridNash.Grids;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

public class PypsaTests
{
    public static readonly Dictionary<string, string> Tables = new()
    {
        ["buses"] = "name,v_nom,x,y\na,380,9,54\nb,380,11,48\nc,220,11,48.5",
        ["lines"] = """
            name,bus0,bus1,x,s_nom,s_max_pu,type,length,num_parallel
            1,a,b,14.44,100,0.7,,,
            2,a,b,,200,,Al/St 240/40 4-bundle 380.0,100,2
            """,
        ["transformers"] = "name,bus0,bus1,x,s_nom,tap_ratio\n1,b,c,0.1,500,1.1",
        ["links"] = "name,bus0,bus1,p_nom,p_min_pu,efficiency\nhvdc,a,c,30,0.5,0.9",
        ["generators"] = """
            name,bus,p_nom,marginal_cost,carrier,p_min_pu,active
            wind,a,200,,wind,,True
            gas,c,100,50,gas,0.1,True
            old,c,9,1,,,False
            """,
        ["generators-p_max_pu"] = ",wind\n0,0.5\n1,0.25",
        ["loads"] = "name,bus,p_set\nhomes,c,\nworks,c,20",
        ["loads-p_set"] = "snapshot,homes\n2030-01-01 01:00:00,70\n2030-01-01 00:00:00,60",
        ["snapshots"] = ",snapshot,objective\n0,2030-01-01 00:00:00,1\n1,2030-01-01 01:00:00,1",
    };

    [Fact]
    public void Branches_PerUnitAndLimits()
    {
        var network = Read().Study.Market.Network;
        Assert.Equal(
            [("1", 0.01, 70), ("2", 0.008518, 200), ("transformer-1", 0.022, 500.0)],
            network.Lines.Select(line => (line.Id, Math.Round(line.Reactance, 6), line.Limit.Value)));
        Assert.Equal([new Link("hvdc", "a", "c", 15, 30) { Efficiency = 0.9 }], network.Links);
    }

    [Theory]
    [InlineData(0, 80, 0.5)]
    [InlineData(1, 90, 0.25)]
    public void Series_ByHour(int hour, double demand, double availability)
    {
        var file = Read(hour: hour);
        Assert.Equal(new Node("c") { Demand = demand, X = 11, Y = 48.5 }, file.Study.Market.Network.Nodes[2]);
        Assert.Equal(
            [("wind", 200, availability, 0, 0), ("gas", 100.0, 1, 10.0, 50.0)],
            file.Study.Market.Units.Select(unit => (unit.Id, unit.Capacity.Value, unit.Availability, unit.MinimumOutput, unit.Cost)));
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Study_ZonesByLatitudeAndItsOwnValuesOverSeries()
    {
        const string Study = """
            format: 1
            network: grid
            zones: {north: {y: {from: 51}}, south: rest}
            units: [{id: wind, availability: 1}]
            firms: {column: carrier}
            """;
        var market = Read(study: Study).Study.Market;
        Assert.Equal(["north", "south", "south"], market.Network.Nodes.Select(node => node.Zone));
        Assert.Equal(1, market.Units[0].Availability);
        Assert.Equal(["wind", "gas"], market.Firms.Select(firm => firm.Id));
    }

    [Theory]
    [InlineData("line_types")]
    [InlineData("../line_types")]
    public void LineTypes_FromAFile(string table) =>
        Assert.Equal(
            0.02, Read(table, "name,x_per_length\nAl/St 240/40 4-bundle 380.0,0.5776").Study.Market.Network.Lines[1].Reactance, 1e-12);

    [Fact]
    public void Generator_SignTurnsItIntoABuyer()
    {
        var unit = Read("generators", "name,bus,p_nom,marginal_cost,sign\nwind,a,10,,\nsink,c,40,-30,-1").Study.Market.Units[1];
        Assert.Equal((-40, 0, 30), (unit.MinimumOutput, unit.Capacity.Value, unit.Cost));
    }

    [Theory]
    [InlineData("1.1.2", 0, "held at their set point")]
    [InlineData("0.35.1", 1, null)]
    public void SetPoint_ZeroDependsOnTheVersion(string version, double availability, string? warning)
    {
        var file = Read(
            "network", $"name,pypsa_version\nn,{version}", more: ("generators", "name,bus,p_nom,p_set\nwind,a,200,\ngas,c,100,0"));
        Assert.Equal(availability, file.Study.Market.Units[1].Availability);
        AssertOnlyWarning(warning, file);
    }

    [Theory]
    [InlineData(0, 10, 1)]
    [InlineData(1, 40, 0.4)]
    public void SetPoint_HoldsOnlyWhereItIsGiven(int hour, double least, double availability)
    {
        var gas = Read("generators-p_set", ",gas\n0,\n1,40", hour).Study.Market.Units[1];
        Assert.Equal((least, availability), (gas.MinimumOutput, gas.Availability));
    }

    [Fact]
    public void PiecewiseCost_EachPriceHoldsUpToItsBreakpoint()
    {
        const string Curves = """
            name,wind,wind,gas,gas
            attribute,p_pu,marginal_cost,p_pu,marginal_cost
            breakpoint,,,,
            0,0,0,0.2,99
            1,1,3,0.5,20
            2,,,0.9,30
            """;
        var units = Read("generators-marginal_cost-pw", Curves).Study.Market.Units;
        var gas = units[1];
        Assert.Equal((3, 20, -400, 20, 0.9), (units[0].Cost, gas.Cost, gas.FixedCost, gas.MinimumOutput, gas.Availability));
        Assert.Equal([new(50, 30)], gas.CostSteps);
        Assert.Contains("falls at 50 MW", Refusal(() => Read("generators-marginal_cost-pw", Curves.With("0.9,30", "0.9,10"))));
    }

    [Theory]
    [InlineData(",snapshot,objective,stores\n0,2030-01-01 00:00:00,3,1\n1,2030-01-01 01:00:00,5,1", 3, 5)]
    [InlineData("name,weightings\n2030-01-01 00:00:00,2\n2030-01-01 01:00:00,2", 2, 2)]
    [InlineData(",snapshot\n0,2030-01-01 00:00:00\n1,2030-01-01 00:30:00", 0.5, 0.5)]
    public void Snapshots_WeightingsOrElseStamps(string snapshots, double first, double second) =>
        Assert.Equal([first, second], Read("snapshots", snapshots).Series.Lengths);

    [Theory]
    [InlineData("1", "2")]
    [InlineData("# 1", "Total")]
    [InlineData("a;b", "p_set")]
    public void Names_AreNeverTakenForLayout(string one, string other)
    {
        var file = Read("loads", $"name,bus,Name\n{one},a,x\n{other},b,y", more: ("loads-p_set", $",{one}\n0,1\n1,2"), hour: 1);
        Assert.Equal([2, 0, 0], file.Study.Market.Network.Nodes.Select(node => node.Demand));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("generators-p_max_pu", ",wind\n0,-1e-12\n1,1.0000000002", null)]
    [InlineData("generators-p_max_pu", ",wind\n0,1.03\n1,1", "above 1 were kept")]
    [InlineData("generators", "name,bus,p_nom\nwind,a,NaN", "An empty p_nom was read as 0: wind.")]
    [InlineData("loads", "name,bus,p_set\nhomes,c,\nworks,c,", "An empty p_set was read as 0: works.")]
    [InlineData("lines-s_max_pu", ",1\n0,-1e-12\n1,1", null)]
    [InlineData("links", "name,bus0,bus1,p_nom_extendable,p_nom_opt\nk,a,b,True,-1e-9", "Investment")]
    [InlineData("transformers", "name,bus0,bus1,x,s_nom\nt,b,c,0.1,0", "not built")]
    [InlineData("lines", "name,bus0,bus1,x,s_nom\nl,a,b,inf,0", "not built")]
    [InlineData("loads-p_set", ",homes\n2031-01-01 00:00:00,1\n2031-01-01 01:00:00,1", "is paired with '2030-01-01 00:00:00'")]
    public void Folder_OrdinaryOddityIsRead(string table, string text, string? warning) => AssertOnlyWarning(warning, Read(table, text));

    [Fact]
    public void TransformerTypes_AllAreBuiltIn()
    {
        string[] names =
        [
            "160 MVA 380/110", "100 MVA 220/110", "63 MVA 110/20", "40 MVA 110/20", "25 MVA 110/20", "63 MVA 110/10", "40 MVA 110/10",
            "25 MVA 110/10", "0.25 MVA 20/0.4", "0.4 MVA 20/0.4", "0.63 MVA 20/0.4", "0.25 MVA 10/0.4", "0.4 MVA 10/0.4", "0.63 MVA 10/0.4",
        ];
        string rows = string.Concat(names.Select(name => $"\n{name},b,c,{name} kV"));
        var lines = Read("transformers", $"name,bus0,bus1,type{rows}").Study.Market.Network.Lines.Skip(2).ToList();
        Assert.Equal(names.Select(name => name.Split(' ')[0]), lines.Select(line => $"{line.Limit}"));
        Assert.Equal((0.1777, 150), (Math.Round(lines[2].Reactance, 4), lines[2].PhaseShift));
    }

    [Theory]
    [InlineData("generators-novelty", ",wind\n0,1\n1,1", "were not read: generators-novelty.csv")]
    [InlineData("storage_units", "name,bus,p_nom\nlake,a,5", "Storage is left out")]
    [InlineData("generators", "name,bus,p_nom_extendable\nwind,a,True", "Investment is not modelled")]
    [InlineData("generators", "name,bus,committable\nwind,a,True", "no unit commitment")]
    public void Folder_LeftOutWarns(string table, string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(table, text).Warnings));

    [Theory]
    [InlineData("lines", "name,bus0,bus1,type\n1,a,b,Al/St 240/40 4-bundle 380", "lines.csv:2: '1': there is no standard type")]
    [InlineData("loads", "name,bus\nhomes,d", "loads.csv:2: There is no bus 'd'")]
    [InlineData("loads-p_set", ",homes\n0,1", "1 rows, but there are 2 snapshots")]
    [InlineData("links", "name,bus0,bus1,bus2\nchp,a,b,c", "third port")]
    [InlineData("buses", "name\na\na", "buses.csv:3: The name 'a' is used twice")]
    [InlineData("snapshots", ",period,timestep\n0,2030,1", "investment periods")]
    public void Folder_Fault(string table, string text, string cause) => Assert.Contains(cause, Refusal(() => Read(table, text)));

    private static StudyFile Read(
        string table = "carriers", string text = "name", int hour = 0, string? study = null, (string Table, string Text)? more = null)
    {
        using var folder = new ScratchFolder();
        foreach (var (name, content) in Tables.Append(new(table, text)))
            folder.Write($"grid/{name}.csv", content);
        if (more is var (other, rows))
            folder.Write($"grid/{other}.csv", rows);
        return StudyFile.Load(study is null ? folder.PathOf("grid") : folder.Write("s.yaml", study), hour);
    }
}
