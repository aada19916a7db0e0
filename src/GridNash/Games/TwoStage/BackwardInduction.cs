using GridNash.Games.NormalForm;
using GridNash.Markets;

namespace GridNash.Games.TwoStage;

internal enum EquilibriumStatus : byte
{
    /// <summary>Some firm gains by another day-ahead action, whichever equilibria follow.</summary>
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
/// as much as any other day-ahead action would, followed by the equilibria that are worst for it.
/// </summary>
internal sealed class BackwardInduction(BiddingGame game, IGameTree tree)
{
    private readonly bool approximates = game.Model.Design.Continuation == Continuation.LeastRegret;

    public BiddingGame Game => game;

    public IGameTree Tree => tree;

    public EquilibriumStatus Judge(int[] profile)
    {
        if (tree.RegretFloor(profile) > 0)
            return EquilibriumStatus.Refuted;
        var path = Standing(profile);
        if (path != EquilibriumStatus.Equilibrium)
            return path;
        Span<int> other = stackalloc int[profile.Length];
        profile.CopyTo(other);
        var verdict = EquilibriumStatus.Equilibrium;
        Span<double> outside = stackalloc double[profile.Length];
        for (int firm = 0; firm < game.Firms; firm++)
        {
            double most = Payoff(profile, firm, harsh: false);
            outside[firm] = double.NegativeInfinity;
            for (other[firm] = 0; other[firm] < game.DayAheadActions(firm).Length; other[firm]++)
            {
                if (other[firm] == profile[firm])
                    continue;
                var standing = Standing(other);
                if (standing != EquilibriumStatus.Equilibrium)
                {
                    verdict = standing > verdict ? standing : verdict;
                    continue;
                }

                outside[firm] = Math.Max(outside[firm], Payoff(other, firm, harsh: true));
                if (Money.Gain(most, outside[firm]) > 0)
                    return EquilibriumStatus.Refuted;
            }

            other[firm] = profile[firm];
        }

        var selection = new ContinuationSelector(game, profile, Branches(profile), [.. outside]);
        return selection.Exists() ? verdict : selection.Sampled ? EquilibriumStatus.Unknown : EquilibriumStatus.Refuted;
    }

    /// <summary>The real-time equilibria that can follow a profile. All that it depends on must be known.</summary>
    public ContinuationSelector Select(int[] profile)
    {
        var outside = NoOutsideOptions();
        foreach (var (firm, other) in Deviations(game, profile))
            outside[firm] = Math.Max(outside[firm], Payoff(other, firm, harsh: true));
        return new ContinuationSelector(game, profile, Branches(profile), outside);
    }

    /// <summary>The largest regret in the subgames on a profile's path and after its deviations.</summary>
    public double ContinuationRegret(int[] profile) =>
        Deviations(game, profile).Select(deviation => deviation.Profile).Append(profile).SelectMany(Branches)
            .Max(branch => branch.Subgame.Regret);

    /// <summary>A path with the harshest equilibria after each deviation.</summary>
    public StrategyProfile Complete(PathOfPlay path) => Complete(path.DayAhead, Array.ConvertAll(path.RealTime, play => play.Strategies));

    /// <summary>The same for a path that is given by its real-time profile in each scenario.</summary>
    public StrategyProfile Complete(int[] dayAhead, MixedProfile[] realTime) => new(
        dayAhead,
        realTime,
        [.. Deviations(game, dayAhead).Select(deviation => new DeviationPath(
            deviation.Firm,
            deviation.Profile,
            Array.ConvertAll(Branches(deviation.Profile), branch => branch.Subgame.Harshest[deviation.Firm].Strategies),
            Payoff(deviation.Profile, deviation.Firm, harsh: true)))],
        ContinuationRegret(dayAhead));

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

    /// <summary>All real-time equilibria that can follow a profile, whether or not the firms would keep to it.</summary>
    public ContinuationSelector SelectAny(int[] profile) => new(game, profile, Branches(profile), NoOutsideOptions());

    /// <summary>
    /// <see cref="EquilibriumStatus.Equilibrium"/> if every subgame after a profile has something to play, and else why not.
    /// </summary>
    public EquilibriumStatus Standing(ReadOnlySpan<int> profile)
    {
        var standing = EquilibriumStatus.Equilibrium;
        for (int s = 0; s < game.Scenarios; s++)
        {
            if (tree.At(profile, s) is not { } branch)
                return EquilibriumStatus.Unknown;
            standing = branch.Subgame.Regret > 0 && !approximates ? EquilibriumStatus.Undetermined : standing;
        }

        return standing;
    }

    /// <summary>Every profile that one firm can reach alone.</summary>
    public static IEnumerable<UnilateralDeviation> Deviations(BiddingGame game, int[] profile)
    {
        for (int firm = 0; firm < game.Firms; firm++)
        {
            for (int action = 0; action < game.DayAheadActions(firm).Length; action++)
            {
                if (action != profile[firm])
                    yield return new UnilateralDeviation(firm, [.. profile[..firm], action, .. profile[(firm + 1)..]]);
            }
        }
    }

    private double[] NoOutsideOptions()
    {
        var outside = new double[game.Firms];
        Array.Fill(outside, double.NegativeInfinity);
        return outside;
    }

    private Subtree[] Branches(int[] profile)
    {
        var branches = new Subtree[game.Scenarios];
        for (int s = 0; s < branches.Length; s++)
            branches[s] = Known(profile, s);
        return branches;
    }

    private Subtree Known(ReadOnlySpan<int> profile, int scenario) =>
        tree.At(profile, scenario) ?? throw new InvalidOperationException("This part of the game was not solved.");
}

/// <summary>A day-ahead profile in which one firm has changed its action.</summary>
internal sealed record UnilateralDeviation(int Firm, int[] Profile);
