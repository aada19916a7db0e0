using GridNash.Games;
using GridNash.Rights;
using GridNash.Studies;
using static GridNash.Tests.Rights.FiveBus;

namespace GridNash.Tests.Rights;

public class PathGameTests
{
    public static TheoryData<string, RightType, int[], double, double[], double[]> Plays => new()
    {
        { "k1", RightType.Option, null, 0, [.2785, 0, 0, .0058], [.6240, 0, 0, .0130] },
        { "k1", RightType.Option, [9, 0, 0, 9], 2.0165, [.2785, 0, 0, .0058], [-.5379, -.3389, -.3016, -.0304] },
        { "k2", RightType.Obligation, null, 0, [21.1309, 9.5755, 4.8755, 0], [418.9025, 186.4948, 93.6867, -.3121] },
        { "k2", RightType.Obligation, [0, 0, 0, 0], 0, [21.1309, 9.5755, 4.8755, 0], [418.9025, 186.4948, 93.6867, -.3121] },
        { "k2", RightType.Option, null, 19.8242, [21.1309, 9.5755, 4.8755, 0], [-7.9210, -3.3314, -2.9653, -.3121] },
        { "k2", RightType.Option, [0, 0, 0, 0], 19.8242, [21.1309, 9.5755, 4.8755, 0], [-7.9210, -3.3314, -2.9653, -.3121] },
        { "k4", RightType.Obligation, null, 0, [11.9966, 22.8953, 0, .6658], [23.8618, 44.6138, 0, 1.3243] },
        { "k4", RightType.Obligation, [3, 0, 0, 2], 0, [14.0098, 20.7703, 0, .7775], [27.8663, 40.3871, 0, 1.5466] },
        { "k4", RightType.Option, [3, 0, 0, 2], 1.9891, [14.0098, 20.7703, 0, .7775], [.0416, .0658, -.7934, -.0455] },
        { "k6", RightType.Obligation, null, 0, [0, .9652, 2.5273, 0], [-.0348, 1.6776, 3.8048, 0] },
        { "k6", RightType.Obligation, [0, 9, 9, 0], 1.5673, [0, .9652, 2.5273, 0], [-.0348, .1648, -.1562, -.8184] },
        { "k6", RightType.Option, null, 1.7414, [0, .9652, 2.5273, 0], [-.0487, .6656, .9208, -.9094] },
        { "k6", RightType.Option, [0, 9, 9, 0], 2.3664, [0, .9652, 2.5273, 0], [-.0487, .0624, -.6586, -1.2357] },
    };

    /// <summary>Without steps, the row is the joint solution; with them, the end of the best responses.</summary>
    [Theory]
    [MemberData(nameof(Plays))]
    public void State_MatchesTheReference(string line, RightType type, int[] steps, double price, double[] awards, double[] payoffs)
    {
        var path = Result.Paths[line];
        var (state, bottom, top) = type == RightType.Option
            ? (path.Options, Math.Max(0, path.ObligationCap), path.OptionCap)
            : (path.Obligations, 0, path.ObligationCap);
        var bids = (steps is null ? state.Joint : state.Response).Bids.Values;

        Near([.. (steps ?? new int[4]).Select(step => bottom + (top - bottom) * step / 10)], bids.Select(bid => bid.Bid));
        Near([price, price, price, price], bids.Select(bid => bid.Price));
        Near(awards, bids.Select(bid => bid.AwardMw));
        Near(payoffs, bids.Select(bid => bid.Payoff));
        Assert.Equal((true, 0), (state.Settled, state.Response.Regret));
    }

    [Theory]
    [InlineData("k4", new[] { 4.0045, 7.6425, 0, .2222 })]
    [InlineData("k6", new[] { 0, 3.7929, 1.0727, 0 })]
    public void JointSolution_IsNoEquilibriumOnAScarcePath(string line, double[] gains)
    {
        var joint = Result.Paths[line].Obligations.Joint;
        Near(gains, joint.Bids.Values.Select(bid => Math.Max(0, bid.DeviationPayoff.Value - bid.Payoff)));
        Near([gains.Max()], [joint.Regret]);
    }

    [Fact]
    public void PreferredType_IsTheOneThatPaysMore()
    {
        Assert.Null(Result.Paths["k1"].Obligations);
        Assert.All(Result.Paths["k1"].Players.Values, player => Assert.Equal(RightType.Option, player.PreferredType));
        Assert.All(Result.Paths["k6"].Players.Values, player => Assert.Equal(RightType.Obligation, player.PreferredType));

        // With both ranges starting at the reserve, the option's higher value decides, unless the share outgrows the award.
        var path = Result.Paths["k6"];
        var players = new PathBidding(path, new RightsMarket { ReservePrice = path.ObligationCap }).States(new WorkBudget()).Players;
        Assert.Equal((RightType.Obligation, RightType.Option), (players["u1"].PreferredType, players["u2"].PreferredType));
    }

    [Fact]
    public void Auction_KeepsFloorsThatFit()
    {
        var path = With(rights => rights with { PathMw = new Dictionary<string, double> { ["k4"] = 41 } }).SolveRights().Paths["k4"];
        var game = new PathGame(path.Players, path.OfferedMw, PathAction.Range(RightType.Obligation, 0, 1, 3));

        var bids = game.Certify([2, 1, 0, 1]).Bids.Values;

        Assert.False(path.FloorsDropped);
        Near([14.0098, 26.3641, 0, .6261], bids.Select(bid => bid.AwardMw));
        Assert.All(bids, bid => Assert.Equal(0.5, bid.Price));
    }

    [Fact]
    public void Equilibria_AreNotUnique()
    {
        var path = Result.Paths["k6"];
        var game = new PathGame(path.Players, path.OfferedMw, PathAction.Range(RightType.Obligation, 0, path.ObligationCap, 11));

        var outcomes = new PathSolver(game, new WorkBudget()).Solve(new()).Outcomes;

        Near([10, 9], outcomes.Select(play => 10 * play.Bids["u2"].Price / path.ObligationCap).Distinct());
    }

    [Fact]
    public void ReservePrice_ShutsOutWhatIsWorthLess()
    {
        var paths = With(rights => rights with { ReservePrice = 2.1 }).SolveRights().Paths;

        Assert.Equal("worth less than the reserve price", paths["k4"].NoBids);
        Assert.Null(paths["k6"].Obligations);
        Assert.All(paths["k6"].Options.Joint.Bids.Values, bid => Assert.Equal(2.1, bid.Price));
    }

    [Fact]
    public void Search_SaysSoAndFindsOnlyEquilibria()
    {
        var searched = FiveBus.Study.SolveRights(options: new SolveOptions { Method = Method.Search });

        Assert.All(Result.Paths.Values, path => Assert.True(path.Nash.Complete));
        Assert.Contains(searched.Notes, note => note.Contains("k1, k4, k5, k6 were searched", StringComparison.Ordinal));
        foreach (var (line, path) in searched.Paths.Where(path => path.Value.Nash.Rivals > 0))
        {
            Assert.Equal((false, 32), (path.Nash.Complete, path.Nash.Starts));
            Assert.Equal(Result.Paths[line].Nash.Outcomes.Count > 0, path.Nash.Outcomes.Count > 0);
            Assert.Equal(path.Nash.Outcomes.Count == 0, path.Nash.LeastRegret?.Regret > 0);
            Assert.All(path.Nash.Outcomes, found =>
                Assert.Contains(Result.Paths[line].Nash.Outcomes, known => Math.Abs(known.TotalPayoff - found.TotalPayoff) < 1e-9));
        }
    }

    [Fact]
    public void TimeLimit_KeepsTheAssessedPaths()
    {
        var study = With(rights => rights with { Paths = ["k4"] });
        var limit = TimeSpan.FromSeconds(2);

        var result = study.SolveRights(options: new SolveOptions { TimeLimit = limit, Progress = new Stall(limit) });

        Assert.True(result.StoppedAtLimit);
        Assert.Null(result.Paths["k4"].Nash);
        Assert.NotNull(result.Paths["k4"].Obligations);
        Assert.Contains("The time ran out before the games of k4 were solved.", result.Notes);
    }

    [Fact]
    public void Enumeration_EqualsTheDefinition()
    {
        int scarce = 0, cycles = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            PathPlayer[] players =
                [.. Enumerable.Range(0, 3).Select(_ => new PathPlayer(random.Next(-2, 8), random.Next(4), -random.Next(4)))];
            double offered = random.Next(1, 14);
            PathAction[] actions =
                [.. PathAction.Range(RightType.Obligation, 1, 5, 3), .. PathAction.Range(RightType.Option, 5, random.Next(5, 9), 3)];
            var game = new PathGame(players.Select((player, i) => KeyValuePair.Create($"{i}", player)), offered, actions);
            var plain = new PlainPathGame(players, offered, actions);

            var found = new PathSolver(game, new WorkBudget()).Solve(new());

            int[] rivals = [.. Enumerable.Range(0, 3).Where(game.IsRival)];
            var byRegret = plain.Profiles().ToLookup(plain.Regret);
            var equilibria = byRegret[0];
            var rivalBids = equilibria.Select(profile => string.Join(' ', rivals.Select(r => profile[r])));
            Assert.Equal(rivalBids.Distinct().Count(), found.EquilibriumProfiles);
            Assert.Equal(
                Totals(equilibria.Select(profile => plain.Payoffs(profile).Sum())),
                Totals(found.Outcomes.Select(play => play.TotalPayoff)));
            Assert.All(found.Outcomes, play => Assert.Equal(0, play.Regret));
            Assert.Equal(byRegret.Min(group => group.Key), found.LeastRegret?.Regret ?? 0, 1e-6);
            int[] start = [0, 0, 0];
            var (settled, cycled) = game.Respond(start, new WorkBudget());
            Assert.True(settled ? plain.Regret(start) == 0 : cycled);
            (scarce, cycles) = (scarce + Math.Sign(rivals.Length), cycles + (cycled ? 1 : 0));
        }

        Assert.True(scarce > 30 && cycles > 0, $"Only {scarce} games were scarce, and {cycles} cycled.");

        static double[] Totals(IEnumerable<double> totals) => [.. totals.Select(total => Math.Round(total, 6) + 0.0).Distinct().Order()];
    }

    /// <summary>Uses up the time once the path has been assessed.</summary>
    private sealed class Stall(TimeSpan time) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => Thread.Sleep(value.Task == "rights: Assessing each path" ? time : TimeSpan.Zero);
    }
}
