using GridNash.Markets;

namespace GridNash.Games;

internal enum Verdict : byte
{
    /// <summary>Some firm gains by another day-ahead move, whichever equilibria follow.</summary>
    Refuted,

    Equilibrium,

    /// <summary>It depends on a subgame without a pure equilibrium.</summary>
    Undetermined,

    /// <summary>
    /// It depends on a part of the game that was not reached in time, or on more combinations of scenarios than can be tried.
    /// </summary>
    Unknown,
}

/// <summary>
/// The first stage. A day-ahead profile is subgame perfect if some choice of one real-time equilibrium in each scenario gives every firm
/// as much as any other day-ahead move would, followed by the equilibria that are worst for it.
/// </summary>
internal sealed class Induction(Game game, IGameTree tree)
{
    private readonly bool approximates = game.Setting.Design.Continuation == Continuation.LeastRegret;

    public Game Game => game;

    public IGameTree Tree => tree;

    public Verdict Judge(int[] profile)
    {
        var path = Standing(profile);
        if (path != Verdict.Equilibrium)
            return path;
        Span<int> other = stackalloc int[profile.Length];
        profile.CopyTo(other);
        var verdict = Verdict.Equilibrium;
        Span<double> outside = stackalloc double[profile.Length];
        for (int firm = 0; firm < game.Firms; firm++)
        {
            double most = Payoff(profile, firm, harsh: false);
            outside[firm] = double.NegativeInfinity;
            for (other[firm] = 0; other[firm] < game.DayAheadMoves(firm).Length; other[firm]++)
            {
                if (other[firm] == profile[firm])
                    continue;
                if (Standing(other) is not Verdict.Equilibrium and var doubt)
                    verdict = doubt > verdict ? doubt : verdict;
                else if (Money.Gain(most, outside[firm] = Math.Max(outside[firm], Payoff(other, firm, harsh: true))) > 0)
                    return Verdict.Refuted;
            }

            other[firm] = profile[firm];
        }

        var selection = new Selection(game, profile, Branches(profile), [.. outside]);
        return selection.Exists() ? verdict : selection.Sampled ? Verdict.Unknown : Verdict.Refuted;
    }

    /// <summary>The real-time equilibria that can follow a profile. All that it depends on must be known.</summary>
    public Selection Select(int[] profile)
    {
        var outside = NoOutsideOptions();
        foreach (var (firm, other) in Deviations(game, profile))
            outside[firm] = Math.Max(outside[firm], Payoff(other, firm, harsh: true));
        return new Selection(game, profile, Branches(profile), outside);
    }

    /// <summary>The largest regret in the subgames on a profile's path and after its deviations.</summary>
    public double ContinuationRegret(int[] profile) =>
        Deviations(game, profile).Select(deviation => deviation.Profile).Append(profile).SelectMany(Branches)
            .Max(branch => branch.Subgame.Regret);

    /// <summary>A course with the harshest equilibria after each deviation.</summary>
    public Strategy Complete(Course course) => new(
        course.DayAhead,
        Array.ConvertAll(course.RealTime, play => play.Profile),
        [.. Deviations(game, course.DayAhead).Select(deviation => new Detour(
            deviation.Firm,
            deviation.Profile,
            Array.ConvertAll(Branches(deviation.Profile), branch => branch.Subgame.Harshest[deviation.Firm].Profile),
            Payoff(deviation.Profile, deviation.Firm, harsh: true)))],
        ContinuationRegret(course.DayAhead));

    /// <summary>A firm's expected payoff over both stages, with the real-time equilibria that are worst, or best, for it.</summary>
    public double Payoff(ReadOnlySpan<int> profile, int firm, bool harsh)
    {
        double payoff = 0;
        for (int s = 0; s < game.Scenarios; s++)
        {
            var (dayAhead, subgame) = Known(profile, s);
            double later = harsh ? subgame.Harshest[firm].Payoff(firm) : subgame.Most[firm];
            payoff += game.Probability(s) * (dayAhead.Payoff(firm, profile) + later);
        }

        return payoff;
    }

    /// <summary>The largest (+1) or least (−1) score that can follow a profile, whether or not the firms would keep to it.</summary>
    public double Extreme(int[] profile, int score, int sign) =>
        new Selection(game, profile, Branches(profile), NoOutsideOptions()).Extreme(score, sign) ?? double.NaN;

    /// <summary><see cref="Verdict.Equilibrium"/> if every subgame after a profile has something to play, and else why not.</summary>
    public Verdict Standing(ReadOnlySpan<int> profile)
    {
        var standing = Verdict.Equilibrium;
        for (int s = 0; s < game.Scenarios; s++)
        {
            if (tree.At(profile, s) is not { } branch)
                return Verdict.Unknown;
            standing = branch.Subgame.Regret > 0 && !approximates ? Verdict.Undetermined : standing;
        }

        return standing;
    }

    /// <summary>Every profile that one firm can reach alone.</summary>
    public static IEnumerable<Departure> Deviations(Game game, int[] profile)
    {
        for (int firm = 0; firm < game.Firms; firm++)
        {
            for (int move = 0; move < game.DayAheadMoves(firm).Length; move++)
            {
                if (move != profile[firm])
                    yield return new Departure(firm, [.. profile[..firm], move, .. profile[(firm + 1)..]]);
            }
        }
    }

    private double[] NoOutsideOptions()
    {
        var outside = new double[game.Firms];
        Array.Fill(outside, double.NegativeInfinity);
        return outside;
    }

    private Branch[] Branches(int[] profile)
    {
        var branches = new Branch[game.Scenarios];
        for (int s = 0; s < branches.Length; s++)
            branches[s] = Known(profile, s);
        return branches;
    }

    private Branch Known(ReadOnlySpan<int> profile, int scenario) =>
        tree.At(profile, scenario) ?? throw new InvalidOperationException("This part of the game was not solved.");
}

/// <summary>A day-ahead profile in which one firm has changed its move.</summary>
internal sealed record Departure(int Firm, int[] Profile);
