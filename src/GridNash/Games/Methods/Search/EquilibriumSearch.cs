using GridNash.Games.Equilibria;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Search;

/// <summary>
/// Looks for equilibria by best responses in the day-ahead stage, from seeded starts. Whatever it returns was judged like any other
/// equilibrium, against every deviation; but it may miss any number of them.
/// </summary>
internal sealed class EquilibriumSearch(BiddingGame game, SolveOptions options, WorkBudget budget)
{
    private const string Task = "Searching from seeded starts";

    private const int StepsPerStart = 16;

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
            foreach (int sign in (int[])[1, -1])
            {
                Climb(tree, induction, sign);
                Drift(tree, induction, sign);
            }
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
        return ListedMixing.Add(found, game, tree, Engine.ActiveSet, budget);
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

    // Random starts seldom lead to the worst (+1) or best (−1) equilibrium. So it goes on through the profiles that it has seen to lie
    // beyond the most extreme one so far. In turn it takes the one that tempts the firms least, and the most extreme.
    private void Climb(SearchTree tree, BackwardInduction induction, int sign)
    {
        var figure = Score.Ranked(game.Ranking);
        var open = new Dictionary<int[], double>(ProfileComparer.Instance);
        var calm = new PriorityQueue<int[], (double Gain, double Rank)>();
        var extreme = new PriorityQueue<int[], double>();
        int seen = 0, steps = (sign > 0 ? StepsPerStart : 1) * options.Starts;
        double record = Equilibria().Select(Extreme).DefaultIfEmpty(double.NegativeInfinity).Max();
        for (int step = 0; step < steps; step++)
        {
            budget.Report($"Looking for {(sign > 0 ? "worse" : "better")} equilibria", step, steps);
            for (; seen < tree.Profiles; seen++)
            {
                var profile = tree.Visited(seen);
                open[profile] = Extreme(profile);
                calm.Enqueue(profile, (0, -open[profile]));
                extreme.Enqueue(profile, -open[profile]);
            }

            if (((step % 4 == 0 ? null : Calmest()) ?? MostExtreme()) is not { } next)
                return;
            open.Remove(next);
            tree.Fetch(BackwardInduction.Deviations(game, next).Select(deviation => deviation.Profile), next, budget);
            if (KnownGain(induction, next) == 0 && Judge(tree, induction, next, budget) == EquilibriumStatus.Equilibrium)
                record = Math.Max(record, Extreme(next));
        }

        double Extreme(int[] profile) => sign * induction.SelectAny(profile).Extreme(figure, sign) ?? 0;

        // Known gains only rise as more is solved, so an entry is put back until it is up to date.
        int[]? Calmest()
        {
            while (calm.TryDequeue(out var profile, out var was))
            {
                if (!open.TryGetValue(profile, out double value) || Money.Compare(value, record) <= 0)
                    continue;
                double gain = KnownGain(induction, profile);
                if (gain <= was.Gain)
                    return profile;
                calm.Enqueue(profile, (gain, was.Rank));
            }

            return null;
        }

        int[]? MostExtreme()
        {
            while (extreme.TryDequeue(out var profile, out _))
            {
                if (open.ContainsKey(profile))
                    return profile;
            }

            return null;
        }
    }

    // What the firms gain in all, each by its best deviation among those that are solved.
    private double KnownGain(BackwardInduction induction, int[] profile) => BackwardInduction.Deviations(game, profile)
        .Where(other => induction.Standing(other.Profile) != EquilibriumStatus.Unknown)
        .GroupBy(other => other.Firm, other => induction.Payoff(other.Profile, other.Firm, harsh: true))
        .Sum(firm => Money.Gain(induction.Payoff(profile, firm.Key, harsh: false), firm.Max()));

    // The profiles that one firm can reach, solved.
    private int[][] Line(SearchTree tree, int[] profile, int firm)
    {
        int[][] line = [.. game.DayAheadActions(firm).Select(int[] (_, action) => [.. profile[..firm], action, .. profile[(firm + 1)..]])];
        tree.Fetch(line, profile, budget);
        return line;
    }

    private int? Better(SearchTree tree, BackwardInduction induction, int[] profile, int firm)
    {
        var line = Line(tree, profile, firm);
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
        var grace = budget.Extended(TimeSpan.FromSeconds(1));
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
