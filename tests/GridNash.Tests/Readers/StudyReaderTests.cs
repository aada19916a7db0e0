using System.Text;
using GridNash.Formats;
using GridNash.Grids;
using GridNash.Markets;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

public class StudyReaderTests
{
    public const string EveryKey = """
        format: 1
        name: Every key
        network:
          base_mva: 50
          nodes: [{id: n1, zone: a, x: 9.5, y: 52}, {id: n2, zone: b, demand: 100}]
          lines:
            - {id: k1, from: n1, to: n2, reactance: 0.1, limit: 60, reverse_limit: 40, phase_shift: 3}
            - {id: k2, from: n1, to: n2, reactance: 0.1, in_service: false}
          links: [{id: dc, from: n1, to: n2, min_mw: 5, max_mw: 20, efficiency: 98%, fixed_loss_mw: 1, cost: 2}]
        units:
          - id: u1
            node: n1
            capacity: 100
            minimum_output: 10
            availability: 0.5
            cost: 10
            cost_steps: [{from_mw: 30, cost: 12}]
            fixed_cost: 7
            up_cost: 15
            down_cost: 8
            bid_prices: {day_ahead: [9, 11], down: 7}
            forward_mw: 5
          - {id: u2, node: n2, cost: 20, cost_slope: 0.1, bid_slopes: [0.1, 0.2]}
        consumers: [{id: d1, node: n2, value: 90, value_slope: 2, capacity: 30}]
        wind: [{id: w1, node: n1}]
        scenarios:
          - {id: calm, probability: 0.25, wind: {w1: 5}, demand: {n2: 80}}
          - {id: gale, wind: 40, demand_factor: 1.1}
        shocks: [{id: dip, probability: 0.5, wind_change: {w1: -0.1}, demand_change: 0.02}, {wind_change: 0.1, demand_change: {n2: 0.03}}]
        bids: {day_ahead: [1, 1.1], up: [1.2], down: [0.8]}
        regulation: {up: 1.3, down: 0.7}
        flexibility: {units: 2, consumers: 1.5}
        price_cap: 500
        price_rule: lowest
        minimum_output: ignore
        continuation: least-regret
        designs:
          flow:
            day_ahead: fbmc
            pricing: pay-as-bid
            real_time: cost-based
            shift_keys: capacity
            critical_branches: zone-to-zone
            threshold: 5%
            reliability_margin: 0.1
            min_ram: 0.7
            base_case_bids: {u1: 11}
            outages: all
            strategic_in: day-ahead
          atc: {day_ahead: atc, real_time: nodal, outages: [k1], truthful: true, continuation: equilibrium,
                interfaces: [{from: a, to: b, share: 0.5}]}
          many: {day_ahead: fixed-exchange, real_time: pay-as-bid, competition: large-game, new_offers: true}
        """;

    private const string Unit = "units: [{id: u1, node: n1, capacity: 200, cost: 10}]\n";

    [Fact]
    public void Network_EveryKey()
    {
        var network = StudyFile.Parse(EveryKey).Study.Market.Network;
        Assert.Equal(50, network.BaseMva);
        Assert.Equal([new Node("n1") { Zone = "a", X = 9.5, Y = 52 }, new Node("n2") { Zone = "b", Demand = 100 }], network.Nodes);
        Assert.Equal([new Line("k1", "n1", "n2", 0.1) { Limit = 60, ReverseLimit = 40, PhaseShift = 3 }], network.Lines);
        Assert.Equal([new Link("dc", "n1", "n2", 5, 20) { Efficiency = 0.98, FixedLossMw = 1, Cost = 2 }], network.Links);
    }

    [Fact]
    public void Market_EveryKey()
    {
        var market = StudyFile.Parse(EveryKey).Study.Market;
        var expected = new Market
        {
            Network = market.Network,
            Units =
            [
                new("u1", "n1", 10)
                {
                    Capacity = 100, MinimumOutput = 10, Availability = 0.5, CostSteps = [new(30, 12)], FixedCost = 7, UpCost = 15,
                    DownCost = 8, BidPrices = new() { DayAhead = [9, 11], Down = [7] }, ForwardMw = 5,
                },
                new("u2", "n2", 20) { CostSlope = 0.1, BidSlopes = [0.1, 0.2] },
            ],
            Consumers = [new("d1", "n2", 90, 2) { Capacity = 30 }],
            Wind = [new("w1", "n1")],
            Scenarios =
            [
                new("calm") { Probability = 0.25, WindByFarm = One("w1", 5), DemandByNode = One("n2", 80) },
                new("gale") { Wind = 40, DemandFactor = 1.1 },
            ],
            Shocks =
            [
                new() { Id = "dip", Probability = 0.5, WindChangeByFarm = One("w1", -0.1), DemandChange = 0.02 },
                new() { WindChange = 0.1, DemandChangeByNode = One("n2", 0.03) },
            ],
            Firms = [new("u1", ["u1"]), new("u2", ["u2"])],
            Bids = new() { DayAhead = [1, 1.1], Up = [1.2], Down = [0.8] },
            UpRegulation = 1.3,
            DownRegulation = 0.7,
            UnitFlexibility = 2,
            ConsumerFlexibility = 1.5,
            PriceCap = 500,
            PriceRule = PriceRule.Lowest,
            IgnoreMinimumOutput = true,
        };
        Assert.Equal(Dump(expected), Dump(market));
    }

    [Fact]
    public void Designs_EveryKey()
    {
        Design[] expected =
        [
            new("flow")
            {
                DayAhead = "fbmc", Pricing = Pricing.PayAsBid, RealTime = "cost-based", AllOutages = true,
                StrategicIn = StrategicStage.DayAhead, Continuation = Continuation.LeastRegret,
                FlowBased = new()
                {
                    ShiftKeys = ShiftKeys.Capacity, CriticalBranches = CriticalBranchRule.ZoneToZone, Threshold = 0.05,
                    ReliabilityMargin = 0.1, MinRam = 0.7, BaseCaseBids = One("u1", 11),
                },
            },
            new("atc")
            {
                DayAhead = "atc", RealTime = "nodal", Outages = ["k1"], Truthful = true, Interfaces = [new("a", "b") { Share = 0.5 }],
            },
            new("many")
            {
                DayAhead = "fixed-exchange", RealTime = "pay-as-bid", Competition = Competition.LargeGame, NewOffers = true,
                Continuation = Continuation.LeastRegret,
            },
        ];
        Assert.Equal(Dump(expected), Dump(StudyFile.Parse(EveryKey).Study.Designs));
    }

    [Theory]
    [InlineData("units: [{ID: u1, Node: N1 , Capacity: 2e2, cost: '10'}]")]
    [InlineData("units: [{<<: &base {node: n1, cost: 99}, id: u1, capacity: 200, cost: 10, up_cost: ~}]")]
    [InlineData("units:\r\n\u00A0\u00A0- {id: u1, node: n1, capacity: 200, cost: 10}\r\n---\r\n")]
    public void Study_WrittenAnotherWay(string units) =>
        Assert.Equal(Dump(StudyFile.Parse(TwoNodes + Unit).Study), Dump(StudyFile.Parse(TwoNodes + units).Study));

    [Fact]
    public void Study_JsonIndentedWithTabs()
    {
        const string Json = "{\n\t\"format\":1,\n\t\"network\":{\"nodes\":[{\"id\":7,\"demand\":5}]},\n"
            + "\t\"units\":[{\"id\":\"\\u00e9\",\"node\":7,\"cost\":1.5}]\n}";
        var unit = Assert.Single(Load(("study.json", Json)).Study.Market.Units);
        Assert.Equal(("é", "7", 1.5), (unit.Id, unit.Node, unit.Cost));
    }

    [Theory]
    [InlineData(65001, 0)]
    [InlineData(1200, 0)]
    [InlineData(1201, 0)]
    [InlineData(28591, 1)]
    public void Study_OtherEncoding(int codePage, int warnings)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("s.yaml"), TwoNodes + Unit + "name: Bjørndal", Encoding.GetEncoding(codePage));
        var file = StudyFile.Load(folder.PathOf("s.yaml"));
        Assert.Equal(("Bjørndal", warnings), (file.Study.Name, file.Warnings.Count));
    }

    [Theory]
    [InlineData("units/u1/capacity", 13)]
    [InlineData("units/u1/no_such_key", 11)]
    [InlineData("designs/flow/shift_keys", 42)]
    [InlineData("network/lines/k1/limit", 7)]
    [InlineData("shocks/2/wind_change", 29)]
    public void Locate_PlaceOrTheNearestAroundIt(string place, int line) =>
        Assert.Equal($"study.yaml:{line}: Wrong.", StudyFile.Parse(EveryKey).Locate(new InputException("Wrong.", place)).Message);

    [Fact]
    public void Load_MistypedExample() => Assert.Contains("Did you mean 'six-node'?", Refusal(() => StudyFile.Load("six-nod")));

    private static Dictionary<string, double> One(string id, double value) => new() { [id] = value };
}
