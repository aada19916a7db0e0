using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests.Milp;

public class MilpPropertyTests
{
    // Set GRIDNASH_SEEDS for a longer run.
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("GRIDNASH_SEEDS"), out int seeds) ? seeds : 1;

    public static MatrixTheoryData<string, bool> Designs => new(
        [
            "nodal", "atc, uncertain", "atc, pay-as-bid", "fbmc, pay-as-bid", "fbmc, cost-based, uncertain",
            "atc, pay-as-bid, uncertain", "nodal, nodal, uncertain", "atc, nodal", "atc, optimal-zonal",
        ],
        [false, true]);

    // With ties the programme admits more, so there the recheck has to make up the difference.
    [Theory]
    [MemberData(nameof(Designs))]
    public void Milp_EqualsExact(string design, bool ties)
    {
        string[] words = design.Split(", ");
        string realTime = words.Skip(1).FirstOrDefault(word => word != "uncertain");
        bool bidsTwice = realTime is not (null or RuleNames.CostBased);
        List<string> failures = [];
        int first = $"{design}{ties}".Sum(letter => letter) * 10_000, wanted = bidsTwice ? Seeds : 3 * Seeds;
        for (int seed = first, solved = 0; solved < wanted; seed++)
        {
            var study = new RandomMarket(seed) { Uncertain = words.Contains("uncertain") }.Study(words[0], realTime);
            var market = bidsTwice ? Smaller(study.Market) : study.Market;
            study = study with
            {
                Market = ties ? market : WithoutTies(market, new Random(seed)),
                Designs = [study.Designs[0] with { Continuation = Continuation.Equilibrium }],
            };
            var rank = seed % 3 == 0 ? Ranking.BidCost : Ranking.ProductionCost;
            var options = new SolveOptions { Method = Method.Exact, Threads = 1, Rank = rank };
            if (TrySolve(study, options) is not { } exact)
                continue;
            var milp = study.Solve("d", options with { Method = Method.Milp });
            failures.AddRange(MilpResult.Differences(exact, milp).Take(2).Select(fault => $"seed {seed}: {fault}"));
            solved++;
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures.Take(8)));
    }

    // Outages repeat a line's limit, and costs of zero or less leave whole faces optimal. Both mislead presolve.
    [Theory]
    [InlineData(RuleNames.FlowBased, RuleNames.OptimalZonal)]
    [InlineData(RuleNames.Atc, RuleNames.OptimalZonal)]
    [InlineData(RuleNames.Atc, RuleNames.PayAsBid)]
    [InlineData(RuleNames.Nodal, RuleNames.Nodal)]
    public void DegenerateMarkets_LoseNoEquilibrium(string dayAhead, string realTime)
    {
        List<string> failures = [];
        for (int seed = $"{dayAhead}{realTime}".Sum(letter => letter) * 10_000, solved = 0; solved < Seeds; seed++)
        {
            var study = Degenerate(new RandomMarket(seed) { Uncertain = seed % 4 == 0 }.Study(dayAhead, realTime), new Random(seed));
            if (TrySolve(study, new SolveOptions { Method = Method.Exact, Threads = 1 }) is not { } exact)
                continue;
            var milp = study.Solve("d", new SolveOptions { Method = Method.Milp, Threads = 1 });
            failures.AddRange(MilpResult.Differences(exact, milp).Take(2).Select(fault => $"seed {seed}: {fault}"));
            solved++;
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures.Take(8)));
    }

    // Demand is shed at the price cap here, so the duals are large and magnify any error in an offer's range.
    [Fact]
    public void LargeDuals_LoseNoEquilibrium()
    {
        const int Seed = 28590003;
        var study = new RandomMarket(Seed) { Uncertain = true, Variants = false }.Study(RuleNames.Atc, RuleNames.PayAsBid);
        study = study with
        {
            Market = WithoutTies(Smaller(study.Market), new Random(Seed)),
            Designs = [study.Designs[0] with { Continuation = Continuation.Equilibrium }],
        };
        Assert.Empty(MilpResult.Differences(study.Solve("d"), study.Solve("d", new SolveOptions { Method = Method.Milp })));
    }

    // Some random markets cannot clear, or have no shift keys.
    private static DesignResult TrySolve(Study study, SolveOptions options)
    {
        try
        {
            return study.Solve("d", options);
        }
        catch (Exception error) when (error is CannotClearException or InputException { Place: "designs/d/shift_keys" })
        {
            return null;
        }
    }

    private static Market Smaller(Market market) => market with
    {
        Firms = [.. market.Firms.Take(2)],
        Units = [.. market.Units.Select(unit =>
            market.Firms.Skip(2).Any(firm => firm.Units.Contains(unit.Id)) ? unit with { BidPrices = null } : unit)],
        Bids = market.Shocks.Count == 0 ? market.Bids : market.Bids with { DayAhead = [0.8, 1.2] },
    };

    private static Study Degenerate(Study study, Random random)
    {
        var market = Smaller(study.Market);
        return study with
        {
            Market = market with
            {
                Units = [.. market.Units.Select(unit => random.Next(4) switch
                {
                    0 => unit with { Cost = 0, CostSteps = [], BidPrices = null },
                    1 when market.Firms.Any(firm => firm.Units.Contains(unit.Id)) =>
                        unit with { DownCost = 0, BidPrices = new BidLevels { DayAhead = [0, -10], Up = [40, 50], Down = [-10, 9] } },
                    _ => unit,
                })],
                Bids = market.Bids with { DayAhead = [0.5, 1] },
            },
            Designs = [study.Designs[0] with { Continuation = Continuation.Equilibrium, AllOutages = true, Outages = [] }],
        };
    }

    private static Market WithoutTies(Market market, Random random) => market with
    {
        Units = [.. market.Units.Select(unit =>
            unit with { Cost = unit.Cost + random.NextDouble(), Capacity = unit.Capacity + random.NextDouble() })],
        Network = market.Network with
        {
            Nodes = [.. market.Network.Nodes.Select(node => node with { Demand = node.Demand + random.NextDouble() })],
            Lines = [.. market.Network.Lines.Select(line => line with { Limit = line.Limit + random.NextDouble() })],
        },
    };
}
