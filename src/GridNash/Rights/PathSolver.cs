using GridNash.Games;
using GridNash.Games.NormalForm;

namespace GridNash.Rights;

/// <summary>Finds the pure equilibria of a <see cref="PathGame"/>: all of them if its profiles can be listed, and else some.</summary>
internal sealed class PathSolver(PathGame game, WorkBudget budget)
{
    /// <summary>Enough for four rivals with eleven bids of each type.</summary>
    private const int MostProfilesUnasked = 250_000;

    private readonly int[] rivals = [.. Enumerable.Range(0, game.Players).Where(game.IsRival)];
    private readonly Dictionary<string, int[]> outcomes = [];
    private (double Regret, int[] Profile) nearest = (double.PositiveInfinity, []);
    private long equilibria;

    public PathEquilibria Solve(SolveOptions options)
    {
        double profiles = Math.Pow(game.Actions.Length, rivals.Length);
        bool complete = profiles <= options.Method switch
        {
            Method.Exact or Method.Plain => int.MaxValue,
            Method.Search => 1,
            _ => MostProfilesUnasked,
        };
        if (complete)
            Enumerate();
        else
            Search(options.Starts, new Random(options.Seed));
        return new PathEquilibria
        {
            Complete = complete,
            Rivals = rivals.Length,
            Actions = game.Actions.Length,
            Starts = complete ? 0 : options.Starts,
            EquilibriumProfiles = equilibria,
            Outcomes = [.. outcomes.Values.Select(Certify).OrderBy(play => Math.Round(play.TotalPayoff, 6))],
            LeastRegret = equilibria == 0 ? Certify(nearest.Profile) : null,
        };
    }

    /// <summary>A mixed equilibrium, starting from the nearest profile that <see cref="Solve"/> tested.</summary>
    public MixedPathPlay Mix() => new MixedPathSolver(game, budget).Solve(nearest.Profile);

    private void Enumerate()
    {
        int[] counts = Array.ConvertAll(rivals, game.ActionCount), picks = new int[rivals.Length], profile = new int[game.Players];
        var space = ProfileSpace.Of(counts);
        var amongRivals = new PayoffFunction(counts, (actions, rival) => game.Payoff(Whole(actions), rivals[rival]));
        for (int index = 0; index < space.Size; index++)
        {
            if (index % 4096 == 0)
                budget.Check();
            double regret = Regret.Of(amongRivals, space.Decode(index, picks), enough: nearest.Regret);
            if (regret <= nearest.Regret)
                Record(Whole(picks), regret);
        }

        int[] Whole(int[] actions)
        {
            for (int r = 0; r < rivals.Length; r++)
                profile[rivals[r]] = actions[r];
            return profile;
        }
    }

    // The first starts have everyone bid alike, from the ends of the range inwards. The rest are drawn.
    private void Search(int starts, Random random)
    {
        HashSet<string> ends = [];
        int alike = Math.Min(game.Actions.Length, (starts + 1) / 2);
        for (int start = 0; start < starts; start++)
        {
            var profile = new int[game.Players];
            int shared = start % 2 == 0 ? start / 2 : game.Actions.Length - 1 - start / 2;
            foreach (int rival in rivals)
                profile[rival] = start < alike ? shared : random.Next(game.Actions.Length);
            game.Respond(profile, budget);
            if (ends.Add(string.Join(' ', rivals.Select(rival => profile[rival]))))
                Record(profile, Certify(profile).Regret);
        }
    }

    private void Record(int[] profile, double regret)
    {
        if (Money.Compare(regret, nearest.Regret) < 0)
            nearest = (regret, [.. profile]);
        if (regret > 0)
            return;
        equilibria++;
        outcomes.TryAdd(game.OutcomeKey(profile), [.. profile]);
    }

    // A player that is no rival moves nobody, so its best reply completes any profile.
    private PathPlay Certify(int[] profile)
    {
        int[] whole = [.. profile];
        foreach (int player in Enumerable.Range(0, game.Players).Except(rivals))
        {
            whole[player] = 0;
            game.Improve(whole, player);
        }

        return game.Certify(whole);
    }
}
