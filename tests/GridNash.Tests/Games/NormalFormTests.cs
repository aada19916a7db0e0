using GridNash.Games.NormalForm;

namespace GridNash.Tests.Games;

public class NormalFormTests
{
    private static readonly PayoffFunction Pennies = new([2, 2], (profile, player) => (profile[0] == profile[1]) == (player == 0) ? 1 : -1);

    [Fact]
    public void Regret_MatchingPennies_IsZeroOnlyAtEvenOdds()
    {
        var space = ProfileSpace.Of([2, 2]);

        Assert.All(Enumerable.Range(0, space.Size), index => Assert.Equal(2, Regret.Of(Pennies, space[index])));
        Assert.Equal(0, Regret.Of(Pennies, new MixedProfile([[0.5, 0.5], [0.5, 0.5]])));
        Assert.Equal(0.5, Regret.Of(Pennies, new MixedProfile([[0.75, 0.25], [0.5, 0.5]])), 1e-12);
    }

    [Fact]
    public void Regret_PureProfile_EqualsThatOfItsMixedForm()
    {
        var (random, space) = (new Random(1), ProfileSpace.Of([3, 2, 4]));
        double[] payoffs = [.. Enumerable.Range(0, 3 * space.Size).Select(_ => (double)random.Next(5))];
        var game = new PayoffFunction([3, 2, 4], (profile, player) => payoffs[3 * space.IndexOf(profile) + player]);

        for (int index = 0; index < space.Size; index++)
            Assert.Equal(Regret.Of(game, space[index]), Regret.Of(game, MixedProfile.Pure(space[index])));
    }

    [Fact]
    public void BestResponse_MatchingPennies_Cycles() => Assert.False(BestResponse.Run(
        [0, 0], (profile, player) =>
            BestResponse.Better(((IPayoffTable)Pennies).Payoffs(profile, player), Pennies.Payoff(profile, player)), []));
}
