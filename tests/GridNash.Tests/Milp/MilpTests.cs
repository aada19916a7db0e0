using GridNash.Games;
using GridNash.Markets;
using GridNash.Optimisation.Highs;
using GridNash.Studies;

namespace GridNash.Tests.Milp;

public class MilpTests
{
    private static readonly SolveOptions Milp = new() { Method = Method.Milp };

    [Fact]
    public void SixNodeNodal_WorstIsThePapers()
    {
        var study = Sample.Named("six-node");
        var result = study.Solve("nodal", Milp);
        Assert.Equal(14029.2, result.Worst.ProductionCost, 1e-6);
        Assert.Equal(2089.3, result.Worst.TotalProfit, 0.5);
        Assert.Empty(study.Verify(result).Problems);
    }

    [Fact]
    public void TwoNodePayAsBid_FindsAllThree()
    {
        var study = Sample.Named("two-node");
        var result = study.Solve("pay-as-bid", Milp);
        Assert.Equal((true, 3), (result.Complete, result.EquilibriumProfiles));
        Assert.Empty(MilpResult.Differences(study.Solve("pay-as-bid"), result));
    }

    [Theory]
    [InlineData("six-node", "discriminatory")]
    [InlineData("six-node", "atc-cost-based")]
    [InlineData("six-node-wind", "zonal-pay-as-bid")]
    [InlineData("six-node-wind", "optimal-zonal-truthful")]
    public void Example_EqualsExact(string name, string design)
    {
        var study = Sample.Named(name);
        Assert.Empty(MilpResult.Differences(study.Solve(design), study.Solve(design, Milp)));
    }

    // At 20, the programme may give a all 80 MW for 800. Pro rata it earns 500, so it would rather be paid 17 for 560.
    [Fact]
    public void Tie_IsTurnedDownAndCounted()
    {
        var study = Sample.Parse("""
            network: {nodes: [{id: n, demand: 100}]}
            units:
              - {id: a, node: n, capacity: 80, cost: 10, bid_prices: {day_ahead: [17, 20]}}
              - {id: b, node: n, capacity: 80, cost: 20}
            designs: {d: {day_ahead: nodal, pricing: pay-as-bid}}
            """);
        var result = study.Solve("d", Milp);
        Assert.Empty(MilpResult.Differences(study.Solve("d"), result));
        Assert.Contains(result.Notes, note => note.Contains("turned down 1 of 2", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Method.Exact)]
    [InlineData(Method.Milp)]
    public void Band_HasOneEquilibriumInEachIntervalThatHoldsAny(Method method)
    {
        var study = Sample.Named("six-node");
        study = study with { Market = study.Market with { Bids = new() { DayAhead = [0.9, 1.1], Up = [1.2], Down = [0.8, 1] } } };
        var result = study.Solve("atc", new SolveOptions { Method = method, Band = 0.002 });
        Assert.True(result.Band.Count > 1);
        Assert.All(result.Band, interval =>
        {
            Assert.Equal(1.002, interval.To / interval.From, 1e-12);
            Assert.InRange(interval.Representative.ProductionCost, interval.From - 1e-5, interval.To);
        });
        Assert.All(study.Solve("atc").Outcomes, outcome =>
            Assert.Single(result.Band, interval => interval.From - 1e-5 <= outcome.ProductionCost && outcome.ProductionCost < interval.To));
        Assert.Empty(study.Verify(result).Problems);
        Assert.Equal(method == Method.Milp, result.Notes.Any(note => note.Contains("ruled out", StringComparison.Ordinal)));
    }

    // If g sells day-ahead, a and b undercut each other in a circle for the 100 MW that the line cannot carry.
    [Fact]
    public void SubgameWithoutEquilibrium_LeavesProfilesUndetermined()
    {
        var study = Sample.Parse("""
            network:
              nodes: [{id: n1, zone: z}, {id: n2, zone: z, demand: 150}]
              lines: [{id: k, from: n1, to: n2, reactance: 1, limit: 50}]
            units:
              - {id: g, node: n1, capacity: 200, cost: 5, bid_prices: {day_ahead: [5, 12]}}
              - {id: a, node: n2, capacity: 80, cost: 10, bid_prices: {up: [16, 18, 30]}}
              - {id: b, node: n2, capacity: 80, cost: 10, bid_prices: {up: [17, 19, 31]}}
            designs: {d: {day_ahead: atc, real_time: pay-as-bid}}
            """);
        var result = study.Solve("d", Milp);
        Assert.Equal((true, 0, 2), (result.Complete, result.EquilibriumProfiles, result.UndeterminedProfiles));
        Assert.Empty(MilpResult.Differences(study.Solve("d", new SolveOptions { Method = Method.Plain }), result));
    }

    [Fact]
    public void NoFirms_TheTruthfulPlayIsTheOnlyOne()
    {
        var study = Sample.Named("six-node");
        study = study with { Market = study.Market with { Firms = [] } };
        Assert.Empty(MilpResult.Differences(study.Solve("atc"), study.Solve("atc", Milp)));
    }

    [Fact]
    public void TimeLimit_KeepsWhatWasConfirmed()
    {
        // The progress callback uses up the time once the worst equilibrium is known.
        var (study, limit) = (Sample.Named("six-node"), TimeSpan.FromSeconds(5));
        var result = study.Solve("nodal", Milp with { TimeLimit = limit, Progress = new When("the best", () => Thread.Sleep(limit)) });
        Assert.Equal((false, true, 1), (result.Complete, result.StoppedAtLimit, result.EquilibriumProfiles));
        Assert.Contains(result.Notes, note =>
            note.Contains("beyond the worst equilibrium listed, but that was not confirmed", StringComparison.Ordinal));
        Assert.Empty(study.Verify(result).Problems);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.5)]
    public void TimeLimit_BeforeTheFirstOptimum_IsIncomplete(double seconds)
    {
        var result = Sample.Named("six-node").Solve("fbmc", Milp with { TimeLimit = TimeSpan.FromSeconds(seconds) });
        Assert.Equal((false, true), (result.Complete, result.StoppedAtLimit));
    }

    [Fact]
    public void Cancellation_DuringASolve_Throws()
    {
        using var interrupt = new CancellationTokenSource();
        var options = Milp with { Progress = new When("the worst", () => interrupt.CancelAfter(500)) };
        Assert.ThrowsAny<OperationCanceledException>(() => Sample.Named("six-node").Solve("fbmc", options, interrupt.Token));
    }

    [Fact]
    public void Callback_InterruptsHighs()
    {
        // An odd sum of even numbers, which takes branching to refute.
        using var model = new HighsModel();
        model.Set("presolve", "off");
        model.AddColumns([0, 0, 0], [9, 9, 9]);
        model.AddRows([31], [31], [0], [0, 1, 2], [4, 6, 10]);
        HighsModel.Check(HighsApi.SetIntegrality(model, 0, 2, [1, 1, 1]));
        Assert.Equal(HighsStatus.Interrupted, model.Run(() => true));
    }

    [Theory]
    [InlineData("rule", "the rule no-loss-zonal is not a linear programme")]
    [InlineData("slope", "the curve of 'u1' has a slope")]
    [InlineData("continuation", "its continuation is least-regret")]
    [InlineData("size", "it is too large")]
    public void WhatItCannotExpress_IsRefusedByName(string fault, string expected)
    {
        var study = Sample.Named("six-node");
        var (market, design) = (study.Market, study.Designs.Single(known => known.Name == "atc"));
        study = fault switch
        {
            "rule" => study with { Designs = [design with { RealTime = "no-loss-zonal" }] },
            "slope" => study with { Market = market with { Units = [market.Units[0] with { CostSlope = 0.01 }, .. market.Units.Skip(1)] } },
            "continuation" => study with { Designs = [design with { Continuation = Continuation.LeastRegret }] },
            _ => study with { Market = market with { Bids = new() { DayAhead = [.. Enumerable.Range(50, 100).Select(n => n / 100.0)] } } },
        };
        var error = Assert.Throws<InputException>(() => study.Solve("atc", Milp));
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
        Assert.Equal("designs/atc", error.Place);
    }

    private sealed class When(string words, Action act) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Task.Contains(words, StringComparison.Ordinal))
                act();
        }
    }
}
