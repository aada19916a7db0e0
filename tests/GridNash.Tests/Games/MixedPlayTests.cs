using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests.Games;

public class MixedPlayTests
{
    private static readonly SolveOptions Mixed = new() { Equilibria = EquilibriumKind.Mixed, Bounds = true, Threads = 1 };

    private static readonly Study FiveLevels = WithBids("six-node", new() { DayAhead = [0.9, 0.95, 1, 1.05, 1.1] });

    [Fact]
    public void AMarketWithoutAPureEquilibrium_GetsAMixedOne_ThatTheBoundsPinDown()
    {
        var result = FiveLevels.Solve("nodal", Mixed);

        Assert.Null(FiveLevels.Solve("nodal").Answer);
        Assert.Null(result.Worst);
        Assert.Equal(0, result.Mixed.Regret);
        Assert.Contains(result.Mixed.Strategies.DayAhead.Values, draws => draws.Count > 1);
        Close.Equal([14094.99, 14094.99, 14094.99],
            [result.Mixed.ProductionCost, result.Bounds.ProductionCost.Min, result.Bounds.ProductionCost.Max], 0.01);
    }

    [Theory]
    [InlineData("six-node", "atc", 14317.2, 15667)]
    [InlineData("six-node", "fbmc", 14317.2, 15552)]
    [InlineData("six-node-wind", "nodal", 2422.776, 2444.407)]
    [InlineData("six-node-wind", "optimal-zonal", 2357.5, 2371)]
    [InlineData("rts24", "nodal", 47065.111, 47810.402)]
    [InlineData("rts24", "atc", 49418.321, 59871.29)]
    [InlineData("rts24", "atc-cost-based", 47782.287, 58292.716)]
    public void Bounds_AgreeWithAnIndependentSolver(string study, string design, double least, double most)
    {
        var bounds = Sample.Named(study).Solve(design, new() { Bounds = true }).Bounds.ProductionCost;

        Close.Equal([least, most], [bounds.Min, bounds.Max], 0.002);
    }

    [Fact]
    public void AGameThatIsTooLargeForBounds_SaysSo_AndGivesTheRest()
    {
        var study = WithBids("rts24", new() { DayAhead = [.. Enumerable.Range(0, 19).Select(k => 0.91 + 0.01 * k)] });

        var result = study.Solve("nodal", new() { Bounds = true, Method = Method.Search, Starts = 1 });

        Assert.Null(result.Bounds);
        Assert.NotNull(result.Worst ?? result.LeastRegret);
        Assert.Contains(result.Notes, note => note.Contains("no bounds on all equilibria: the game is too large"));
    }

    [Fact]
    public void MixedSubgames_LeaveNoProfileUndetermined()
    {
        var study = WithBids("rts24", new() { Up = [1, 1.05, 1.1, 1.15, 1.2], Down = [0.8, 0.85, 0.9, 0.95, 1] });

        var (pure, mixed) = (study.Solve("atc"), study.Solve("atc", Mixed with { Bounds = false }));

        Assert.NotEqual(0, pure.UndeterminedProfiles);
        Assert.Equal(0, mixed.UndeterminedProfiles);
        Assert.True(mixed.EquilibriumProfiles >= pure.EquilibriumProfiles);
    }

    [Theory]
    [MemberData(nameof(GamePropertyTests.Designs), MemberType = typeof(GamePropertyTests))]
    public void RandomMarkets_HaveAnEquilibriumThatVerifies_AndAllLieWithinTheBounds(
        string dayAhead, string realTime, bool uncertain, bool slopes)
    {
        int solved = 0;
        foreach (int seed in Enumerable.Range(0, RandomMarket.Seeds))
        {
            var study =
                new RandomMarket(seed) { Uncertain = uncertain, Slopes = slopes, Remedies = seed % 3 == 2 }.Study(dayAhead, realTime);
            if (RandomMarket.TrySolve(study, Mixed with { Method = seed % 4 == 3 ? Method.Search : Method.Exact }) is not { } result)
                continue;
            solved++;

            Assert.True(result is { Mixed.Regret: 0, UndeterminedProfiles: 0, Approximate: false }, $"seed {seed}");
            Assert.Empty(study.Verify(result).Problems.Select(problem => $"seed {seed}: {problem}"));
            (ValueRange Found, ValueRange Bounds)[] figures =
            [
                (result.ProductionCost, result.Bounds.ProductionCost), (result.LoadPayments, result.Bounds.LoadPayments),
                (result.TotalProfit, result.Bounds.TotalProfit), (result.OperatorNetExpense, result.Bounds.OperatorNetExpense),
            ];
            Assert.All(figures, figure => Assert.True(
                figure.Found.Min >= figure.Bounds.Min - 1e-4 && figure.Found.Max <= figure.Bounds.Max + 1e-4, $"seed {seed}: {figure}"));
        }

        Assert.NotEqual(0, solved);
    }

    [Fact]
    public void Verify_NamesTheFirmThatGains_WhenProbabilitiesAreChanged()
    {
        var result = FiveLevels.Solve("nodal", Mixed);
        var even = result.Mixed.Strategies.DayAhead.ToDictionary(
            firm => firm.Key, firm =>
                (IReadOnlyList<DrawnBids>)[.. firm.Value.Select(draw => draw with { Probability = 1.0 / firm.Value.Count })]);

        var problems = FiveLevels.Verify(With(result, result.Mixed.Strategies with { DayAhead = even })).Problems;

        Assert.Contains(problems, problem => problem.StartsWith("mixed is no equilibrium: firm 'u", StringComparison.Ordinal));
    }

    [Fact]
    public void Verify_MissesNoSubgame_AndChecksTheBoundsInFull()
    {
        var study = Sample.Named("six-node");
        var result = study.Solve("atc", Mixed);
        var strategies = result.Mixed.Strategies;
        var narrowed = result with { Bounds = result.Bounds with { ProductionCost = new(14400, 15667) } };

        Assert.Empty(study.Verify(result, full: true).Problems);
        Assert.Contains("leave out a subgame",
            Assert.Single(study.Verify(With(result, strategies with { Subgames = [.. strategies.Subgames.SkipLast(1)] })).Problems));
        Assert.Contains("bounds.*", study.Verify(narrowed).Unchecked);
        Assert.Contains("bounds.productionCost.min", Assert.Single(study.Verify(narrowed, full: true).Problems));
    }

    private static DesignResult With(DesignResult result, MixedStrategies strategies) =>
        result with { Mixed = result.Mixed with { Strategies = strategies } };

    private static Study WithBids(string name, BidLevels bids)
    {
        var study = Sample.Named(name);
        return study with { Market = study.Market with { Bids = study.Market.Bids.ReplacedBy(bids) } };
    }
}
