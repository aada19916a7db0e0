namespace GridNash.Games;

/// <summary>Sums up subgame-perfect day-ahead profiles: counts, ranges, worst and best, and outcomes.</summary>
internal sealed class Census(Induction induction)
{
    private readonly Game game = induction.Game;
    private readonly Discovery found = new();
    private readonly NearSet<Group> groups = new();
    private Course? worst, best;

    /// <summary>Judges every day-ahead profile of a tree.</summary>
    public static Discovery OfAll(Induction induction, double? band, Workers workers)
    {
        const int Chunk = 8192;
        var space = ProfileSpace.Of(induction.Game.DayAhead[0]);
        var verdicts = new Verdict[space.Size];
        workers.Run("Checking day-ahead profiles", (space.Size + Chunk - 1) / Chunk, chunk =>
        {
            var profile = new int[induction.Game.Firms];
            for (int index = chunk * Chunk; index < Math.Min(space.Size, (chunk + 1) * Chunk); index++)
                verdicts[index] = induction.Judge(space.Decode(index, profile));
        });
        List<int> equilibria = [];
        long undetermined = 0, unknown = 0;
        for (int index = 0; index < verdicts.Length; index++)
        {
            if (verdicts[index] == Verdict.Equilibrium)
                equilibria.Add(index);
            undetermined += verdicts[index] == Verdict.Undetermined ? 1 : 0;
            unknown += verdicts[index] == Verdict.Unknown ? 1 : 0;
        }

        var found = Of(induction, equilibria.Select(index => space[index]), band, workers);
        (found.Complete, found.UndeterminedProfiles) = (unknown == 0, undetermined);
        if (equilibria.Count == 0 && unknown == 0)
            found.LeastRegret = LeastRegret.Among(induction, Enumerable.Range(0, space.Size).Select(index => space[index]), workers);
        if (unknown == 0 && space.Moves.Count(moves => moves.Length > 1) is 1 or 2)
            found.Payoffs = [.. verdicts.Select((verdict, index) => Cell(induction, space[index], verdict))];
        return found;
    }

    /// <summary>Sums up profiles that were judged to be equilibria.</summary>
    public static Discovery Of(Induction induction, IEnumerable<int[]> equilibria, double? band, Workers workers)
    {
        var census = new Census(induction);
        foreach (var profile in equilibria)
        {
            workers.Check();
            census.Add(profile);
        }

        var found = census.Close();
        if (band is { } tolerance)
            found.Band = Band.Read(induction, equilibria, found, tolerance, workers);
        return found;
    }

    private static FoundCell Cell(Induction induction, int[] profile, Verdict verdict)
    {
        return new FoundCell(profile, Payoffs(harsh: true), Payoffs(harsh: false), verdict == Verdict.Equilibrium);

        double[]? Payoffs(bool harsh) =>
            induction.Standing(profile) == Verdict.Equilibrium
                ? [.. profile.Select((_, firm) => induction.Payoff(profile, firm, harsh))]
                : null;
    }

    private void Add(int[] profile)
    {
        var selection = induction.Select(profile);
        if (selection.Ranked(1) is not { } highest || selection.Ranked(-1) is not { } lowest)
            throw new InvalidOperationException("An equilibrium profile has no real-time play.");
        found.EquilibriumProfiles++;
        if (game.Setting.Design.Continuation == Markets.Continuation.LeastRegret)
            found.Regret = Math.Max(found.Regret, induction.ContinuationRegret(profile));
        worst = worst is null || highest.CompareTo(worst, game) > 0 ? highest : worst;
        best = best is null || lowest.CompareTo(best, game) < 0 ? lowest : best;
        foreach (int score in (ReadOnlySpan<int>)[Score.Loss, Score.BidCost, Score.ProductionCost])
        {
            found.Least[score] = Math.Min(found.Least[score], selection.Extreme(score, -1) ?? lowest.Scores[score]);
            found.Most[score] = Math.Max(found.Most[score], selection.Extreme(score, 1) ?? highest.Scores[score]);
        }

        if (game.Scenarios == 1)
        {
            foreach (var course in selection.Usable(0).Select(play => selection.Through(play)))
                File(course.Scores, course, null);
            return;
        }

        // Profiles belong together if they agree day-ahead and leave the same alternatives in every scenario.
        SubgamePlay[][] alternatives = [.. Enumerable.Range(0, game.Scenarios).Select(s => DistinctOutcomes(selection.Usable(s)))];
        double[] signature = [.. selection.DayAhead];
        for (int s = 0; s < alternatives.Length; s++)
        {
            signature[Score.Payments] += Score.Arbitrary(s) * alternatives[s].Length;
            foreach (var (i, play) in alternatives[s].Index())
                Solvers.Dense.AddScaled(signature, Score.Arbitrary(((long)s << 32) + i) / alternatives.Length, play.Scores);
        }

        File(signature, highest, alternatives);
    }

    // The highest-ranked play of each outcome, worst first.
    private SubgamePlay[] DistinctOutcomes(SubgamePlay[] plays)
    {
        List<SubgamePlay> distinct = [];
        foreach (var play in plays.Reverse()
            .OrderByDescending(play => play.Scores, Comparer<double[]>.Create((a, b) => Score.Compare(game.Ranking, a, b))))
        {
            if (!distinct.Exists(known => Score.SameOutcome(known.Scores, play.Scores)))
                distinct.Add(play);
        }

        return [.. distinct];
    }

    private void File(double[] signature, Course course, SubgamePlay[][]? alternatives)
    {
        var group = groups.Find(signature[Score.Dispatch], known => Score.SameOutcome(known.Signature, signature))
            ?? groups.Add(signature[Score.Dispatch], new Group(signature) { Highest = course, Alternatives = alternatives });
        if (course.CompareTo(group.Highest, game) > 0)
            (group.Highest, group.Alternatives) = (course, alternatives);
        group.Profiles += group.LastCounted == found.EquilibriumProfiles ? 0 : 1;
        group.LastCounted = found.EquilibriumProfiles;
    }

    private Discovery Close()
    {
        (found.Worst, found.Best) = (worst is null ? null : induction.Complete(worst), best is null ? null : induction.Complete(best));
        foreach (var group in groups.Items.OrderByDescending(
            group => group.Highest, Comparer<Course>.Create((a, b) => a.CompareTo(b, game))))
            found.Outcomes.Add(new FoundOutcome(induction.Complete(group.Highest), group.Profiles, group.Alternatives));
        return found;
    }

    private sealed class Group(double[] signature)
    {
        public double[] Signature => signature;

        public required Course Highest { get; set; }

        public SubgamePlay[][]? Alternatives { get; set; }

        public long Profiles { get; set; }

        public long LastCounted { get; set; }
    }
}
