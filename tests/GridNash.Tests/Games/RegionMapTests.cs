using GridNash.Games.Methods.Exact;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;

namespace GridNash.Tests.Games;

/// <summary>The regions of real-time markets with many firms and plants, against a clearing of each profile.</summary>
public class RegionMapTests
{
    [Theory]
    [InlineData("pay-as-bid", 0)]
    [InlineData("pay-as-bid", int.MaxValue)]
    [InlineData("nodal", int.MaxValue)]
    public void EveryProfile_ScoresAsItsOwnClearingDoes(string realTime, int shortlistedFrom)
    {
        int shared = 0;
        for (int seed = 0; seed < RandomMarket.Seeds / 2; seed++)
        {
            var stage = Subgame(seed, realTime, shortlistedFrom);
            var space = stage.AllProfiles();
            using StageClearer fast = new(stage, Engine.ActiveSet), plain = new(stage, Engine.Plain);
            using var map = new CriticalRegionMap(stage, 0, space);

            map.Fill(fast[0], new WorkBudget(), (_, _) => true);

            for (int index = 0; index < space.Size; index++)
            {
                var (scores, cleared, region) = (Score.Zero(stage.Game), plain.Scores(space[index]), map.Labels[index]);
                map[region].AddTo(scores, 1, space[index]);
                Assert.True(cleared.SameInAll(scores), $"seed {seed}, profile {index}");
                for (int f = 0; realTime == "pay-as-bid" && f < stage.Game.Firms; f++)
                    Assert.Equal(cleared.Payoff(f), map.OwnPayoffs(f)[region * space.Actions[f].Length + space.Digit(index, f)], 1e-6);
            }

            shared += map.Count > 8 && map.Count < space.Size / 2 ? 1 : 0;
        }

        Assert.True(shared >= RandomMarket.Seeds / 6);
    }

    [Fact]
    public void AlikeActions_AreThoseWithEqualBids()
    {
        for (int seed = 0; seed < RandomMarket.Seeds; seed++)
        {
            var whole = Subgame(seed, "pay-as-bid", 0);
            var stage = whole.With(whole.StrategicOffers.FindAll(strategic => (strategic.Offer + seed) % 7 == 0));

            Assert.Equal(
                stage.Actions.Select((actions, firm) => Enumerable.Range(0, actions.Length)
                    .GroupBy(action => stage.Signature(firm, actions[action]), (_, group) => group.ToList()).ToList()),
                stage.AlikeActions());
        }
    }

    [Fact]
    public void Subgames_ThatShareOffers_EqualThoseOfAFreshGame()
    {
        var (study, random) = (Sample.Named("rts24"), new Random(1));
        var game = new BiddingGame(Analysis.Model(study, "atc"));
        for (int i = 0; i < 10; i++)
        {
            int[] profile = [.. game.FirmIds.Select(_ => random.Next(3))];

            Assert.Equal(Bids(new BiddingGame(Analysis.Model(study, "atc")), profile), Bids(game, profile));
        }

        static IEnumerable<(double, double, CostCurve)> Bids(BiddingGame game, int[] profile)
        {
            var stage = After(game, profile);
            var offers = stage.Draws[0].Offers;
            return stage.StrategicOffers.SelectMany(own => own.Bids.Select(bid => (offers[own.Offer].Lower, offers[own.Offer].Upper, bid)));
        }
    }

    [Fact]
    public void Box_LabelsTheProfilesOfItsActionsAndNoOthers()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var space = ProfileSpace.Of(Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.Next(1, 5)));
            var labels = new int[space.Size];
            var box = new ProfileBox(space, labels);
            int[][] allowed = [.. space.Actions.Select(actions => actions.Where(_ => random.Next(5) > 0).ToArray())];
            box.AllowAll();
            foreach (var (firm, own) in allowed.Index())
            {
                if (own is [var only] && trial % 2 == 0)
                    box.Fix(firm, only);
                else
                    Array.ForEach(space.Actions[firm], action => box.Allowed(firm)[action] = own.Contains(action));
            }

            box.Fill(1);

            Assert.Equal(labels.Select((_, i) => space[i].Zip(allowed).All(firm => firm.Second.Contains(firm.First)) ? 1 : 0), labels);
        }
    }

    // Round costs make ties common, within firms and between them.
    private static Stage Subgame(int seed, string realTime, int shortlistedFrom)
    {
        var (study, random) = (new RandomMarket(seed) { Variants = false }.Study("atc", realTime), new Random(seed));
        var nodes = study.Market.Network.Nodes;
        Unit[] units = [.. Enumerable.Range(0, 90).Select(u =>
            new Unit($"p{u}", nodes[random.Next(nodes.Count)].Id, random.Next(10, 40)) { Capacity = random.Next(2, 9) })];
        var market = study.Market with
        {
            Units = units,
            Firms = [.. units[..40].Chunk(10).Select((own, f) => new Firm($"f{f}", [.. own.Select(unit => unit.Id)]))],
            PriceCap = 100,
            UpRegulation = 1,
            DownRegulation = 1,
        };
        var game = new BiddingGame(
            new MarketModel(new PowerSystem(market), study.Designs[0]) { StartsWarm = true, LeastOffersShortlisted = shortlistedFrom });
        return After(game, [.. game.DayAhead[0].Actions.Select(actions => random.Next(actions.Length))]);
    }

    private static Stage After(BiddingGame game, int[] profile) =>
        game.RealTime(0, profile, new ClearingCache(Engine.ActiveSet).DayAhead(game, 0, profile).Schedule);
}
