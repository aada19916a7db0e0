using GridNash.Games.NormalForm;
using GridNash.Optimisation.Highs;

namespace GridNash.Tests.Games;

public class NormalFormBoundsTests
{
    [Fact]
    public void Chicken_HasAumannsRangeOfTotalPayoff()
    {
        double[,] pays = { { 6, 2 }, { 7, 0 } };
        var game = PayoffTable.Of(new PayoffFunction([2, 2], (profile, player) => pays[profile[player], profile[1 - player]]));
        using var bounds = new CorrelatedBounds(game, game, new WorkBudget());

        Assert.InRange(bounds.Most([12, 9, 9, 0]), 10.5, 10.5001);
        Assert.InRange(bounds.Least([12, 9, 9, 0]), 7.1999, 7.2);
        Assert.Equal(3, bounds.Least([3, 3, 3, 3]));
    }

    [Theory]
    [InlineData(5e-7, 1)]
    [InlineData(1e-5, 0)]
    public void AnAction_CountsIfItLosesNoMoreThanTheTolerance(double loss, double most)
    {
        var game = PayoffTable.Of(new PayoffFunction([2], (profile, _) => -loss * profile[0]));
        using var bounds = new CorrelatedBounds(game, game, new WorkBudget());

        Assert.Equal(most, bounds.Most([0, 1]));
    }

    [Fact]
    public void RandomGames_HaveTheirEquilibriaWithinTheBounds_WhichAreThoseOfTheFullProgramme()
    {
        for (int seed = 0; seed < 120; seed++)
            Check(seed);
    }

    private static void Check(int seed)
    {
        var (game, random) = (RandomGames.Draw(seed, 100), new Random(seed));
        var (low, high) = seed % 5 == 0 ? (Moved(game, -1, random), Moved(game, 1, random)) : (game, game);
        MixedProfile[] equilibria =
        [
            MixedEquilibrium.Find(game, new WorkBudget()).Profile,
            .. Enumerable.Range(0, game.Space.Size).Select(k => game.Space[k]).Where(p => Regret.Of(game, p) == 0)
            .Select(MixedProfile.Pure),
        ];
        using var bounds = new CorrelatedBounds(low, high, new WorkBudget());
        for (int round = 0; round < 2; round++)
        {
            double[] figure = [.. Enumerable.Range(0, game.Space.Size).Select(_ => 1000.0 + random.Next(100))];
            var (least, most) = (bounds.Least(figure), bounds.Most(figure));
            foreach (var profile in equilibria)
                Assert.InRange(profile.Draws().Sum(d => d.Probability * figure[game.Space.IndexOf(d.Profile)]), least - 1e-7, most + 1e-7);

            // Where payoffs of 1 and of a million mix, the plain programme is itself not that exact.
            if (seed % 6 == 4)
                continue;
            Assert.Equal(PlainLeast(low, high, figure), least, 2e-3);
            Assert.Equal(-PlainLeast(low, high, [.. figure.Select(value => -value)]), most, 2e-3);
        }
    }

    private static PayoffTable Moved(PayoffTable game, int sign, Random random) =>
        PayoffTable.Of(new PayoffFunction(
            [.. game.Space.Actions.Select(own => own.Length)], (profile, player) => game.Payoff(profile, player) + sign * random.Next(2)));

    // Every profile and every constraint at once.
    private static double PlainLeast(PayoffTable low, PayoffTable high, double[] figure)
    {
        var space = low.Space;
        int[] all = [.. Enumerable.Range(0, space.Size)];
        double[] ones = [.. all.Select(_ => 1.0)];
        using var model = new HighsModel();
        model.Set("primal_feasibility_tolerance", "1e-9");
        model.Set("small_matrix_value", "1e-12");
        model.AddColumns(new double[space.Size], ones);
        model.AddRows([1], [1], [0], all, ones);
        for (int player = 0; player < low.Players; player++)
        {
            double tolerance = Money.Tolerance(all.Max(k => Math.Abs(low.At(k, player))));
            foreach (var (told, other) in space.Actions[player].SelectMany(_ => space.Actions[player], (s, t) => (s, t)))
            {
                int[] where = [.. all.Where(k => space.Digit(k, player) == told)];
                double[] leads = [.. where.Select(k => high.At(k, player) - low.At(space.With(k, player, other), player))];
                double scale = Math.Max(1, leads.Max(Math.Abs));
                model.AddRows([-tolerance / scale], [double.PositiveInfinity], [0], where, [.. leads.Select(lead => lead / scale)]);
            }
        }

        model.SetCosts(figure);
        Assert.Equal(HighsStatus.Optimal, model.Run());
        return model.Solution().Values.Zip(figure, (probability, value) => probability * value).Sum();
    }
}
