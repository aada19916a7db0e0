using GridNash.Games;
using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests.Games;

public class EquilibriumTests
{
    // Each firm undercuts the other until the high price for the residual demand pays better: an Edgeworth cycle.
    private static readonly Study Cycle = Sample.Parse("""
        network: {nodes: [{id: a, demand: 100}]}
        units:
          - {id: u, node: a, capacity: 80, cost: 0, bid_prices: {day_ahead: [4, 6, 8, 20]}}
          - {id: v, node: a, capacity: 80, cost: 0, bid_prices: {day_ahead: [3, 5, 7, 19]}}
        designs: {d: {day_ahead: nodal, pricing: pay-as-bid}}
        """);

    [Theory]
    [InlineData("pay-as-bid", new double[] { -20, 80, 180, 200, 0, 100, 180, 200, 120, 300, 120, 300 })]
    [InlineData("no-loss-zonal", new double[] { -100, 80, 100, 200, 0, 100, 100, 200, 120, 300, 120, 300 })]
    public void TwoNodes_HasThePrintedPayoffTable(string design, double[] table)
    {
        var cells = Sample.Named("two-node").Solve(design).Payoffs.OrderBy(cell => cell.Actions["u1"])
            .ThenBy(cell => cell.Actions["u2"]).ToList();

        Close.Equal(table, cells.SelectMany(cell => cell.Profits.Values.Select(range => range.Min)));
        Close.Equal(table, cells.SelectMany(cell => cell.Profits.Values.Select(range => range.Max)));
    }

    [Fact]
    public void SubgamesWithoutEquilibrium_LeaveProfilesUndetermined()
    {
        var study = Sample.Named("rts24");

        var result = study.Solve("atc");

        Assert.Equal((true, false, 13), (result.Complete, result.Approximate, result.UndeterminedProfiles));
        var solved = new SubgameCache();
        _ = new ExactTree(new BiddingGame(Analysis.Model(study, "atc")), Shortcuts.Default, new WorkBudget(), solved);
        Assert.Equal(29, solved.Count);
    }

    [Fact]
    public void LeastRegretContinuation_DecidesThemAndSaysSo()
    {
        var study = Sample.Named("rts24");
        study = study with
        {
            Designs =
            [study.Designs.Single(design => design.Name == "atc") with { Continuation = Continuation.LeastRegret }]
        };

        var result = study.Solve("atc");

        Assert.Equal((true, 0), (result.Approximate, result.UndeterminedProfiles));
        Assert.InRange(result.EquilibriumProfiles, 27, 39);
        Assert.Equal(result.Regret, result.Outcomes.Max(outcome => outcome.Certificate.Regret), 6);
        Assert.Empty(study.Verify(result).Problems);
        Assert.Contains(Sample.Named("rts24").Verify(result).Problems, problem => problem.Contains("no equilibrium"));
        Assert.Contains(study.Verify(result with { Approximate = false }).Problems, problem => problem.Contains("no equilibrium"));
    }

    [Theory]
    [InlineData(Method.Exact)]
    [InlineData(Method.Plain)]
    public void NoPureEquilibrium_GivesTheLeastRegret(Method method)
    {
        var result = Cycle.Solve("d", new SolveOptions { Method = method });

        double Payoff(double own, double other) => own * (own < other ? 80 : 20);
        double[] us = [4, 6, 8, 20], vs = [3, 5, 7, 19];
        double least = us.SelectMany(
            u => vs.Select(v => Math.Max(us.Max(x => Payoff(x, v)) - Payoff(u, v), vs.Max(x => Payoff(x, u)) - Payoff(v, u)))).Min();
        Assert.Equal((true, 0, null, null), (result.Complete, result.EquilibriumProfiles, result.Worst, result.ProductionCost));
        Assert.Equal(least, result.LeastRegret.Certificate.Regret, 6);
        Assert.InRange(result.LeastRegret.Certificate.RegretShare.Value, 0.01, 1);
        Assert.Empty(Cycle.Verify(result, full: true).Problems);
    }

    [Fact]
    public void Search_WithoutEquilibrium_GivesTheLeastRegretThatItMet()
    {
        var result = Cycle.Solve("d", new SolveOptions { Method = Method.Search });

        Assert.Equal((false, 0), (result.Complete, result.EquilibriumProfiles));
        Assert.True(result.LeastRegret.Certificate.Regret > 0);
        Assert.Empty(Cycle.Verify(result).Problems);
    }

    [Fact]
    public void Search_FindsTheWorstEquilibriumAlikeOnAnyThreads()
    {
        var study = Sample.Named("rts24-6-firms");

        DesignResult[] results =
            [.. new[] { 1, 3 }.Select(threads => study.Solve("atc", new SolveOptions { Method = Method.Search, Threads = threads }))];

        Assert.Equal(58600.109, results[0].Worst.ProductionCost, 3);
        Assert.Equal(System.Text.Json.JsonSerializer.Serialize(results[0]), System.Text.Json.JsonSerializer.Serialize(results[1]));
    }

    [Fact]
    public void Search_SolvesLargeSubgamesByBestResponses()
    {
        // Slopes leave no cones, so these subgames are too large for the search to enumerate.
        var study = Sample.Named("rts24");
        study = study with
        {
            Market =
            study.Market with { Units = [.. study.Market.Units.Select(unit => unit with { CostSlope = 0.004 })] }
        };

        var result = study.Solve("atc", new SolveOptions { Method = Method.Search, Starts = 2 });

        Assert.NotNull(result.Worst ?? result.LeastRegret);
        Assert.Empty(study.Verify(result).Problems);
    }

    [Fact]
    public void RankByBidCost_GivesThePapersWorstCase()
    {
        var worst = Sample.Named("rts24").Solve("nodal", new SolveOptions { Rank = Ranking.BidCost }).Worst;

        Close.Equal([47065.1, 53873.0], [worst.ProductionCost, worst.LoadPayments], 0.05);
    }

    [Fact]
    public void TwentyScenarios_ListAlternativesRatherThanTheirProduct()
    {
        var study = Sample.Named("six-node-wind");
        Scenario[] repeated = [.. Enumerable.Range(0, 20).Select(s => study.Market.Scenarios[s % 2] with { Id = $"s{s}" })];

        var (two, twenty) = (study.Solve("nodal"), (study with { Market = study.Market with { Scenarios = repeated } }).Solve("nodal"));

        Close.Equal([two.ProductionCost.Min, two.ProductionCost.Max], [twenty.ProductionCost.Min, twenty.ProductionCost.Max]);
        Assert.Equal(two.Outcomes.Count, twenty.Outcomes.Count);
        Assert.True(twenty.Outcomes[0].Alternatives.Values.Aggregate(1.0, (product, plays) => product * plays.Count) > 1e5);
    }

    [Fact]
    public void ManyUnevenScenarios_AreSampledAndSaySo()
    {
        var (study, random) = (Sample.Named("six-node-wind"), new Random(3));
        Scenario[] uneven = [.. Enumerable.Range(0, 24).Select(s => new Scenario($"s{s}") { Wind = 25 + 15 * random.NextDouble() })];
        study = study with { Market = study.Market with { Scenarios = uneven } };

        var result = study.Solve("optimal-zonal");

        // The least bid cost leaves u2 just content, and the sample comes within a hair of that.
        var u2 = result.Best.Certificate.Firms["u2"];
        Assert.True(result.Complete);
        Assert.Contains(result.Notes, note => note.Contains("slightly too narrow"));
        Assert.InRange(u2.Profit - u2.Deviations[0].Profit, -2e-6, 1e-3);
    }

    [Fact]
    public void MarketPower_MeasuresConcentrationAndWhoIsNeeded()
    {
        var result = Sample.Named("six-node").Solve("nodal");

        Close.Equal(
            [1e4 * (25 + 16 + 16) / 169, 1, 800.0 / 900],
            [result.MarketPower.Hhi, result.MarketPower.FourFirmRatio, result.MarketPower.Firms["u1"].ResidualSupplyIndex.Value]);
        Assert.All(result.MarketPower.Firms.Values, firm => Assert.True(firm.Pivotal));
        Assert.False(Sample.Named("rts24").Solve("nodal").MarketPower.Firms["u2"].Pivotal);
        Close.Equal(
            [0.1, 1282.4 - result.Truthful.Firms["u2"].Profit],
            [result.Worst.Units["u2"].Markup.Value, result.Worst.Firms["u2"].GainOverTruthful]);
    }

    [Theory]
    [InlineData(Method.Exact)]
    [InlineData(Method.Plain)]
    [InlineData(Method.Search)]
    public void TimeLimit_GivesAnIncompleteResult(Method method)
    {
        var result = Sample.Named("six-node").Solve("atc", new SolveOptions { Method = method, TimeLimit = TimeSpan.FromTicks(1) });

        Assert.Equal((false, true), (result.Complete, result.StoppedAtLimit));
    }

    [Fact]
    public void Cancellation_StopsTheWork() =>
        Assert.Throws<OperationCanceledException>(
            () => Sample.Named("six-node").Compare(cancellation: new CancellationToken(canceled: true)));

    [Fact]
    public void GameTooLarge_IsSearchedByAutoAndRefusedByTheOthers()
    {
        var study = Sample.Named("rts24-12-firms");
        study = study with { Market = study.Market with { Bids = new BidLevels { DayAhead = [0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.15] } } };

        Assert.Equal(Method.Search, study.Solve("nodal", new SolveOptions { Starts = 1 }).Method);
        Assert.All([Method.Exact, Method.Plain], method =>
            Assert.Contains(
                "too large", Assert.Throws<InputException>(() => study.Solve("nodal", new SolveOptions { Method = method })).Message));
    }
}
