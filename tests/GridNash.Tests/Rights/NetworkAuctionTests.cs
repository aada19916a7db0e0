using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Optimisation;
using GridNash.Optimisation.Highs;
using GridNash.Rights;
using GridNash.Studies;
using GridNash.Studies.Verifying;
using static GridNash.Tests.Rights.FiveBus;

namespace GridNash.Tests.Rights;

public class NetworkAuctionTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("GRIDNASH_SEEDS"), out int seeds) ? seeds : 80;

    [Fact]
    public void FiveBus_BindsOneLine()
    {
        var (name, price) = Assert.Single(Result.Auction.Binding);
        Assert.Equal("k2 from n1 to n3", name);
        Near([20.7895], [price]);
    }

    [Fact]
    public void OptionTheOtherWay_FreesNothing()
    {
        var bids = With(rights => rights with { Auction = [.. rights.Auction.Where(bid => bid.Id != "c")] }).SolveRights().Auction.Bids;
        Near([48.5088, 10], [bids["a"].AwardMw, bids["d"].AwardMw]);
    }

    [Theory]
    [InlineData(PriceRule.Highest, 8)]
    [InlineData(PriceRule.Lowest, 3)]
    public void BidsEndingOnTheLimit_ArePricedByTheRule(PriceRule rule, double price)
    {
        var study = TwoLines("[{id: x, source: a, sink: b, price: 8, max_mw: 100}, {id: y, source: a, sink: b, price: 3, max_mw: 50}]");

        var auction = (study with { Market = study.Market with { PriceRule = rule } }).SolveRights().Auction;

        Near([100, 0], auction.Bids.Values.Select(award => award.AwardMw));
        Near([price, price], auction.Bids.Values.Select(award => award.Price));
        Near([price, price], auction.Binding.Values);
    }

    [Fact]
    public void EqualBids_ShareProRataWhatAnOutageLeaves()
    {
        var study = TwoLines("[{id: x, source: a, sink: b, price: 5, max_mw: 30}, {id: y, source: a, sink: b, price: 5, max_mw: 120}]");

        var auction = (study with { Rights = study.Rights with { Outages = ["k1"] } }).SolveRights().Auction;

        Near([10, 40], auction.Bids.Values.Select(award => award.AwardMw));
        Assert.Equal(["k2 from a to b after the loss of k1"], auction.Binding.Keys);
    }

    [Fact]
    public void Settlement_PaysTheSpreadAndMeasuresTheHedge()
    {
        var settlement = TwoLines("""
            [{id: x, holder: cheap, source: a, sink: b, price: 9, max_mw: 40}, {id: y, source: a, sink: b, price: 5, max_mw: 140},
              {id: back, source: b, sink: a, price: -1, max_mw: 10}, {id: option, source: b, sink: a, type: option, price: 1, max_mw: 10}]
            """).SolveRights().Settlements["truthful"];

        // Prices are 10 and 30, and the cheap unit sends 100 MW.
        Near([2000, 2000], [settlement.CongestionRent, settlement.Payments]);
        Dictionary<string, HolderSettlement> expected = new()
        {
            ["cheap"] = new(200, 800, 2000, 0.4),
            ["y"] = new(350, 1400, 2800, 0.5),
            ["back"] = new(-50, -200, -200, null),
            ["option"] = new(0, 0, -200, null),
        };
        Assert.Empty(ResultDiff.Differences("", settlement.Holders, expected));
    }

    [Fact]
    public void EnergyMarketThatGuardsAgainstMoreOutages_LeavesAShortfall()
    {
        var study = TwoLines("[{id: x, source: a, sink: b, price: 5, max_mw: 200}]");
        study = study with { Designs = [new Design("secure") { AllOutages = true }] };

        var settlement = study.SolveRights("secure").Settlements["truthful"];

        Assert.False(settlement.Covered);
        Near([1000, 2000, 1000], [settlement.CongestionRent, settlement.Payments, settlement.Shortfall]);
    }

    [Fact]
    public void FeasibleAwards_AreCoveredByTheRentOfEveryOutcome()
    {
        int tight = 0, strategic = 0;
        foreach (var (_, study) in Studies())
        {
            var result = study.SolveRights("d");
            foreach (var (id, settlement) in result.Settlements)
            {
                Assert.True(settlement.Covered && settlement.Payments <= settlement.CongestionRent + 1e-5, $"{study.Name}, {id}");
                tight += settlement.Payments > 1 && settlement.Payments > 0.999 * settlement.CongestionRent ? 1 : 0;
            }

            strategic += result.Settlements.ContainsKey("worst") ? 1 : 0;
            var cleared = study.Clear("d").Settlement;
            if (cleared.Consumers.Count == 0)
                Assert.Equal(-cleared.OperatorNetExpense, result.Settlements["truthful"].CongestionRent, 1e-5);
        }

        Assert.True(tight >= 5 && strategic >= 20, $"Only {tight} settlements used up the rent, and {strategic} studies had equilibria.");
    }

    [Fact]
    public void Auction_EqualsOneProgrammeWithEveryRow()
    {
        foreach (var (_, study) in Studies())
        {
            var (bids, auction, plain) = (study.Rights.Auction, study.SolveRights().Auction, PlainProgramme(study));
            using var highs = new HighsSolver(plain);
            double[] awards = [.. auction.Bids.Values.Select(award => award.AwardMw)];

            Assert.Equal(-DenseVector.Dot(highs.Solve().Values, plain.Cost), auction.BidValue, 1e-5);
            Assert.All(plain.Rows, row => Assert.True(DenseVector.Dot(awards, row.Coefficients) <= row.Upper + 1e-6));

            // At its price, every bidder wants just what it gets.
            Assert.All(bids.Zip(auction.Bids.Values), pair => Assert.Equal(
                Math.Max(0, pair.First.Price - pair.Second.Price) * pair.First.MaxMw,
                (pair.First.Price - pair.Second.Price) * pair.Second.AwardMw,
                1e-5));
        }
    }

    [Fact]
    public void RowOrderReferenceNodeAndSolver_ChangeNothing()
    {
        foreach (var (random, drawn) in Studies())
        {
            var study = drawn with { Rights = drawn.Rights with { Paths = null } };
            var shuffled = random.Shuffled(study) with { Rights = study.Rights with { Auction = [.. study.Rights.Auction.Reverse()] } };

            var first = study.SolveRights();
            var second = shuffled.SolveRights(options: new SolveOptions { Method = Method.Plain, Threads = 1 });

            Assert.Equal("", string.Join('\n', ResultDiff.Differences(study.Name, Unordered(first), Unordered(second))));
        }

        // Best responses go in the order of the units, and so may depend on it.
        static RightsResult Unordered(RightsResult result) => result with
        {
            Notes = [],
            Paths = result.Paths.ToDictionary(path => path.Key, path => path.Value with { Obligations = null, Options = null }),
        };
    }

    private static Study TwoLines(string auction) => Sample.Parse($$"""
        network:
          nodes: [{id: a}, {id: b, demand: 150}]
          lines: [{id: k1, from: a, to: b, reactance: 1, limit: 50}, {id: k2, from: a, to: b, reactance: 1, limit: 50}]
        units: [{id: cheap, node: a, cost: 10}, {id: dear, node: b, cost: 30}]
        rights: {auction: {{auction}}}
        """);

    /// <summary>Random markets that clear, with round bids so that many tie.</summary>
    private static IEnumerable<(RandomMarket Random, Study Study)> Studies()
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            var (market, random) = (new RandomMarket(seed) { Slopes = seed % 2 == 0, Uncertain = seed % 3 == 0 }, new Random(seed));
            var study = market.Study("nodal", null);
            int nodes = study.Market.Network.Nodes.Count;
            RightBid[] bids = [.. Enumerable.Range(0, random.Next(1, 12)).Select(k =>
            {
                int source = random.Next(nodes), sink = (source + random.Next(1, nodes)) % nodes;
                var bid = new RightBid($"b{k}", $"n{source}", $"n{sink}", random.Next(-1, 5), 20 * random.Next(6));
                return random.Next(3) == 2 ? bid with { Type = RightType.Option } : bid;
            })];
            bool outages = seed % 4 == 1;
            study = study with
            {
                Name = $"seed {seed}",
                Market = study.Market with { PriceCap = 100 },
                Designs = [new Design("d") { AllOutages = outages && seed % 8 == 1 }],
                Rights = new RightsMarket { Auction = bids, AllOutages = outages, Paths = [], RiseProbability = 0.7, BidLevels = 3 },
            };
            if (Record.Exception(() => study.Clear("d")) is not CannotClearException)
                yield return (market, study);
        }
    }

    // Each outage gets a network of its own, with no outage factors.
    private static Programme PlainProgramme(Study study)
    {
        var (bids, network) = (study.Rights.Auction, study.Market.Network);
        var programme = new Programme(new double[bids.Count], [.. bids.Select(bid => bid.MaxMw)]);
        bids.Select(bid => -bid.Price).ToArray().CopyTo(programme.Cost, 0);
        var networks = network.Lines.Where(_ => study.Rights.AllOutages)
            .Select(lost => network with { Lines = [.. network.Lines.Except([lost])] })
            .Prepend(network);
        programme.Rows.AddRange(
            from remaining in networks
            let grid = new DcGrid(remaining)
            where grid.IslandCount == 1
            from line in Enumerable.Range(0, grid.LineCount)
            from sign in new[] { 1, -1 }
            let flows = bids.Select(bid => sign * (grid.Ptdf(line)[grid.Node(bid.Source)] - grid.Ptdf(line)[grid.Node(bid.Sink)]))
            select new ProgrammeRow(
                [.. flows.Zip(bids, (flow, bid) => bid.Type == RightType.Option && flow < 0 ? 0 : flow)],
                double.NegativeInfinity,
                remaining.Lines[line].Range.Upper));
        return programme;
    }
}
