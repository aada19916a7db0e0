using GridNash.Games.Mixing;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Equilibria;

/// <summary>
/// One equilibrium of a solved tree in which each subgame has a single continuation. It is pure day-ahead where it can be.
/// </summary>
internal sealed class ListedMixing(BiddingGame game, IGameTree tree, WorkBudget budget) : IPayoffTable
{
    // A table of up to this many profiles is solved whole, if its subgames are at hand.
    private const int MostProfilesWhole = 5000, MostCandidates = 8;

    private readonly ListedGameOptions options = new(game);
    private readonly Dictionary<Subgame, SubgamePlay> usual = [];

    public int Players => game.Firms;

    /// <summary>Adds it to what a method found, if the game asks for it and the time allows.</summary>
    public static EquilibriumSet Add(EquilibriumSet found, BiddingGame game, IGameTree tree, Engine engine, WorkBudget budget)
    {
        try
        {
            // Checking a pure equilibrium that was found in time is quick.
            var time = found.Outcomes.Count > 0 ? budget.Extended(TimeSpan.FromSeconds(0.5)) : budget;
            found.Mixed = game.Mixes ? time.Within(() => new ListedMixing(game, tree, time).Solve(found, engine)) : null;
            found.LeastRegret = found.Mixed is null ? found.LeastRegret : null;
        }
        catch (TimeoutException)
        {
            found.StoppedAtLimit = true;
            found.Notes.Add("The time ran out before a mixed equilibrium was found.");
        }

        return found;
    }

    // Tries the pure equilibria that were found, the worst first, and else solves the day-ahead stage.
    private CheckedStrategies Solve(EquilibriumSet found, Engine engine)
    {
        // A pure one may punish two firms differently in the same subgame, which a single continuation cannot.
        foreach (var candidate in found.Outcomes.Take(MostCandidates).Select(outcome => outcome.Strategy))
        {
            if (Check(
                MixedProfile.Pure(candidate.DayAhead), engine, (profile, s) => AsCertified(candidate, profile, s)) is { Regret: 0 } pure)
                return pure;
        }

        int[] start = (found.Worst ?? found.LeastRegret)?.DayAhead ?? new int[Players];
        var (profile, _) = game.Profiles <= MostProfilesWhole && found.Complete && tree.IsWhole
            ? MixedEquilibrium.Find(this, budget)
            : MixedEquilibrium.FindByGrowing(this, start, budget);
        return Check(profile, engine, (dayAhead, s) => Usual(Reach(dayAhead, s).Subgame).Strategies);
    }

    public int ActionCount(int player) => game.DayAheadActions(player).Length;

    public double Payoff(int[] profile, int player)
    {
        double payoff = 0;
        for (int s = 0; s < game.Scenarios; s++)
        {
            var (dayAhead, subgame) = Reach(profile, s);
            payoff += game.Probability(s) * (dayAhead.Payoff(player, profile) + Usual(subgame).Payoff(player));
        }

        return payoff;
    }

    private static MixedProfile AsCertified(StrategyProfile strategy, int[] dayAhead, int scenario) =>
        (Array.Find(strategy.Deviations, deviation => deviation.DayAhead.SequenceEqual(dayAhead))?.RealTime ?? strategy.RealTime)[scenario];

    private Subtree Reach(int[] profile, int scenario)
    {
        if (tree.At(profile, scenario) is null)
            tree.Reach([profile], budget);
        return tree.At(profile, scenario) ?? throw new TimeoutException();
    }

    // The equilibrium that ranks as worst.
    private SubgamePlay Usual(Subgame subgame)
    {
        if (!usual.ContainsKey(subgame))
            usual[subgame] =
                subgame.Plays.Aggregate((worst, play) => Score.Compare(game.Ranking, play.Scores, worst.Scores) >= 0 ? play : worst);
        return usual[subgame];
    }

    private CheckedStrategies Check(MixedProfile dayAhead, Engine engine, Func<int[], int, MixedProfile> later)
    {
        var book = CheckedStrategies.Book(game, options, engine, entry =>
        {
            int[] profile = [.. entry.DayAhead.Select((action, firm) => Array.IndexOf(game.DayAheadActions(firm), action))];
            return MixedBids.Of(profile.Select((action, firm) => game.RealTimeActions(firm, action)), later(profile, entry.Scenario));
        });
        return CheckedStrategies.Of(game, options, MixedBids.Of(game.Actions.DayAhead, dayAhead), book, engine);
    }
}
