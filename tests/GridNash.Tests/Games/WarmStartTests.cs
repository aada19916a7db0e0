using GridNash.Games;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Games;

/// <summary>Warm starts and shortlists of offers, against solves from nothing with every offer.</summary>
public class WarmStartTests
{
    [Theory]
    [InlineData("nodal", "", false)]
    [InlineData("nodal", "nodal", true)]
    [InlineData("atc", "pay-as-bid", false)]
    [InlineData("atc", "nodal", false)]
    [InlineData("atc", "optimal-zonal", false)]
    [InlineData("fbmc", "cost-based", true)]
    public void WarmAndShortlisted_EqualsCold(string dayAhead, string realTime, bool slopes)
    {
        int solved = 0;
        for (int seed = 0; seed < RandomMarket.Seeds; seed++)
        {
            var random = new RandomMarket(seed) { Slopes = slopes, Uncertain = seed % 3 == 0 };
            var study = WithFringe(random.Study(dayAhead, realTime is "" ? null : realTime), new(seed));
            DesignResult cold;
            try
            {
                cold = Solve(study, warm: false);
            }
            catch (Exception error) when (error is CannotClearException or InputException)
            {
                continue;
            }

            Assert.Empty(ResultDiff.Differences($"seed {seed}", Solve(study, warm: true), cold));
            solved++;
        }

        Assert.True(solved >= RandomMarket.Seeds / 2);
    }

    [Fact]
    public void GermanHour_WarmEqualsPlainClearings()
    {
        var (game, random) = (new BiddingGame(Analysis.Model(Sample.Hour("de2020", 42), "market-based")), new Random(1));
        int[] first = [.. game.DayAhead[0].Actions.Select(own => random.Next(own.Length))];
        var stage = game.RealTime(0, first, new ClearingCache(Engine.ActiveSet).DayAhead(game, 0, first).Schedule);
        using StageClearer warm = new(stage, Engine.ActiveSet), plain = new(stage, Engine.Plain);

        for (int i = 0; i < 5; i++)
        {
            int[] profile = [.. stage.Actions.Select(own => random.Next(own.Length))];
            Assert.True(warm.Scores(profile).SameInAll(plain.Scores(profile)));
        }
    }

    // Many small units, often at equal costs, so that some rest outside the programme and some tie.
    private static Study WithFringe(Study study, Random random)
    {
        var (market, nodes) = (study.Market, study.Market.Network.Nodes);
        var fringe = Enumerable.Range(0, 60).Select(u => new Unit($"f{u}", nodes[random.Next(nodes.Count)].Id, random.Next(5, 40))
        {
            Capacity = random.Next(1, 4),
        });
        return study with { Market = market with { Units = [.. market.Units, .. fringe] } };
    }

    private static DesignResult Solve(Study study, bool warm)
    {
        var model = new MarketModel(new PowerSystem(study.Market), study.Designs[0]) { StartsWarm = warm, LeastOffersShortlisted = 0 };
        return new DesignSolver(study, model, new SolveOptions(), new()).Solve();
    }

    [Theory]
    [InlineData(0, 1696432.6778)]
    [InlineData(18, 1712263.3806)]
    [InlineData(42, 3550936.0345)]
    [InlineData(66, 5133136.1666)]
    public void TheGermanGrid_CostsWhatAnIndependentSolverFinds(int hour, double cost) =>
        Assert.Equal(cost, Sample.Hour("de2020", hour).Clear().ProductionCost, 0.001);
}
