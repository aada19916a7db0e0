using GridNash.Games.Methods.PriceTaking;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Rules;
using GridNash.Studies;

namespace GridNash.Tests.Games;

public class PriceTakingTests
{
    private const string LowestPrice = """
        network: {nodes: [{id: t, demand: 50}]}
        units: [{id: cheap, node: t, capacity: 50, cost: 20}, {id: dear, node: t, capacity: 50, cost: 50}]
        price_rule: lowest

        """;

    private const string FullZone = """
        network:
          nodes: [{id: a, zone: A}, {id: b, zone: B, demand: 100}]
          lines: [{id: k, from: a, to: b, reactance: 0.1, limit: 200}]
        units:
          - {id: u, node: a, capacity: 50, cost: 20, cost_slope: 0.2}
          - {id: v, node: b, capacity: 100, cost: 30, cost_slope: 0.2}

        """;

    private const string CaptiveBuyBack = """
        network:
          nodes: [{id: a, zone: A}, {id: b, zone: B}, {id: c, zone: B, demand: 100}]
          lines: [{id: ab, from: a, to: b, reactance: 0.1}, {id: ac, from: a, to: c, reactance: 0.1, limit: 40}]
        units:
          - {id: ua, node: a, capacity: 100, cost: 10, cost_slope: 0.1}
          - {id: ub, node: b, capacity: 50, cost: 25, cost_slope: 0.1}
          - {id: uc, node: c, capacity: 100, cost: 50, cost_slope: 0.1}

        """;

    private static readonly IReadOnlyList<Design> Designs = Sample.Parse(LowestPrice + LargeGameTests.Designs).Designs;

    public static TheoryData<string> DesignNames => ["nodal", "discriminatory", "zonal", "new-offers"];

    [Theory]
    [InlineData(LowestPrice, "nodal", "'cheap' at node t gains up to 30 per MW by asking 50.")]
    [InlineData(LowestPrice + "price_cap: 45\n", "discriminatory", "'cheap' at node t gains up to 25 per MW by asking 45.")]
    [InlineData(FullZone, "zonal", "'u' at node a gains without limit by asking more")]
    [InlineData(FullZone + "price_cap: 100\n", "zonal", "'u' at node a gains up to 60 per MW by asking 100.")]
    [InlineData(CaptiveBuyBack, "zonal", "'ub' at node b gains without limit by bidding less to buy back")]
    public void SliverThatMovesAPrice_HoldsAndIsNotedByBothCommands(string market, string design, string expected)
    {
        var study = Sample.Parse(market + LargeGameTests.Designs);
        var result = study.Solve(design);

        var verification = study.Verify(result);

        Assert.Empty(verification.Problems);
        Assert.All([result.Notes, verification.Notes], notes => Assert.Contains(notes, note => note.Contains(expected)));
    }

    [Fact]
    public void PapersExample_HasNoSliverThatGains() => Assert.All(
        Sample.Named("two-node-large-game").Compare().Designs.Values,
        result => Assert.DoesNotContain(result.Notes, note => note.Contains("sliver")));

    // Verify would also see that the figures differ from its own, so this asks the definition alone.
    [Theory]
    [InlineData(9, 14, "")]
    [InlineData(9.01, 14, "a producer of 'u1' gains 0.01 per MW by selling at 9.01")]
    [InlineData(9, 13, "a producer of 'u2' gains 1 per MW by not selling at 13")]
    public void FalsePrice_IsFoundByTheProducers(double first, double second, string expected)
    {
        var study = Sample.Named("two-node-large-game");
        var equilibrium = new ContinuumEquilibrium(Model(study, "nodal"));

        var faults = PriceTakingCheck.Faults(equilibrium.FinalMarket(equilibrium.Details) with { Prices = [first, second] }, new());

        Assert.Equal(expected == "" ? 0 : 1, faults.Count);
        Assert.All(faults, fault => Assert.Contains(expected, fault));
    }

    [Fact]
    public void PriceGapWithoutCongestion_IsFoundByTheNetwork()
    {
        var equilibrium = new ContinuumEquilibrium(Model(Sample.Parse(FullZone + LargeGameTests.Designs), "nodal"));

        // The full unit at a is content with any price from 30.
        var faults = PriceTakingCheck.Faults(equilibrium.FinalMarket(equilibrium.Details) with { Prices = [35, 40] }, new());

        Assert.Contains("no limit explains", Assert.Single(faults));
    }

    [Theory]
    [MemberData(nameof(DesignNames))]
    public void RandomMarkets_Hold_AndMoneyBalances(string design)
    {
        int shedding = 0;
        foreach (var (seed, study, result) in Solved(design, 4 * RandomMarket.Seeds, simple: false))
        {
            var play = result.Worst;
            Assert.Empty(study.Verify(result).Problems.Select(problem => $"seed {seed}: {problem}"));
            Assert.Equal(play.TotalProfit + play.ProductionCost, play.LoadPayments + play.OperatorNetExpense, 1e-6);
            Assert.Equal(study.Solve("nodal").Worst.ShedMw, play.ShedMw, 1e-6);
            shedding += play.ShedMw > 0 ? 1 : 0;
        }

        Assert.NotEqual(0, shedding);
    }

    [Theory]
    [MemberData(nameof(DesignNames))]
    public void SliverGains_EqualThoseOfClearingAgain(string design)
    {
        const double Nudge = 0.01, Floor = -1000;
        int gaining = 0;
        foreach (var (seed, study, result) in Solved(design, 4 * RandomMarket.Seeds, simple: true)
            .Where(game => game.Result.Worst.ShedMw == 0))
        {
            var model = Model(study, design);
            var (equilibrium, game, cap) = (new ContinuumEquilibrium(model), result.LargeGame, study.Market.PriceCap);
            var gains = SliverGains.Of(model, equilibrium.ZonalMarket(game), equilibrium.FinalMarket(game), cap, new());
            double[] offers = [.. gains.Select(gain => Math.Max(Floor, gain.Offer) + (gain.BuysBack ? Nudge : -Nudge))];

            var tried = new DeviationCheck(model, game, 1, cap) { Offers = offers }.Run();

            foreach (var node in model.Traders.GroupBy(trader => trader.Node))
            {
                // The two are equal wherever there is no windfall.
                double gain = gains.Find(known => known.Trader.Node == node.Key)?.PerMw ?? 0;
                var blocks = tried.FindAll(block => node.Any(trader => trader.Id == block.Unit));
                double least = blocks.Select(block => block.PerMw + Math.Min(0, block.Windfall)).Append(0).Max();
                double most = blocks.Select(block => block.PerMw + Math.Max(0, block.Windfall)).Append(0).Max();
                Assert.True(
                    double.IsInfinity(gain) ? most > -Floor / 2 : least - 3 * Nudge < gain && gain < most + 3 * Nudge,
                    $"seed {seed}, node {node.Key}: {gain} against {least} to {most}");
            }

            gaining += gains.Count;
        }

        Assert.NotEqual(0, gaining);
    }

    [Theory]
    [InlineData("pglib_opf_case73_ieee_rts")]
    [InlineData("pglib_opf_case118_ieee")]
    [InlineData("pglib_opf_case300_ieee")]
    public void PublicGrids_Hold(string name)
    {
        var study = Sample.Parse($"network: '{TestFiles.Data($"pglib/{name}.m")}'\n{LargeGameTests.Designs}");

        Assert.All(study.Compare().Designs.Values, result => Assert.Empty(study.Verify(result).Problems));
    }

    private static MarketModel Model(Study study, string design) =>
        ContinuumMarket.Of(study.Market, study.Designs.Single(known => known.Name == design), new DcGrid(study.Market.Network));

    // The twin holds links still, and finds only the gains that a cap bounds, on flat steps.
    private static IEnumerable<(int Seed, Study Study, DesignResult Result)> Solved(string design, int count, bool simple)
    {
        for (int seed = 0; seed < count; seed++)
        {
            var study = new RandomMarket(seed) { Slopes = !simple && seed % 2 == 0 }.Study(RuleNames.Nodal, null);
            var market = study.Market with
            {
                Consumers = [],
                PriceCap = !simple && seed % 3 == 0 ? 17 : 100,
                PriceRule = seed % 4 < 2 ? PriceRule.Lowest : PriceRule.Highest,
                Network = simple ? study.Market.Network with { Links = [] } : study.Market.Network,
                Units = [.. study.Market.Units.Select((unit, u) => unit with { ForwardMw = seed % 5 == 0 && u == 0 ? 10 : 0 })],
            };
            var outages = study.Designs[0].Outages;
            study = study with { Market = market, Designs = [.. Designs.Select(known => known with { Outages = outages })] };
            if (TrySolve(study, design) is { } result)
                yield return (seed, study, result);
        }
    }

    // Minimum output can be more than the lines carry away.
    private static DesignResult TrySolve(Study study, string design)
    {
        try
        {
            return study.Solve(design);
        }
        catch (CannotClearException error) when (error.SurplusMw > 0)
        {
            return null;
        }
    }
}
