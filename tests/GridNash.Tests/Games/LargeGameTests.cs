using GridNash.Games;
using GridNash.Games.Methods.PriceTaking;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests.Games;

public class LargeGameTests
{
    internal const string Designs = """
        designs:
          nodal: {competition: large-game, day_ahead: nodal}
          discriminatory: {competition: large-game, day_ahead: nodal, pricing: pay-as-bid}
          zonal: {competition: large-game, day_ahead: fixed-exchange, real_time: pay-as-bid}
          new-offers: {competition: large-game, day_ahead: fixed-exchange, real_time: pay-as-bid, new_offers: true}
        """;

    // Capacities follow from the price cap.
    private static readonly Study FiveNodes = Sample.Parse("""
        network:
          nodes:
            - {id: n1, zone: A, demand: 20}
            - {id: n2, zone: A, demand: 25}
            - {id: n3, zone: A, demand: 80}
            - {id: n4, zone: B, demand: 35}
            - {id: n5, zone: B, demand: 75}
          lines:
            - {id: k1, from: n1, to: n2, reactance: 1, limit: 100}
            - {id: k2, from: n1, to: n3, reactance: 1, limit: 25}
            - {id: k3, from: n2, to: n3, reactance: 1, limit: 100}
            - {id: k4, from: n2, to: n4, reactance: 2, limit: 100}
            - {id: k5, from: n3, to: n5, reactance: 2, limit: 100}
            - {id: k6, from: n4, to: n5, reactance: 1, limit: 15}
        units:
          - {id: u1, node: n1, cost: 20, cost_slope: 0.5}
          - {id: u2, node: n2, cost: 12, cost_slope: 0.8}
          - {id: u3, node: n3, cost: 20, cost_slope: 1}
          - {id: u4, node: n4, cost: 15, cost_slope: 0.75}
          - {id: u5, node: n5, cost: 24, cost_slope: 0.6}
        price_cap: 60

        """ + Designs);

    private static readonly Study Steps = Sample.Parse("""
        network:
          nodes: [{id: north}, {id: middle, demand: 10}, {id: south, demand: 130}]
          lines:
            - {id: k1, from: north, to: middle, reactance: 1, limit: 60}
            - {id: k2, from: middle, to: south, reactance: 1}
        units:
          - {id: wind, node: north, capacity: 80, cost: 2}
          - {id: coal, node: north, capacity: 40, cost: 30}
          - {id: hydro, node: south, capacity: 5, cost: 10}
          - {id: gas, node: south, capacity: 100, cost: 50}

        """ + Designs);

    private static readonly Study TwoNodes = Sample.Named("two-node-large-game");

    [Fact]
    public void TwoNodes_ZonalOffersAndRoles()
    {
        var game = TwoNodes.Solve("zonal").LargeGame;

        Assert.Equal("n2", game.Zones["z1"].MarginalNode);
        Close.Equal([14, 75], [game.Zones["z1"].Price, game.ExtraPayoff]);
        Assert.Equal([NodeRole.ExportConstrained, NodeRole.Marginal], game.Nodes.Values.Select(node => node.Role));
        Close.Equal(
            [15, -6, 14, 5, 8, 6, 14, 0],
            game.Nodes.Values.SelectMany(n => new[] { n.DayAheadMw, n.CounterTradeMw, n.RunningMwEarns, n.IdleMwEarns }));
        Close.Equal(
            [0, 9, 0, 9, 9, 15, 9, 9],
            game.Offers["u1"].SelectMany(piece => new[] { piece.FromMw, piece.ToMw, piece.FromPrice, piece.ToPrice }));
    }

    [Fact]
    public void FiveNodes_MatchesTheWorkedExample()
    {
        var designs = FiveNodes.Compare().Designs;
        var (nodal, zonal, nodes) = (designs["nodal"].Worst, designs["zonal"].Worst, designs["zonal"].LargeGame.Nodes.Values);

        Close.Equal([48.9961, 47.6271, 36.6134, 44.3807, 57.3827], nodes.Select(node => node.OutputMw), 1e-4);
        Close.Equal([44.4980, 50.1017, 56.6134, 48.2855, 58.4296], nodes.Select(node => node.NodalPrice), 1e-4);
        Close.Equal([80, 53.2366, 0, 60, 41.7634], nodes.Select(node => node.DayAheadMw), 1e-4);
        Close.Equal([448.2920, 0, 0, 608.6441, 0], nodes.Select(node => node.ExtraPayoff), 1e-4);
        Close.Equal([600.1542, 907.3370, 670.2716, 738.6176, 987.8309], nodal.Units.Values.Select(unit => unit.Profit), 1e-4);
        Close.Equal([12.37, 47.63, 35.26, 5.3467, 2.89, 30.3467], zonal.Scenarios["base"].Flows.Values, 1e-4);
        Close.Equal([3.9961, 25, 21.0039, 5.6193, 2.6173, 15], zonal.Scenarios["base"].Shocks["base"].Flows.Values, 1e-4);
        Close.Equal([8230.8214, 12743.7907, -608.7581], [nodal.ProductionCost, nodal.LoadPayments, nodal.OperatorNetExpense], 1e-4);
        Close.Equal(
            [8230.8214, 12689.9674, 570.5952, 502.0013],
            [zonal.ProductionCost, zonal.LoadPayments, zonal.RedispatchExpense, zonal.OperatorNetExpense], 1e-4);
        Close.Equal(
            [nodal.TotalProfit, zonal.TotalProfit], [designs["discriminatory"].Worst.TotalProfit, designs["new-offers"].Worst.TotalProfit]);
    }

    [Fact]
    public void StepCostsAndNodesWithoutGeneration_AreSolvedAndSaidToGoBeyondThePaper()
    {
        var result = Steps.Solve("zonal");

        // All 120 MW in the north sell at the gas price, and 60 are bought back at the wind's cost.
        Close.Equal([(50 - 2) * 120, 60], [result.LargeGame.ExtraPayoff, result.Worst.RedispatchMw]);
        Assert.True(result.Worst.Units["coal"].OffersBelowCost);
        Assert.Contains(result.Notes, note => note.Contains("beyond the paper"));
    }

    [Fact]
    public void SalesEndingExactlyOnACapacity_TakeTheHigherPrice()
    {
        var market =
            TwoNodes.Market with
            {
                Network =
                TwoNodes.Market.Network with { Nodes = [new("n1") { Demand = 1 }, new("n2") { Demand = 14 }] }
            };

        var zone = (TwoNodes with { Market = market }).Solve("zonal").LargeGame.Zones[Node.DefaultZone];

        Assert.Equal(("n2", 10), (zone.MarginalNode, Math.Round(zone.Price, 9)));
    }

    [Theory]
    [InlineData("nodal")]
    [InlineData("discriminatory")]
    [InlineData("zonal")]
    public void ForwardSales_ChangeNeitherDispatchNorPrices(string design)
    {
        var contracted = FiveNodes with
        {
            Market = FiveNodes.Market with
            {
                Units =
                [.. FiveNodes.Market.Units.Select((unit, u) => unit with { ForwardMw = u == 0 ? 70 : 20 })]
            },
        };

        var (before, after) = (FiveNodes.Solve(design).LargeGame, contracted.Solve(design));

        Close.Equal(
            before.Nodes.Values.SelectMany(n => new[] { n.OutputMw, n.NodalPrice }),
            after.LargeGame.Nodes.Values.SelectMany(n => new[] { n.OutputMw, n.NodalPrice }));
        Assert.Empty(contracted.Verify(after).Problems);
    }

    [Theory]
    [InlineData("nodal")]
    [InlineData("discriminatory")]
    [InlineData("zonal")]
    [InlineData("new-offers")]
    public void Verify_AcceptsTheEquilibrium(string design) =>
        Assert.All([FiveNodes, Steps], study => Assert.Empty(study.Verify(study.Solve(design)).Problems));

    [Theory]
    [InlineData("nodal")]
    [InlineData("discriminatory")]
    [InlineData("zonal")]
    public void DeviationCheck_GainStaysBelowTheCostStepAndFalls(string design)
    {
        foreach (var (study, coarse) in new[] { (TwoNodes, 15), (FiveNodes, 10) })
        {
            var model = ContinuumMarket.Of(
                study.Market, study.Designs.Single(known => known.Name == design), new DcGrid(study.Market.Network));
            var checks = new[] { coarse, 4 * coarse }.Select(
                count => new DeviationCheck(model, study.Solve(design).LargeGame, count, study.Market.PriceCap));

            var gains = checks.Select(check => (check.Bound, PerMw: check.Run().Max(gain => gain.PerMw))).ToList();

            Assert.All(gains, gain => Assert.InRange(gain.PerMw, 0, gain.Bound));
            Assert.True(gains[1].PerMw < gains[0].PerMw / 2, $"{gains[0].PerMw} only fell to {gains[1].PerMw}");
        }
    }

    [Theory]
    [InlineData("discriminatory", false)]
    [InlineData("zonal", false)]
    [InlineData("zonal", true)]
    public void Verify_RejectsCostBasedOffers(string design, bool onlyAtMarginalNodes)
    {
        foreach (var study in onlyAtMarginalNodes ? [TwoNodes, FiveNodes] : new[] { TwoNodes, FiveNodes, Steps })
        {
            var (result, atCost) = (study.Solve(design), study.Solve("nodal").LargeGame.Offers);
            var offers = study.Market.Units.ToDictionary(unit => unit.Id, unit =>
                !onlyAtMarginalNodes || result.LargeGame.Nodes[unit.Node].Role == NodeRole.Marginal
                    ? atCost[unit.Id]
                    : result.LargeGame.Offers[unit.Id]);

            var problems = study.Verify(result with { LargeGame = result.LargeGame with { Offers = offers } }).Problems;

            Assert.StartsWith("The offers are no equilibrium", problems[0]);
        }
    }

    [Theory]
    [InlineData("nodal")]
    [InlineData("discriminatory")]
    [InlineData("zonal")]
    [InlineData("new-offers")]
    public void DemandBeyondCapacityAtTheCap_IsShedThere(string design)
    {
        var study = Sample.Parse("""
            network: {nodes: [{id: t, demand: 60}]}
            units: [{id: cheap, node: t, capacity: 50, cost: 20}, {id: dear, node: t, capacity: 50, cost: 50}]
            price_cap: 40

            """ + Designs);

        var result = study.Solve(design);

        Close.Equal(
            [10, 40, 1000, 1000, 2000],
            [result.Worst.ShedMw, result.Worst.Scenarios["base"].Prices["t"], result.Worst.ProductionCost, result.Worst.TotalProfit,
                result.Worst.LoadPayments]);
        Assert.Empty(study.Verify(result).Problems);
    }

    // The zone has the 23 MW, but the line leaves n2 with 12 + 4 for its 18.
    [Fact]
    public void SheddingBehindALine_IsLeftToCounterTrading()
    {
        var market = TwoNodes.Market with { PriceCap = 12 };
        var study = TwoNodes with { Market = market };

        var result = study.Solve("zonal");

        Close.Equal(
            [2, 12, 23, (12 - 9) * 12],
            [result.Worst.ShedMw, result.LargeGame.Zones["z1"].Price, result.Worst.Units.Values.Sum(unit => unit.DayAheadMw),
                result.LargeGame.ExtraPayoff]);
        Assert.Empty(study.Verify(result).Problems);
    }

    [Fact]
    public void DemandBeyondCapacity_WithoutACap_CannotClear()
    {
        var market = Steps.Market with { Units = [.. Steps.Market.Units.Where(unit => unit.Id != "gas")], Firms = [] };

        Assert.Equal(75, Assert.Throws<CannotClearException>(() => (Steps with { Market = market }).Solve("zonal")).ShortfallMw, 6);
    }

    [Fact]
    public void Uncertainty_IsRefused() => Assert.Contains("no shocks", Assert.Throws<InputException>(() =>
        (TwoNodes with { Market = TwoNodes.Market with { Shocks = [new Shock { DemandChange = 0.1 }] } }).Solve("zonal")).Message);
}
