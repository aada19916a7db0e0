using GridNash.Games.Equilibria;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// Finds equilibria by the game's programme: the worst and the best by objective, then the band, then the rest.
/// Each solution's day-ahead profile is judged by plain clearings and then cut off, until the programme has no solution left.
/// </summary>
internal sealed class MilpMethod
{
    // Branch and bound does not see that subgames are independent. Past this many coefficients, each is solved by itself first.
    private const double MostAtOnce = 150_000;

    private readonly MilpTree tree;
    private readonly BackwardInduction induction;
    private readonly WorkBudget budget;
    private readonly ScoreFigure ranked;
    private readonly List<int[]> judged = [], equilibria = [];
    private readonly List<string> proven = [];
    private bool exhausted;
    private MilpBand? band;

    private MilpMethod(BiddingGame game, WorkBudget budget)
    {
        (tree, this.budget, ranked) = (new MilpTree(game, budget), budget, Score.Ranked(game.Ranking));
        induction = new BackwardInduction(game, tree);
    }

    public static EquilibriumSet Solve(BiddingGame game, double? band, WorkBudget budget)
    {
        MilpMethod? method = null;
        long? undetermined = null;
        try
        {
            method = new MilpMethod(game, budget);
            method.Enumerate(band);
            undetermined = method.CountUndetermined();
        }
        catch (TimeoutException)
        {
            // What was confirmed in time stands.
        }

        return method?.Sum(undetermined) ?? new EquilibriumSet();
    }

    private void Enumerate(double? tolerance)
    {
        if (tree.RealTimeCoefficients > MostAtOnce)
            Search(tree.AllSubgames, all: true);
        FindExtreme("worst", 1);
        FindExtreme("best", -1);
        if (tolerance is { } width && equilibria.Count > 0)
        {
            band = new MilpBand(new GameProgramme(tree), induction, width, budget);
            band.Fill(equilibria, Remaining, programme => Propose(programme, default) is not null);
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

        proven.Add(which);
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
        if (MilpSolver.Minimise(programme.Programme, objective, budget) is not { } values)
            return null;
        var profile = programme.DayAhead.Read(values);

        // The solution's own real-time play comes first: it can confirm the profile even if no time is left for more.
        foreach (var (list, options) in programme.RealTime(values))
            list.Recheck(options);
        Search(tree.Around(profile), all: true);
        bool confirmed = induction.Judge(profile) == EquilibriumStatus.Equilibrium;
        if (confirmed)
            equilibria.Add(profile);

        // Only with all its subgames listed is a profile done with.
        if (confirmed || !budget.Stopped)
            judged.Add(profile);
        budget.Check();
        return programme.Cost.At(values);
    }

    private void Search(IEnumerable<SubgameEnumerator> subgames, bool all)
    {
        SubgameEnumerator[] open = [.. subgames.Where(list => !list.IsComplete)];
        budget.Run("Listing real-time equilibria", open.Length, i => open[i].Search(all, budget));
    }

    // The programme drops a profile that needs a subgame without an equilibrium, so those are looked for apart.
    private long CountUndetermined()
    {
        Search(tree.AllSubgames, all: false);
        budget.Check();
        if (tree.AllSubgames.All(list => list.HasEquilibrium))
            return 0;
        Search(tree.AllSubgames, all: true);
        var space = new ProfileSpace(tree.Actions);
        return Enumerable.Range(0, space.Size).Count(index =>
        {
            budget.Check();
            return induction.Judge(space[index]) == EquilibriumStatus.Undetermined;
        });
    }

    private EquilibriumSet Sum(long? undetermined)
    {
        // In the order of the other methods, in which the first firm's action changes fastest.
        equilibria.Sort((a, b) => Enumerable.Reverse(a).ToArray().SequenceCompareTo([.. Enumerable.Reverse(b)]));
        var found = EquilibriumCollector.Of(induction, equilibria, null, budget.Unlimited());
        (found.Complete, found.UndeterminedProfiles) = (undetermined is not null, undetermined ?? 0);
        band?.Report(equilibria, found);
        int solutions = judged.Count + tree.AllSubgames.Sum(list => list.Proposed);
        found.Notes.Add(
            "Each solution of the MILP was rechecked under the price and tie rules, which turned down "
            + $"{judged.Count - equilibria.Count + tree.AllSubgames.Sum(list => list.TurnedDown):N0} of {solutions:N0}.");
        if (!found.Complete && equilibria.Count > 0)
        {
            found.Notes.Add(proven.Count == 0
                ? "The time ran out before the MILP had shown that no equilibrium is worse or better than those listed."
                : $"The time ran out, but the cost of the {string.Join(" and the ", proven)} equilibrium is final.");
        }

        return found;
    }
}
