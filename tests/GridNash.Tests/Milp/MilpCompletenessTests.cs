using GridNash.Games;
using GridNash.Games.Equilibria;
using GridNash.Games.Methods.Milp;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;
using GridNash.Studies;

namespace GridNash.Tests.Milp;

public class MilpCompletenessTests
{
    // Presolve calls this game's programme infeasible, and its relaxation too.
    private static readonly Study MisleadsPresolve = Sample.Parse("""
        network:
          nodes: [{id: n0, zone: z0, demand: 50}, {id: n1, zone: z0}, {id: n2, zone: z0, demand: 100}]
          lines:
            - {id: k0, from: n0, to: n1, reactance: 0.1, limit: 50}
            - {id: k1, from: n1, to: n2, reactance: 0.1, limit: 50}
            - {id: k2, from: n0, to: n1, reactance: 0.1}
        units:
          - {id: u0, node: n1, capacity: 150, cost: 20}
          - {id: u1, node: n1, capacity: 150, cost: 10, down_cost: 0, bid_prices: {day_ahead: [0, -10], up: [40, 50], down: [-10, 9]}}
          - {id: u3, node: n2, capacity: 100, cost: 0}
          - {id: pn0, node: n0, capacity: 100, cost: 60}
        bids: {day_ahead: [0.5, 1]}
        wind: [{id: w, node: n2}]
        scenarios: [{wind: 20}]
        shocks: [{}, {}]
        designs:
          d: {day_ahead: fbmc, real_time: optimal-zonal, shift_keys: capacity, outages: all}
        """);

    [Fact]
    public void ProgrammeThatPresolveRejects_IsSolved()
    {
        var result = MisleadsPresolve.Solve("d", new SolveOptions { Method = Method.Milp });

        Assert.Equal((true, 8), (result.Complete, result.EquilibriumProfiles));
        Close.Equal([780, 780], [result.ProductionCost.Min, result.ProductionCost.Max]);
        Assert.Empty(MilpResult.Differences(MisleadsPresolve.Solve("d"), result));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void SolverThatWronglySaysInfeasible_LosesNothing(int honestAnswers)
    {
        var study = Sample.Named("six-node");
        study = study with { Market = study.Market with { Bids = new() { DayAhead = [0.9, 1.1], Up = [1, 1.2], Down = [0.8, 1] } } };
        var exact = study.Solve("atc", new SolveOptions { Band = 0.002 });

        var found = Solve(study, "atc", 0.002, (programme, objective, budget) =>
            honestAnswers-- > 0 ? MilpSolver.Minimise(programme, objective, budget) : null);

        Assert.Equal(
            (true, exact.EquilibriumProfiles, exact.Outcomes.Count), (found.Complete, found.EquilibriumProfiles, found.Outcomes.Count));
        var costs = found.Ranges[ScoreFigure.ProductionCost];
        Close.Equal([exact.ProductionCost.Min, exact.ProductionCost.Max], [costs.Least, costs.Most]);
        Assert.All(exact.Outcomes, outcome =>
            Assert.Contains(
                found.Band, interval => interval.From - 1e-5 <= outcome.ProductionCost && outcome.ProductionCost < interval.To));
        Assert.Contains(found.Notes, note => note.StartsWith("HiGHS missed", StringComparison.Ordinal));
    }

    [Fact]
    public void GameTooLargeToConfirm_IsNotCalledComplete()
    {
        string units = string.Join(", ", Enumerable.Range(1, 20).Select(u => $"{{id: u{u}, node: n, capacity: 10, cost: {u}}}"));
        var study = Sample.Parse($$$"""
            network: {nodes: [{id: n, demand: 55}]}
            units: [{{{units}}}]
            bids: {day_ahead: [1, 1.1]}
            designs: {d: {day_ahead: nodal}}
            """);

        var found = Solve(study, "d", null, (_, _, _) => null);

        Assert.False(found.Complete);
        Assert.Contains(found.Notes, note => note.Contains("that is no proof", StringComparison.Ordinal));
    }

    private static EquilibriumSet Solve(Study study, string design, double? band, MilpMinimiser minimise) =>
        MilpMethod.Solve(new BiddingGame(Analysis.Model(study, design)), band, new WorkBudget(), minimise);
}
