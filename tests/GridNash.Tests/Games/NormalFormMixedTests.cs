using GridNash.Games.NormalForm;

namespace GridNash.Tests.Games;

public class NormalFormMixedTests
{
    private static readonly PayoffFunction Pennies = new([2, 2], (profile, player) => (profile[0] == profile[1]) == (player == 0) ? 1 : -1);

    [Fact]
    public void MatchingPennies_AreTossed()
    {
        var (profile, regret) = MixedEquilibrium.Find(Pennies, new WorkBudget());

        Assert.All(profile.Probabilities.SelectMany(own => own), probability => Assert.Equal(0.5, probability, 1e-12));
        Assert.Equal(0, regret);
    }

    [Fact]
    public void CopiesOfActions_AndAnIndifferentPlayer_AddNothingToTheSupport()
    {
        var game = new PayoffFunction([6, 4, 3], (p, player) => player == 2 ? 1e7 : Pennies.Payoff([p[0] % 2, p[1] % 2], player));

        var profile = MixedEquilibrium.Find(game, new WorkBudget()).Profile;

        Assert.Equal([[0, 1], [0, 1], [0]], Enumerable.Range(0, 3).Select(profile.Support));
    }

    // Each firm sells more if it is the cheaper. The profits are those of the game with every margin up to the cap.
    // The last is the buy-back after selling at a loss of 500.
    [Theory]
    [InlineData(100, 100, 50, 100, 50, 5000, 5000)]
    [InlineData(7, 60, 15, 45, 0, 105, 78.75)]
    [InlineData(30, 100, 50, 100, 50, 1500, 1500)]
    public void Duopolies_EarnWhatTheoryGives(
        double cap, double most0, double least0, double most1, double least1, double first, double second)
    {
        const int Levels = 120;
        double[] most = [most0, most1], least = [least0, least1];
        var game = new PayoffFunction([Levels, Levels], (p, firm) => cap * (p[firm] + 1) / Levels
            * (p[0] == p[1] ? (most[firm] + least[firm]) / 2 : p[firm] < p[1 - firm] ? most[firm] : least[firm]));

        var (profile, regret) = MixedEquilibrium.Find(game, new WorkBudget());

        Assert.Equal(0, regret);
        Assert.Equal(first, profile.Mean(0, profile.Payoffs(game, 0)), 0.03 * first);
        Assert.Equal(second, profile.Mean(1, profile.Payoffs(game, 1)), 0.03 * second);
    }

    [Fact]
    public void RandomGames_AreSolvedWithoutRegret_AndAlikeEachTime()
    {
        for (int seed = 0; seed < 180; seed++)
        {
            var game = RandomGames.Draw(seed, 300);
            var found = MixedEquilibrium.Find(game, new WorkBudget());

            AssertEquilibrium(game, found);
            AssertEquilibrium(game, MixedEquilibrium.FindByGrowing(game, new int[game.Players], new WorkBudget()));
            AssertEquilibrium(game, MixedEquilibrium.Find(game, new WorkBudget(), MixedProfile.Pure(new int[game.Players])));
            Assert.Equal(found.Profile.Probabilities, MixedEquilibrium.Find(game, new WorkBudget()).Profile.Probabilities);
        }
    }

    [Fact]
    public void LargeTables_OfUndercutting_AreSolvedWithoutRegret()
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var game = RandomGames.Undercutting([30, 30, 30], new Random(seed));
            AssertEquilibrium(game, MixedEquilibrium.Find(game, new WorkBudget()));
        }
    }

    [Fact]
    public void Growing_AsksForFewPayoffs_AndForNoneTwice()
    {
        var asked = new HashSet<int[]>(ProfileComparer.Instance);
        var game = new PayoffFunction([50, 50, 50, 50, 50, 50], (p, player) =>
            (player < 2 ? Pennies.Payoff([p[0] % 2, p[1] % 2], player) : 0) - 3 * Math.Abs(p[player] / 2 - 10));
        var watched = new PayoffFunction([50, 50, 50, 50, 50, 50], (p, player) =>
            asked.Add([.. p, player]) ? game.Payoff(p, player) : throw new InvalidOperationException("Asked twice."));

        AssertEquilibrium(game, MixedEquilibrium.FindByGrowing(watched, new int[6], new WorkBudget()));
        Assert.InRange(asked.Count, 1, 50_000);
    }

    [Fact]
    public void ASpentBudget_StopsTheWork() =>
        Assert.Throws<TimeoutException>(() => MixedEquilibrium.Find(PayoffTable.Of(Pennies), new WorkBudget(limit: TimeSpan.Zero)));

    private static void AssertEquilibrium(IPayoffTable game, (MixedProfile Profile, double Regret) found)
    {
        Assert.All(found.Profile.Probabilities, own => Assert.Equal(1, own.Sum(), 1e-12));
        Assert.All(found.Profile.Probabilities, own => Assert.True(own.Min() >= 0));
        Assert.Equal((0, 0), (found.Regret, Regret.Of(game, found.Profile)));
    }
}
