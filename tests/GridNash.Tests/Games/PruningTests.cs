using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Games;

/// <summary>Bounds on real-time profit, against solving every subgame.</summary>
public class PruningTests
{
    [Theory]
    [InlineData("atc", "pay-as-bid")]
    [InlineData("fbmc", "pay-as-bid")]
    [InlineData("atc", "cost-based")]
    public void Pruning_LosesNoEquilibrium(string dayAhead, string realTime)
    {
        int spared = 0;
        for (int seed = 0; seed < 3 * RandomMarket.Seeds; seed++)
        {
            var study = new RandomMarket(seed) { Uncertain = seed % 2 == 0 }.Study(dayAhead, realTime);
            Firm[] firms = [.. study.Market.Units.Take(4).Select(unit => new Firm(unit.Id, [unit.Id]))];
            study = study with { Market = study.Market with { Firms = firms, PriceCap = 100 } };
            try
            {
                spared += AssertSame(study, "d");
            }
            catch (Exception error) when (error is CannotClearException or InputException)
            {
                // Some random markets have too much output, or no shift keys.
            }
        }

        Assert.True(spared > 0);
    }

    [Fact]
    public void Pruning_OnEightFirms_SparesSubgames() => Assert.True(AssertSame(Sample.Named("rts24-8-firms"), "atc") > 0);

    private static int AssertSame(Study study, string design)
    {
        SubgameCache some = new(), all = new();
        var (pruned, whole) = (Solve(new Shortcuts { LeastSubgamesPruned = 0 }, some), Solve(Shortcuts.EverySubgame, all));

        Assert.InRange(pruned.UndeterminedProfiles, 0, whole.UndeterminedProfiles);
        Assert.Empty(ResultDiff.Differences("result", pruned with { UndeterminedProfiles = whole.UndeterminedProfiles }, whole));
        return all.Count - some.Count;

        DesignResult Solve(Shortcuts shortcuts, SubgameCache cache) =>
            new DesignSolver(study, Analysis.Model(study, design), new(), new()) { Shortcuts = shortcuts, Subgames = cache }.Solve();
    }
}
