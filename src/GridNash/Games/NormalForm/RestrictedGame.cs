using GridNash.Optimisation;

namespace GridNash.Games.NormalForm;

/// <summary>Some of each player's actions, which grow by better responses until their equilibrium is one of the whole game.</summary>
internal sealed class RestrictedGame(IPayoffTable game, WorkBudget budget)
{
    // Beyond this many payoffs the unused actions are dropped. That can cycle, so it is done only so often.
    private const int MostPayoffs = 1 << 25, MostPrunings = 8;

    // By how much one round may multiply the profiles, before the remaining players have to wait.
    private const double Growth = 3;

    // Beyond this share of a table that is in memory anyway, the support is large, and one solve of all is quicker than more rounds.
    private const double LargestShare = 0.01;

    // The share of the tolerance of money from which a gain is followed up.
    private const double GainWorthAdding = 0.1;

    private readonly int[] players = [.. Enumerable.Range(0, game.Players)];

    /// <summary>An equilibrium or, if that needs too large a table, the profile of least regret on the way.</summary>
    public (MixedProfile Profile, double Regret) Grow(MixedProfile start)
    {
        List<int>[] actions = Supports(start);
        var (profile, prunings) = (start, 0);
        (MixedProfile Profile, double Regret) best = (start, double.PositiveInfinity);
        while (true)
        {
            profile = Solve(actions, profile);
            double[][] payoffs = Array.ConvertAll(players, player => Expected(profile, player));
            double[] means = Array.ConvertAll(players, player => profile.Mean(player, payoffs[player]));
            double regret = players.Select(player => Money.Gain(means[player], payoffs[player].Max())).DefaultIfEmpty().Max();
            if (regret <= best.Regret)
                best = (profile, regret);
            if (!AddResponses(actions, payoffs, means))
                return best;
            if (game is PayoffTable table && ProfileSpace.Count(actions) > LargestShare * table.Space.Size)
                actions = Array.ConvertAll(table.Space.Actions, own => own.ToList());
            if (Fits(actions))
                continue;
            actions = Supports(profile);
            AddResponses(actions, payoffs, means);
            prunings++;
            if (prunings > MostPrunings || !Fits(actions))
                return best;
        }
    }

    private bool Fits(List<int>[] actions) => game is PayoffTable || ProfileSpace.Count(actions) * players.Length <= MostPayoffs;

    private List<int>[] Supports(MixedProfile profile) => Array.ConvertAll(players, player => profile.Support(player).ToList());

    private MixedProfile Solve(List<int>[] actions, MixedProfile near)
    {
        if (game is PayoffTable table && ProfileSpace.Count(actions) == table.Space.Size)
            return MixedEquilibrium.OfWholeTable(table, budget, near);
        var part = new ProfileSpace(Array.ConvertAll(actions, own => own.ToArray()));
        var start = new MixedProfile(
            Array.ConvertAll(players, player => Array.ConvertAll(part.Actions[player], near.Probabilities[player].ElementAtOrDefault)));
        var found = MixedEquilibrium.OfWholeTable(PayoffTable.Of(game, part, budget), budget, start);
        var whole = Array.ConvertAll(players, player => new double[game.ActionCount(player)]);
        foreach (int player in players)
        {
            foreach (var (place, action) in actions[player].Index())
                whole[player][action] = found.Probabilities[player][place];
        }

        return new MixedProfile(whole);
    }

    private double[] Expected(MixedProfile profile, int player)
    {
        var expected = new double[game.ActionCount(player)];
        foreach (var (draw, probability) in profile.With(player, 0).Draws())
        {
            budget.Check();
            DenseVector.AddScaled(expected, probability, game.Payoffs(draw, player));
        }

        return expected;
    }

    // A long list grows by several actions at once, or undercutting would take a round for each price.
    private bool AddResponses(List<int>[] actions, double[][] payoffs, double[] means)
    {
        double before = ProfileSpace.Count(actions);
        foreach (int player in players.OrderByDescending(player => payoffs[player].Max() - means[player]))
        {
            var (own, enough) = (payoffs[player], means[player] + GainWorthAdding * Money.Tolerance(means[player]));
            int[] better = [.. Enumerable.Range(0, own.Length).Where(action => own[action] > enough).Except(actions[player])];
            actions[player].AddRange(better.OrderByDescending(action => own[action]).Take(1 + actions[player].Count / 3));
            if (ProfileSpace.Count(actions) >= Growth * before)
                break;
        }

        return ProfileSpace.Count(actions) > before;
    }
}
