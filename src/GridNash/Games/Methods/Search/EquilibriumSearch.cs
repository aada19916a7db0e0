using GridNash.Games.Equilibria;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;

namespace GridNash.Games.Methods.Search;

/// <summary>
/// Looks for equilibria by best responses in the day-ahead stage, from seeded starts. Whatever it returns was judged like any other
/// equilibrium, against every deviation; but it may miss any number of them.
/// </summary>
internal sealed class EquilibriumSearch(BiddingGame game, SolveOptions options, WorkBudget budget)
{
    private const string Task = "Searching from seeded starts";

    private readonly Dictionary<int[], EquilibriumStatus> judged = new(ProfileComparer.Instance);
    private readonly List<int[]> unsettled = [];
    private int[]? latest;

    public EquilibriumSet Run()
    {
        using var tree = new SearchTree(game, options.Seed);
        var induction = new BackwardInduction(game, tree);
        var random = new Random(options.Seed);
        int starts = 0;
        try
        {
            for (; starts < options.Starts; starts++)
                Descend(tree, induction, [.. game.DayAhead[0].Actions.Select(actions => random.Next(actions.Length))], starts);
            Drift(tree, induction, 1);
            Drift(tree, induction, -1);
        }
        catch (TimeoutException)
        {
            // What was judged in time still stands.
            unsettled.AddRange(latest is null ? [] : [latest]);
        }

        if (!judged.ContainsValue(EquilibriumStatus.Equilibrium))
            JudgeTheUnsettled(tree, induction);
        var found = EquilibriumCollector.Of(induction, Equilibria(), options.Band, budget.Unlimited());
        if (judged.Values.Count(verdict => verdict == EquilibriumStatus.Undetermined) is > 0 and int undecided)
            found.Notes.Add($"{undecided} profile(s) were left undecided, because no equilibrium was found in a subgame that they need.");
        found.LeastRegret = found.EquilibriumProfiles > 0 ? null : LeastRegretPlay.Among(induction, judged.Keys, budget.Unlimited());
        found.Notes.Add(FormattableString.Invariant($"The search finished {starts} of {options.Starts} starts, and visited ")
            + FormattableString.Invariant($"{tree.Profiles:N0} day-ahead profiles and {tree.Subgames:N0} subgames. ")
            + "Other equilibria may exist.");
        return found;
    }

    private List<int[]> Equilibria() => [.. judged.Where(entry => entry.Value == EquilibriumStatus.Equilibrium).Select(entry => entry.Key)];

    private void Descend(SearchTree tree, BackwardInduction induction, int[] start, int number)
    {
        unsettled.Add(start);
        tree.Fetch([start], unsettled.Count > 1 ? unsettled[^2] : null, budget);
        latest = [.. start];
        if (BestResponse.Run(latest, Reply, unsettled))
            Judge(tree, induction, latest, budget);

        int? Reply(int[] profile, int firm)
        {
            budget.Report(Task, number, options.Starts);
            return Better(tree, induction, profile, firm);
        }
    }

    private int? Better(SearchTree tree, BackwardInduction induction, int[] profile, int firm)
    {
        int[][] line = [.. game.DayAheadActions(firm)
            .Select<FirmAction, int[]>((_, action) => [.. profile[..firm], action, .. profile[(firm + 1)..]])];
        tree.Fetch(line, profile, budget);
        return BestResponse.Better(
            [.. line.Select(other => induction.Payoff(other, firm, harsh: true))], induction.Payoff(profile, firm, harsh: false));
    }

    // Equilibria come in families, joined by actions that a firm does not mind. This follows those towards the worst (+1) or best (−1).
    private void Drift(SearchTree tree, BackwardInduction induction, int sign)
    {
        ScoreFigure score = Score.Ranked(game.Ranking);
        var open = new PriorityQueue<int[], double>();
        var queued = new HashSet<int[]>(judged.Keys, ProfileComparer.Instance);
        Equilibria().ForEach(Expand);

        // It may cost half as much again as the work so far.
        int before = tree.Profiles, allowed = before / 2, tries = options.Starts * game.Firms;
        for (; tries > 0 && tree.Profiles - before < allowed && open.TryDequeue(out var next, out _); tries--)
        {
            budget.Report($"Looking for {(sign > 0 ? "worse" : "better")} equilibria nearby", tree.Profiles - before, allowed);
            bool content = Enumerable.Range(0, game.Firms).All(firm => Better(tree, induction, next, firm) is null);
            if (content && Judge(tree, induction, next, budget) != EquilibriumStatus.Refuted)
                Expand(next);
        }

        void Expand(int[] profile)
        {
            foreach (var (firm, other) in BackwardInduction.Deviations(game, profile))
            {
                if (Money.Gain(induction.Payoff(other, firm, harsh: false), induction.Payoff(profile, firm, harsh: true)) == 0
                    && queued.Add(other))
                    open.Enqueue(other, -sign * induction.SelectAny(other).Extreme(score, sign) ?? 0);
            }
        }
    }

    // Where no start settled, the last profiles of the dynamics are the nearest to an equilibrium that the search knows.
    private void JudgeTheUnsettled(SearchTree tree, BackwardInduction induction)
    {
        var grace = budget.Extended(options.TimeLimit / 4);
        try
        {
            foreach (var profile in Enumerable.Reverse(unsettled).Distinct(ProfileComparer.Instance).Take(2 * options.Starts))
                Judge(tree, induction, profile, grace);
        }
        catch (TimeoutException)
        {
            // Then the answer comes from those that were judged, if any.
        }
    }

    private EquilibriumStatus Judge(SearchTree tree, BackwardInduction induction, int[] profile, WorkBudget time)
    {
        tree.Fetch([profile], null, time);
        tree.Fetch(BackwardInduction.Deviations(game, profile).Select(deviation => deviation.Profile), profile, time);
        judged[profile] = induction.Judge(profile);
        return judged[profile];
    }
}
