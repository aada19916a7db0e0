namespace GridNash.Games.Search;

/// <summary>
/// Looks for equilibria by best responses in the day-ahead stage, from seeded starts. Whatever it returns was judged like any other
/// equilibrium, against every deviation; but it may miss any number of them.
/// </summary>
internal sealed class Searcher(Game game, SolveOptions options, Workers workers)
{
    private const string Task = "Searching from seeded starts";

    private readonly Dictionary<int[], Verdict> judged = new(ProfileComparer.Instance);
    private readonly List<int[]> unsettled = [];
    private int[]? latest;

    public Discovery Run()
    {
        using var tree = new SearchTree(game, options.Seed);
        var induction = new Induction(game, tree);
        var random = new Random(options.Seed);
        int starts = 0;
        try
        {
            for (; starts < options.Starts; starts++)
                Descend(tree, induction, [.. game.DayAhead[0].Moves.Select(moves => random.Next(moves.Length))], starts);
            Drift(tree, induction, 1);
            Drift(tree, induction, -1);
        }
        catch (TimeoutException)
        {
            // What was judged in time still stands.
            unsettled.AddRange(latest is null ? [] : [latest]);
        }

        if (!judged.ContainsValue(Verdict.Equilibrium))
            JudgeTheUnsettled(tree, induction);
        var found = Census.Of(induction, Equilibria(), options.Band, workers.Unlimited());
        if (judged.Values.Count(verdict => verdict == Verdict.Undetermined) is > 0 and int undecided)
            found.Notes.Add($"{undecided} profile(s) were left undecided, because no equilibrium was found in a subgame that they need.");
        found.LeastRegret = found.EquilibriumProfiles > 0 ? null : LeastRegret.Among(induction, judged.Keys, workers.Unlimited());
        found.Notes.Add(FormattableString.Invariant($"The search finished {starts} of {options.Starts} starts, and visited ")
            + FormattableString.Invariant($"{tree.Profiles:N0} day-ahead profiles and {tree.Subgames:N0} subgames. ")
            + "Other equilibria may exist.");
        return found;
    }

    private List<int[]> Equilibria() => [.. judged.Where(entry => entry.Value == Verdict.Equilibrium).Select(entry => entry.Key)];

    private void Descend(SearchTree tree, Induction induction, int[] start, int number)
    {
        unsettled.Add(start);
        tree.Fetch([start], unsettled.Count > 1 ? unsettled[^2] : null, workers);
        if (BestResponse.Run(latest = [.. start], Reply, unsettled))
            Judge(tree, induction, latest, workers);

        int? Reply(int[] profile, int firm)
        {
            workers.Report(Task, number, options.Starts);
            return Better(tree, induction, profile, firm);
        }
    }

    private int? Better(SearchTree tree, Induction induction, int[] profile, int firm)
    {
        int[][] line = [.. game.DayAheadMoves(firm).Select<Move, int[]>((_, move) => [.. profile[..firm], move, .. profile[(firm + 1)..]])];
        tree.Fetch(line, profile, workers);
        return BestResponse.Better(
            [.. line.Select(other => induction.Payoff(other, firm, harsh: true))], induction.Payoff(profile, firm, harsh: false));
    }

    // Equilibria come in families, joined by moves that a firm does not mind. This follows those towards the worst (+1) or best (−1).
    private void Drift(SearchTree tree, Induction induction, int sign)
    {
        int score = Score.Ranked(game.Ranking);
        var open = new PriorityQueue<int[], double>();
        var queued = new HashSet<int[]>(judged.Keys, ProfileComparer.Instance);
        Equilibria().ForEach(Expand);

        // It may cost half as much again as the work so far.
        int before = tree.Profiles, allowed = before / 2, tries = options.Starts * game.Firms;
        while (tries-- > 0 && tree.Profiles - before < allowed && open.TryDequeue(out var next, out _))
        {
            workers.Report($"Looking for {(sign > 0 ? "worse" : "better")} equilibria nearby", tree.Profiles - before, allowed);
            bool content = Enumerable.Range(0, game.Firms).All(firm => Better(tree, induction, next, firm) is null);
            if (content && Judge(tree, induction, next, workers) != Verdict.Refuted)
                Expand(next);
        }

        void Expand(int[] profile)
        {
            foreach (var (firm, other) in Induction.Deviations(game, profile))
            {
                if (Money.Gain(induction.Payoff(other, firm, harsh: false), induction.Payoff(profile, firm, harsh: true)) == 0
                    && queued.Add(other))
                    open.Enqueue(other, -sign * induction.Extreme(other, score, sign));
            }
        }
    }

    // Where no start settled, the last profiles of the dynamics are the nearest to an equilibrium that the search knows.
    private void JudgeTheUnsettled(SearchTree tree, Induction induction)
    {
        var grace = workers.Extended(options.TimeLimit / 4);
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

    private Verdict Judge(SearchTree tree, Induction induction, int[] profile, Workers time)
    {
        tree.Fetch([profile], null, time);
        tree.Fetch(Induction.Deviations(game, profile).Select(deviation => deviation.Profile), profile, time);
        return judged[profile] = induction.Judge(profile);
    }
}
