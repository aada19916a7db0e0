using GridNash.Games;
using GridNash.Games.Mixing;
using GridNash.Games.Ranges;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;

namespace GridNash.Tests.Games;

public class RangePropertyTests
{
    private static readonly BidLevels Ranges = new()
    {
        DayAheadRange = new() { From = 0.75, To = 1.25 },
        UpRange = new() { To = 1.25 },
        DownRange = new() { From = 0.8 },
        ToleranceShare = 0.15,
    };

    [Theory]
    [InlineData(RuleNames.Nodal, "", false)]
    [InlineData(RuleNames.Nodal, "", true)]
    [InlineData(RuleNames.Atc, RuleNames.PayAsBid, false)]
    [InlineData(RuleNames.FlowBased, RuleNames.Nodal, true)]
    public void NoBidOnAFineGrid_BeatsAReplyAgainstTheWholeRange(string dayAhead, string realTime, bool uncertain)
    {
        int compared = 0;
        foreach (int seed in Enumerable.Range(0, 2 * RandomMarket.Seeds))
        {
            var study = new RandomMarket(seed) { Uncertain = uncertain, Variants = false }
                .Study(dayAhead, realTime is "" ? null : realTime);
            study = study with { Market = study.Market with { PriceCap = 100, Bids = Ranges with { Per = Bidder.Firm } } };
            if (RandomMarket.TrySolve(
                study with { Designs = [study.Designs[0] with { Truthful = true, Continuation = default }] }, new()) is null)
                continue;
            var (game, random) = (new BiddingGame(Analysis.Model(study, "d"), default, ActionSets.Truthful), new Random(seed));
            var options = new RangeGameOptions(game, spansLists: false);
            SubgameEntry reached = null;
            using var first = BidRound.DayAhead(game, Engine.ActiveSet, entry =>
            {
                reached = entry;
                return StandingBids.Play(
                    game, entry, MixedBids.Sure(options.RealTime(entry.DayAhead).Select(own => own.AtRest)), Engine.ActiveSet).Scores;
            });
            compared += Compare(first, options.DayAhead(), random, seed);
            using var second = reached is null ? null : BidRound.RealTime(game, reached, Engine.ActiveSet);
            compared += second is null ? 0 : Compare(second, options.RealTime(reached.DayAhead), random, seed);
        }

        Assert.True(compared > RandomMarket.Seeds);
    }

    [Theory]
    [MemberData(nameof(GamePropertyTests.Designs), MemberType = typeof(GamePropertyTests))]
    public void RandomMarkets_GetAPlayWhoseRegretPlainClearingsConfirm(string dayAhead, string realTime, bool uncertain, bool slopes)
    {
        // Where payoffs are sampled, every sample has a subgame of its own, so one stage at a time keeps this quick.
        bool sampled = slopes || realTime is RuleNames.OptimalZonal or RuleNames.NoLossZonal;
        int solved = 0;
        foreach (int seed in Enumerable.Range(0, RandomMarket.Seeds / 3))
        {
            var market = new RandomMarket(seed) { Uncertain = uncertain, Slopes = slopes, Remedies = seed % 3 == 2 && !sampled };
            var study = market.Study(dayAhead, realTime);
            var bids = !sampled || realTime is null ? Ranges : seed % 2 == 0
                ? Ranges with { DayAheadRange = null } : Ranges with { UpRange = null, DownRange = null };
            study = study with { Market = study.Market with { Bids = bids with { Per = seed % 2 == 0 ? Bidder.Firm : Bidder.Unit } } };
            if (RandomMarket.TrySolve(study, new()) is not { } result)
                continue;
            solved++;

            Assert.Empty(study.Verify(result).Problems.Select(problem => $"seed {seed}: {problem}"));
            Assert.False(result.Approximate, $"seed {seed}: {result.Regret} against {result.Mixed.Tolerance}");
        }

        Assert.NotEqual(0, solved);
    }

    private static int Compare(BidRound round, RangeOptions[] options, Random random, int seed)
    {
        var play = new MixedBids([.. options.Select(own => new BidLottery([Drawn(own, 4), Drawn(own, 1000)], [0.4, 0.6]))]);
        int compared = 0;
        foreach (var (firm, own) in options.Index())
        {
            if (own.Reply(round, play, firm) is not { Scope: RegretScope.WholeRange } reply)
                continue;
            compared++;
            double grid = Enumerable.Range(0, 120).Max(_ => round.Payoff(play, firm, Drawn(own, 200)));
            Assert.True(grid <= reply.Payoff + 0.01, $"seed {seed}, firm {firm}: {grid} against {reply.Payoff}");
        }

        return compared;

        FirmAction Drawn(RangeOptions own, int steps) =>
            own.At([.. own.Axes.Select(axis => axis.Low + axis.Width * random.Next(steps + 1) / steps)]);
    }
}
