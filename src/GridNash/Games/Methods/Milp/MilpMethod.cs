using GridNash.Games.Equilibria;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// Finds equilibria by the game's programme: the worst and the best by objective, then the band, then the rest.
/// Each solution's day-ahead profile is judged by plain clearings and then cut off, until the programme has no solution left.
/// A solver can be wrong about that, so the list is complete only once plain clearings have judged the other profiles too.
/// </summary>
internal sealed class MilpMethod
{
    // Branch and bound does not see that subgames are independent. Past this many coefficients, each is solved by itself first.
    private const double MostAtOnce = 150_000;

    // Each is kept, so this bounds the memory as well as the time.
    private const double MostConfirmingClearings = 500_000;

    private readonly MilpTree tree;
    private readonly MilpMinimiser minimise;
    private readonly BackwardInduction induction;
    private readonly WorkBudget budget;
    private readonly ScoreFigure ranked;
    private readonly List<int[]> judged = [], equilibria = [];
    private readonly List<string> searched = [], notes = [];
    private bool exhausted, complete;
    private long undetermined;
    private int missed, turnedDown;
    private MilpBand? band;

    private MilpMethod(BiddingGame game, MilpMinimiser minimise, WorkBudget budget)
    {
        (tree, this.minimise, this.budget, ranked) = (new MilpTree(game, budget), minimise, budget, Score.Ranked(game.Ranking));
        induction = new BackwardInduction(game, tree);
    }

    public static EquilibriumSet Solve(BiddingGame game, double? band, WorkBudget budget, MilpMinimiser? minimise = null)
    {
        MilpMethod? method = null;
        try
        {
            method = new MilpMethod(game, minimise ?? MilpSolver.Minimise, budget);
            method.Enumerate(band);
            method.Confirm();
        }
        catch (TimeoutException)
        {
            // What was confirmed in time stands.
        }

        return method?.Sum(band) ?? new EquilibriumSet();
    }

    private void Enumerate(double? tolerance)
    {
        if (tree.RealTimeCoefficients > MostAtOnce)
            Search(tree.AllSubgames);
        FindExtreme("worst", 1);
        FindExtreme("best", -1);
        if (tolerance is { } width && equilibria.Count > 0)
        {
            band = MilpBand.Of(new GameProgramme(tree), induction, width, budget);
            band?.Fill(equilibria, Remaining, programme => Propose(programme, default) is not null);
        }

        while (!exhausted)
        {
            budget.Report("Looking for more equilibria", judged.Count, judged.Count + 1);
            exhausted = Propose(Remaining(), default) is null;
        }
    }

    // The optimum bounds every profile that is not cut off yet, so the search ends once a confirmed equilibrium is as extreme.
    private void FindExtreme(string which, int sign)
    {
        while (!exhausted)
        {
            budget.Report($"Looking for the {which} equilibrium", judged.Count, judged.Count + 1);
            var programme = Remaining();
            if (Propose(programme, -sign * programme.Cost) is not { } cost)
                exhausted = true;
            else if (equilibria.Exists(
                profile => sign * (cost - induction.Select(profile).Extreme(ranked, sign)) <= NashConditions.Slack(tree.Game)))
                break;
        }

        searched.Add(which);
    }

    private GameProgramme Remaining()
    {
        var programme = new GameProgramme(tree);
        foreach (var profile in judged)
            programme.DayAhead.Exclude(programme.Programme, profile.Select(action => (IEnumerable<int>)[action]));
        return programme;
    }

    // Solves once and judges the solution. Returns its cost, or null if there is none.
    private double? Propose(GameProgramme programme, LinearExpression objective)
    {
        if (minimise(programme.Programme, objective, budget) is not { } values)
            return null;
        var profile = programme.DayAhead.Read(values);

        // The solution's own real-time play comes first: it can confirm the profile even if no time is left for more.
        foreach (var (list, options) in programme.RealTime(values))
            list.Recheck(options);
        Search(tree.Around(profile));
        bool confirmed = induction.Judge(profile) == EquilibriumStatus.Equilibrium;
        if (confirmed)
            equilibria.Add(profile);

        // Only with all its subgames listed is a profile done with.
        if (confirmed || !budget.Stopped)
        {
            judged.Add(profile);
            turnedDown += confirmed ? 0 : 1;
        }

        budget.Check();
        return programme.Cost.At(values);
    }

    private void Search(IEnumerable<SubgameEnumerator> subgames)
    {
        SubgameEnumerator[] open = [.. subgames.Where(list => !list.IsComplete)];
        budget.Run("Listing real-time equilibria", open.Length, i => open[i].Search(minimise, budget));
    }

    // This also counts the profiles that need a subgame without an equilibrium, which the programme drops.
    private void Confirm()
    {
        SubgameEnumerator[] subgames = [.. tree.AllSubgames];
        double clearings = tree.Game.Profiles * tree.Game.Scenarios + subgames.Sum(list => list.Clearings);
        if (clearings > MostConfirmingClearings)
        {
            notes.Add("HiGHS found no further solution, but that is no proof, and confirming it would take "
                + $"{clearings:N0} clearings where the most is {MostConfirmingClearings:N0}. For a complete list, use the method exact.");
            return;
        }

        budget.Run("Confirming the real-time equilibria", subgames.Length, i => subgames[i].Confirm(budget));
        var space = new ProfileSpace(tree.Actions);
        HashSet<int> listed = [.. equilibria.Select(profile => space.IndexOf(profile))];
        long open = 0, unknown = 0;
        budget.Report("Confirming that no equilibrium is missing", 0, 1);
        foreach (int index in Enumerable.Range(0, space.Size).Where(index => !listed.Contains(index)))
        {
            budget.Check();
            var verdict = induction.Judge(space[index]);
            open += verdict == EquilibriumStatus.Undetermined ? 1 : 0;
            unknown += verdict == EquilibriumStatus.Unknown ? 1 : 0;
            if (verdict != EquilibriumStatus.Equilibrium)
                continue;
            equilibria.Add(space[index]);
            missed++;
        }

        (complete, undetermined) = (unknown == 0 && Array.TrueForAll(subgames, list => list.IsComplete), open);
    }

    private EquilibriumSet Sum(double? tolerance)
    {
        // In the order of the other methods, in which the first firm's action changes fastest.
        equilibria.Sort((a, b) => Enumerable.Reverse(a).ToArray().SequenceCompareTo([.. Enumerable.Reverse(b)]));
        var found = EquilibriumCollector.Of(induction, equilibria, null, budget.Unlimited());
        (found.Complete, found.UndeterminedProfiles) = (complete, undetermined);

        // Where the relaxation failed, or misses some equilibria, the band starts at the cheapest as in the other methods.
        if (band is not null && band.Spans(found.Ranges[ranked]))
            band.Report(equilibria, found);
        else if (tolerance is { } width && complete)
            found.Band = equilibria.Count == 0
                ? []
                : EquilibriumBand.Read(induction, equilibria, found.Ranges[ranked], width, found.Notes, budget.Unlimited());
        found.Notes.AddRange([.. Notes(), .. notes]);
        return found;
    }

    private IEnumerable<string> Notes()
    {
        SubgameEnumerator[] subgames = [.. tree.AllSubgames];
        yield return "Each solution of the MILP was rechecked under the price and tie rules, which turned down "
            + $"{turnedDown + subgames.Sum(list => list.TurnedDown):N0} of {judged.Count + subgames.Sum(list => list.Proposed):N0}.";
        int missedLater = subgames.Sum(list => list.Missed);
        if (missed + missedLater > 0)
        {
            yield return $"HiGHS missed {missed:N0} day-ahead and {missedLater:N0} real-time equilibrium profile(s). "
                + "Plain clearings found them, and the result includes them.";
        }

        if (budget.Stopped && !complete && equilibria.Count > 0)
        {
            yield return searched.Count == 0
                ? "The time ran out before the MILP had looked for equilibria that are worse or better than those listed."
                : $"The time ran out. HiGHS found nothing beyond the {string.Join(" and the ", searched)} equilibrium listed, "
                    + "but that was not confirmed.";
        }
    }
}
