using GridNash.Games.TwoStage;

namespace GridNash.Games.Equilibria;

/// <summary>The nearest thing to an equilibrium: the play whose largest regret, in either stage, is least.</summary>
internal static class LeastRegretPlay
{
    /// <summary>
    /// Null if there are no profiles. Ties go to the play that ranks as worst. If the time runs out, it is the least so far.
    /// </summary>
    public static StrategyProfile? Among(BackwardInduction induction, IEnumerable<int[]> profiles, WorkBudget budget)
    {
        var (game, least) = (induction.Game, double.PositiveInfinity);
        PathOfPlay? nearest = null;
        try
        {
            foreach (var (profile, floor) in profiles.Select(p => (Profile: p, Floor: induction.Tree.RegretFloor(p))).OrderBy(p => p.Floor))
            {
                double allowed = least + Money.Tolerance(least);
                if (floor > allowed)
                    break;
                budget.Check();
                if (Nearest(induction, profile, allowed) is not var (regret, path))
                    continue;
                int order = nearest is null ? -1 : Money.Compare(regret, least);
                if (order < 0 || (order == 0 && nearest is not null && path.CompareTo(nearest, game) > 0))
                    (least, nearest) = (regret, path);
            }
        }
        catch (TimeoutException)
        {
            // Its regret is checked like any other, though a smaller one may exist.
        }

        return nearest is null ? null : induction.Complete(nearest);
    }

    private static (double Regret, PathOfPlay Path)? Nearest(BackwardInduction induction, int[] profile, double allowed)
    {
        if (!induction.Tree.TryReach(profile, allowed)
            || BackwardInduction.Deviations(induction.Game, profile).Any(deviation => LeastGain(induction, profile, deviation) > allowed))
            return null;
        var selection = induction.Select(profile);
        double regret = induction.ContinuationRegret(profile);
        if (regret > allowed || !selection.Exists(allowed))
            return null;
        regret = LeastSlack(selection, regret);
        return selection.Ranked(1, regret) is { } path ? (regret, path) : null;
    }

    private static double LeastGain(BackwardInduction induction, int[] profile, UnilateralDeviation deviation) =>
        induction.Payoff(deviation.Profile, deviation.Firm, harsh: true) - induction.Payoff(profile, deviation.Firm, harsh: false);

    // Bisects on the loss that firms put up with; each pick that is found lowers the upper end to its own regret.
    private static double LeastSlack(ContinuationSelector selection, double floor)
    {
        double regret = double.PositiveInfinity, below = floor, slack = floor;
        while (regret - below > Tolerances.SamePayoff * (1 + below))
        {
            if (selection.Ranked(1, slack) is { } path)
            {
                regret = Math.Max(
                    floor, selection.Outside.Select((outside, f) => outside - path.Scores.Payoff(f)).DefaultIfEmpty().Max());
                if (regret >= slack)
                    return regret;
            }
            else
            {
                below = slack;
            }

            slack = (below + regret) / 2;
        }

        return regret;
    }
}
