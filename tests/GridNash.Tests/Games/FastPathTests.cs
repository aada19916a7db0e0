using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.Methods.Exact;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Studies.Verifying;

namespace GridNash.Tests.Games;

/// <summary>Each shortcut against its plain twin, on games large enough for it to be taken.</summary>
public class FastPathTests
{
    [Theory]
    [InlineData("rts24-6-firms", "atc")]
    [InlineData("rts24-wind", "optimal-zonal")]
    [InlineData("rts24-wind", "nodal")]
    public void Freezing_ChangesNothing(string name, string design)
    {
        var study = Sample.Named(name);

        DesignResult[] results = [.. new[] { Shortcuts.Default,  new Shortcuts(Freezing: false) }
            .Select(shortcuts =>
                new DesignSolver(study, Analysis.Model(study, design), new SolveOptions(), new()) { Shortcuts = shortcuts }.Solve())];

        Assert.All(results[1..], other => Assert.Empty(ResultDiff.Differences("result", other, results[0])));
    }

    [Theory]
    [InlineData("nodal")]
    [InlineData("atc")]
    public void Atlas_ScoresEveryProfileAsItsOwnClearingDoes(string design)
    {
        var stage = new BiddingGame(Analysis.Model(Sample.Named("rts24-8-firms"), design)).DayAhead[0];
        var space = stage.AllProfiles();
        using var plain = new StageClearer(stage, Engine.Highs);

        using var clearer = stage.Open(0, Engine.ActiveSet);
        using var map = new CriticalRegionMap(stage, 0, space);
        map.Fill(clearer, new WorkBudget(), (_, _) => true);

        Assert.InRange(map.Count, 2, space.Size / 4);
        for (int index = 0; index < space.Size; index += 5)
        {
            var scores = Score.Zero(stage.Game);
            map[map.Labels[index]].AddTo(scores, 1, space[index]);
            var cleared = plain.Scores(space[index]);
            Assert.True(cleared.SameOutcome(scores));
            Assert.Equal(cleared[ScoreFigure.BidCost], scores[ScoreFigure.BidCost], 1e-6);
        }
    }

    [Fact]
    public void SlicedDayAheadStage_EqualsPlain()
    {
        var study = Sample.Named("rts24-10-firms");
        var (game, random) = (new BiddingGame(Analysis.Model(study, "nodal")), new Random(1));
        using var plain = new StageClearer(game.DayAhead[0], Engine.Highs);

        var tree = new ExactTree(game, Shortcuts.Default, new WorkBudget(), new());

        for (int i = 0; i < 300; i++)
        {
            int[] profile = [.. game.FirmIds.Select(_ => random.Next(3))];
            Close.Equal(
                plain.Scores(profile).Payoffs.ToArray(),
                profile.Select((_, firm) => tree.At(profile, 0).Value.DayAhead.Payoff(firm, profile)));
        }
    }

    [Theory]
    [InlineData("rts24", "atc")]
    [InlineData("rts24-wind", "optimal-zonal")]
    [InlineData("three-bus", "atc-0")]
    public void Replies_ThatSkipMovesEqualThoseThatClearThemAll(string name, string design)
    {
        var (game, random) = (new BiddingGame(Analysis.Model(Sample.Named(name), design)), new Random(1));
        for (int i = 0; i < 6; i++)
        {
            int[] dayAhead = [.. game.DayAhead[0].Actions.Select(actions => random.Next(actions.Length))];
            int[] realTime = [.. dayAhead.Select((action, firm) => random.Next(game.RealTimeActions(firm, action).Length))];

            var (fast, plain) =
                (new Certifier(game, Engine.ActiveSet).Examine(dayAhead, 0, MixedProfile.Pure(realTime)),
                    new Certifier(game, Engine.Highs).Examine(dayAhead, 0, MixedProfile.Pure(realTime)));

            Close.Equal(plain.Payoffs.SelectMany(payoffs => payoffs), fast.Payoffs.SelectMany(payoffs => payoffs), 1e-5);
        }
    }

    [Fact]
    public void Selection_EqualsTheProductOfAllChoices()
    {
        var study = Sample.Named("six-node-wind");
        var market = study.Market with
        {
            Scenarios = [.. Enumerable.Range(0, 4).Select(s => new Scenario($"s{s}") { Wind = 30 })],
        };
        var game = new BiddingGame(Analysis.Model(study with { Market = market }, "nodal"));
        var stage = game.DayAhead[0];
        int constrained = 0;
        for (int seed = 0; seed < 10 * RandomMarket.Seeds; seed++)
        {
            var random = new Random(seed);
            Subtree[] branches = [.. market.Scenarios.Select(_ =>
            {
                var builder = new Subgame.Builder(stage);
                for (int play = 0; play < 3; play++)
                    builder.Add(RandomScore(game, random), [play, 0, 0], [play, 0, 0]);
                return new Subtree(new RegionScores(Score.Zero(game)), builder.Build(0));
            })];
            double[] outside = [random.Next(5), random.Next(4), double.NegativeInfinity];
            var selection = new ContinuationSelector(game, [0, 0, 0], branches, outside);
            var all = branches.Aggregate(
                    (IEnumerable<SubgamePlay[]>)[[]], (picks, branch) =>
                        picks.SelectMany(pick => branch.Subgame.Plays.Select(play => (SubgamePlay[])[.. pick, play])))
                .Select(selection.Through).ToList();
            var stable = all.FindAll(
                path => outside.Select((payoff, firm) => path.Scores.Payoff(firm) >= payoff).All(content => content));
            stable.Sort((a, b) => a.CompareTo(b, game));

            Assert.Equal(stable.LastOrDefault()?.RealTime, selection.Ranked(1)?.RealTime);
            Assert.Equal(stable.FirstOrDefault()?.RealTime, selection.Ranked(-1)?.RealTime);
            Assert.Equal(stable.Max(path => (double?)path.Scores[ScoreFigure.BidCost]), selection.Extreme(ScoreFigure.BidCost, 1));
            Assert.Equal(stable.Select(path => path.RealTime[2]).ToHashSet(), selection.Usable(2).ToHashSet());
            int steps = int.MaxValue;
            Assert.Equal(
                stable.Exists(path => path.Scores[ScoreFigure.Loss] is >= 2 and < 2.3),
                selection.Within(ScoreFigure.Loss, 2, 2.3, ref steps) is not null);
            constrained += stable.Count > 0 && stable.Count < all.Count ? 1 : 0;
        }

        Assert.True(constrained > RandomMarket.Seeds);
    }

    private static Score RandomScore(BiddingGame game, Random random)
    {
        var score = Score.Zero(game);
        foreach (var figure in Enum.GetValues<ScoreFigure>())
            score[figure] = random.Next(6);
        (score.DispatchFingerprint, score.PaymentFingerprint) = (random.Next(6), random.Next(6));
        foreach (ref double payoff in score.Payoffs)
            payoff = random.Next(6);
        return score;
    }
}
