using GridNash.Formats;
using GridNash.Formats.Read.Sweeps;
using GridNash.Formats.SweepFolders;
using GridNash.Studies;
using GridNash.Sweeps;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

public sealed class SectionTests
{
    private const string Series = "series: {demand_factor: [0.5, 0.6, 0.7, 0.8, 0.9]}\n";

    /// <summary>An axis with one value, and the same change made in the study's text.</summary>
    public static TheoryData<string, string, string> Changes => new()
    {
        { "demand_factor: [50%]", "demand: 300", "demand: 150" },
        { "price_cap: [90]", "designs:", "price_cap: 90\ndesigns:" },
        { "regulation: {up: [1.5], down: [0.5]}", "designs:", "regulation: {up: 1.5, down: 0.5}\ndesigns:" },
        { "flexibility: {units: [2], consumers: [3]}", "designs:", "flexibility: {units: 2, consumers: 3}\ndesigns:" },
        { "units: {u1: {cost: [17], capacity: [450]}}", "capacity: 500, cost: 16.5", "capacity: 450, cost: 17" },
        { "units: {u1: {up_cost: [22], down_cost: [11]}}", "up_cost: 20.5, down_cost: 12}", "up_cost: 22, down_cost: 11}" },
        { "units: {u1: {availability: [0.5], cost_slope: [0.1]}}", "id: u1,", "id: u1, availability: 0.5, cost_slope: 0.1," },
        {
            "units: {u1: {cost_factor: [2], cost: [15]}}",
            "cost: 16.5, up_cost: 20.5, down_cost: 12}",
            "cost: 30, up_cost: 41, down_cost: 24}"
        },
        { "lines: {k1: {limit: [90], reverse_limit: [20]}}", "limit: 70", "limit: 90, reverse_limit: 20" },
        { "lines: {k1: {limit: [none]}}", ", limit: 70", "" },
        { "transfer_capacity: [300]", "limit: 405", "limit: 300" },
        { "transfer_factor: [2]", "limit: 405", "limit: 810" },
        { "transfer_factor: [0.5], transfer_share: [80%]", "limit: 405", "share: 0.4" },
        {
            "min_ram: [0.7], reliability_margin: [0.1], threshold: [0.2]",
            "threshold: 0.4",
            "threshold: 0.2\n    min_ram: 0.7\n    reliability_margin: 0.1"
        },
        {
            "shift_keys: [flat], critical_branches: [zone-to-zone]",
            "day_ahead: fbmc",
            "day_ahead: fbmc\n    shift_keys: flat\n    critical_branches: zone-to-zone"
        },
        { "designs: {atc-cost-based: {real_time: [nodal]}}", "real_time: cost-based", "real_time: nodal" },
        { "designs: {nodal: {pricing: [pay-as-bid]}}", " nodal: {day_ahead: nodal}", " nodal: {day_ahead: nodal, pricing: pay-as-bid}" },
        { "designs: {fbmc: {strategic_in: [real-time]}}", "day_ahead: fbmc", "day_ahead: fbmc\n    strategic_in: real-time" },
        {
            "designs: {atc: {interfaces: [{from: z1, to: z2, limit: [9], reverse_limit: [8]}]}}",
            "limit: 405}]\n  atc-cost",
            "limit: 9, reverse_limit: 8}]\n  atc-cost"
        },
        { "zones: {moved: {z1: [n1, n2], z2: rest}}", "id: n3, zone: z1", "id: n3, zone: z2" },
        { "firms: {merged: {big: [u1, u2]}}", "designs:", "firms: {big: [u1, u2]}\ndesigns:" },
        {
            "bids: {wide: {day_ahead: [1, 2], up: [1.0, 1.1, 1.2], down: [0.8, 0.9, 1.0]}}",
            "day_ahead: [0.9, 1.0, 1.1]",
            "day_ahead: [1, 2]"
        },
    };

    [Theory]
    [MemberData(nameof(Changes))]
    public void Cell_IsTheStudyWrittenThatWay(string axes, string before, string after)
    {
        string text = SixNode("");
        var swept = Plan(SixNode($"sweep: {{{axes}}}")).StudyOf(0);

        Assert.NotEqual(Json(StudyFile.Parse(text).Study), Json(swept));
        Assert.Equal(Json(StudyFile.Parse(text.Replace(before, after, StringComparison.Ordinal)).Study), Json(swept));
    }

    [Fact]
    public void Factors_ScaleEveryUnitAndLine_AndElasticDemand()
    {
        var market = Plan(SixNode("""
            consumers: [{id: c, node: n3, value: 40, value_slope: 0.5, capacity: 30}]
            scenarios: [{id: s, demand: {n2: 100}}]
            sweep: {cost_factor: [2], line_factor: [0.5], demand_factor: [2]}
            """)).StudyOf(0).Market;

        Assert.Equal([33, 29.8, 32], market.Units.Select(unit => unit.Cost));
        Assert.Equal([35, 75, 50], market.Network.Lines.Take(3).Select(line => line.Limit));
        Assert.Equal((0.25, 60), (market.Consumers[0].ValueSlope, market.Consumers[0].Capacity));
        Assert.Equal(200, market.Scenarios[0].DemandByNode["n2"]);
    }

    [Fact]
    public void Cells_FirstAxisSlowest_HoursFastest()
    {
        var plan = Plan(SixNode(Series + "sweep: {hours: [4, 0], price_cap: [90, none], demand_factor: [1, 2]}"));
        var markets = Enumerable.Range(0, plan.Cells).Select(cell => plan.StudyOf(cell).Market).ToList();

        Assert.Equal([90, 90, 90, 90, null, null, null, null], markets.Select(market => market.PriceCap));
        Assert.Equal([270, 150, 540, 300, 270, 150, 540, 300], markets.Select(market => market.Network.Nodes[1].Demand));
    }

    [Theory]
    [InlineData("", 0, 1, 2, 3, 4)]
    [InlineData("hour: 3\nsweep: {price_cap: [90]}", 3)]
    [InlineData("hour: 3\nsweep: {hours: all}", 0, 1, 2, 3, 4)]
    [InlineData("sweep: {hours: {step: 2}}", 0, 2, 4)]
    [InlineData("sweep: {hours: {from: 1, to: 3}}", 1, 2, 3)]
    public void Hours_AreChosen(string more, params int[] hours) => Assert.Equal(hours, Plan(SixNode(Series + more)).Hours);

    [Fact]
    public void Range_HasRoundValues_AndItsEnd() => Assert.Equal(
        ["0.1", "0.2", "0.3"],
        Plan(SixNode("sweep: {min_ram: {from: 0.1, to: 30%, step: 0.1}}")).Axes[0].Values.Select(value => value.Label));

    [Fact]
    public void ZoneMap_BringsItsInterfaces_AndMovesNeitherDemandNorOwners()
    {
        var plan = Plan(SixNode("""
            firms: {north: {zone: z1}}
            series: {zone_demand: {z1: [200], z2: [500]}}
            sweep:
              zones:
                today: study
                other: {map: {a: [n1], b: rest}, interfaces: [{from: a, to: b, share: 0.5}]}
            """));
        var (today, other) = (plan.StudyOf(0), plan.StudyOf(1));

        Assert.Equal(["z1", "z1", "z1", "z2", "z2", "z2"], today.Market.Network.Nodes.Select(node => node.Zone));
        Assert.Equal(["a", "b", "b", "b", "b", "b"], other.Market.Network.Nodes.Select(node => node.Zone));
        Assert.Equal([new("a", "b") { Share = 0.5 }], other.Designs.Single(design => design.Name == "atc").Interfaces);
        Assert.Equal([0, 200, 0, 0, 250, 250], other.Market.Network.Nodes.Select(node => Math.Round(node.Demand, 9)));
        Assert.Equal(["u1", "u2"], Assert.Single(other.Market.Firms).Units);
    }

    [Theory]
    [InlineData("demand_facter: [1]", "Did you mean 'demand_factor'?")]
    [InlineData("demand_factor: []", "has no values")]
    [InlineData("demand_factor:", "has no values")]
    [InlineData("demand_factor: [0.8, 80%]", "lists 0.8 twice")]
    [InlineData("demand_factor: [1, 0]", "must be above 0")]
    [InlineData("demand_factor: [1,5, 2,25]", "decimal comma")]
    [InlineData("demand_factor: [high]", "must be a finite number")]
    [InlineData("demand_factor: {from: 1, to: 2}", "'step' is missing")]
    [InlineData("demand_factor: {from: 2, to: 1, step: 1}", "not below its 'from'")]
    [InlineData("demand_factor: {from: 1, to: 2, step: 1e-9}", "Take a longer step")]
    [InlineData("demand_factor: {from: 1, to: 1e99, step: 1}", "within ±1e12")]
    [InlineData("min_ram: [0.7, 70]", "With min_ram '70': Design 'fbmc': min_ram is 70")]
    [InlineData("hours: all", "the study has no series")]
    [InlineData("units: {u9: {cost: [1]}}", "There is no unit 'u9'")]
    [InlineData("designs: {nodal: {min_ram: [0.7]}}", "no effect without 'day_ahead: fbmc'")]
    [InlineData("designs: {atc: {real_time: [pay-as-bad]}}", "pay-as-bid")]
    [InlineData("designs: {atc: {interfaces: [{from: z2, to: z1, limit: [1]}]}}", "no interface from z2 to z1")]
    [InlineData("transfer_share: [0.5]\n  transfer_capacity: [1]", "would undo transfer_share")]
    [InlineData("zones: {today: study, one: {all: rest}}", "needs its own interfaces")]
    [InlineData("firms: {twice: {a: [u1], b: [u1]}}", "already in firm 'a'")]
    public void Mistake_IsRefusedAtItsLine(string axes, string message)
    {
        string text = SixNode($"sweep:\n  price_cap: [90]\n  {axes}");

        var error = Assert.Throws<InputException>(() => Plan(text));

        Assert.StartsWith($"study.yaml:{text.Count(letter => letter == '\n')}: ", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Theory]
    [InlineData("", "There is nothing to sweep")]
    [InlineData(Series + "sweep: {hours: [5]}", "There is no hour 5")]
    [InlineData(Series + "sweep: {hours: [1, 1]}", "lists 1 twice")]
    [InlineData("sweep: {price_cap: &v {from: 1, to: 2000, step: 1}, cost_factor: *v, line_factor: *v}", "8,000,000,000 cells")]
    public void Sweep_WithNoneOrTooManyCells_IsRefused(string more, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Plan(SixNode(more))).Message);

    [Fact]
    public void Checking_OfManyValues_CanBeCancelled() => Assert.Throws<OperationCanceledException>(
        () => SweepSection.Read(StudyFile.Parse(SixNode(Long)), cancellation: new CancellationToken(canceled: true)));

    [Fact]
    public void Year_HasEveryHour_AndThreeFirms()
    {
        string text = File.ReadAllText(TestFiles.InRepository("benchmarks/studies/rts-gmlc-year.yaml"));

        var plan = SweepSection.Read(StudyFile.Parse(text, folder: TestFiles.Data(".")));

        Assert.Equal((8784, 3), (plan.Cells, plan.Market.Firms.Count));
        Assert.All(new CellSolver(plan, null).Solve(0, default).Rows, row => Assert.True(row.Complete, row.Reason));
    }

    private static string Json(Study study) =>
        System.Text.Encoding.UTF8.GetString(SweepJson.Write(new SweepPlan { Market = study.Market, Designs = study.Designs }));
}
