using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Games;

/// <summary>Sums up subgame-perfect day-ahead profiles: counts, ranges, worst and best, and outcomes.</summary>
internal sealed class Census(Induction induction)
{
    private readonly Game game = induction.Game;
    private readonly Discovery found = new();
    private readonly NearSet<Group> groups = new();
    private Course? worst, best;
    private bool sampled;

    /// <summary>Judges every day-ahead profile of a tree.</summary>
    public static Discovery OfAll(Induction induction, double? band, Workers workers)
    {
        const int Chunk = 2048;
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
        foreach (var batch in equilibria.Chunk(4096))
        {
            var surveys = new Survey[batch.Length];
            workers.RunAll(batch.Length, i => surveys[i] = census.Inspect(batch[i]));
            Array.ForEach(surveys, census.Add);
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

    private Survey Inspect(int[] profile)
    {
        var selection = induction.Select(profile);
        var any = selection.Any() ?? throw new InvalidOperationException("An equilibrium profile has no real-time play.");
        Course highest = selection.Ranked(1) ?? any, lowest = selection.Ranked(-1) ?? any;
        bool approximates = game.Setting.Design.Continuation == Continuation.LeastRegret;
        return new Survey(
            highest,
            lowest,
            Extremes(selection, lowest, -1),
            Extremes(selection, highest, 1),
            game.Scenarios == 1
                ? [.. selection.Usable(0).Select(play => selection.Through(play)).Select(course => new Entry(course.Scores, course, null))]
                : [WithAlternatives(selection, highest)],
            approximates ? induction.ContinuationRegret(profile) : 0,
            selection.Sampled);
    }

    // The ranking has found the extreme of its own figure already, and with fixed demand that of the loss is that of production cost.
    private double[] Extremes(Selection selection, Course ranked, int sign)
    {
        double[] extremes = [.. ranked.Scores];
        int other = game.Ranking == Ranking.BidCost ? Score.Loss : Score.BidCost;
        extremes[other] = selection.Extreme(other, sign) ?? extremes[other];
        extremes[Score.ProductionCost] = game.Setting.Market.Consumers.Count == 0
            ? extremes[Score.Loss]
            : selection.Extreme(Score.ProductionCost, sign) ?? extremes[Score.ProductionCost];
        return extremes;
    }

    // Profiles belong together if they agree day-ahead and leave the same alternatives in every scenario.
    private Entry WithAlternatives(Selection selection, Course highest)
    {
        SubgamePlay[][] alternatives = [.. Enumerable.Range(0, game.Scenarios).Select(s => DistinctOutcomes(selection.Usable(s)))];
        double[] signature = [.. selection.DayAhead];
        for (int s = 0; s < alternatives.Length; s++)
        {
            signature[Score.Payments] += Score.Arbitrary(s) * alternatives[s].Length;
            foreach (var (i, play) in alternatives[s].Index())
                Dense.AddScaled(signature, Score.Arbitrary(((long)s << 32) + i) / alternatives.Length, play.Scores);
        }

        return new Entry(signature, highest, alternatives);
    }

    private void Add(Survey survey)
    {
        found.EquilibriumProfiles++;
        (found.Regret, sampled) = (Math.Max(found.Regret, survey.Regret), sampled || survey.Sampled);
        worst = worst is null || survey.Highest.CompareTo(worst, game) > 0 ? survey.Highest : worst;
        best = best is null || survey.Lowest.CompareTo(best, game) < 0 ? survey.Lowest : best;
        foreach (int score in (ReadOnlySpan<int>)[Score.Loss, Score.BidCost, Score.ProductionCost])
        {
            found.Least[score] = Math.Min(found.Least[score], survey.Least[score]);
            found.Most[score] = Math.Max(found.Most[score], survey.Most[score]);
        }

        foreach (var (signature, course, alternatives) in survey.Entries)
            File(signature, course, alternatives);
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
        if (sampled)
        {
            found.Notes.Add("Some extremes were sought in a sample of the scenarios' combinations, because a firm's day-ahead incentive "
                + "hangs on too many. Every figure is that of an equilibrium, but a range may be slightly too narrow.");
        }

        return found;
    }

    // What one profile adds to the census.
    private sealed record Survey(
        Course Highest, Course Lowest, double[] Least, double[] Most, Entry[] Entries, double Regret, bool Sampled);

    private sealed record Entry(double[] Signature, Course Course, SubgamePlay[][]? Alternatives);

    private sealed class Group(double[] signature)
    {
        public double[] Signature => signature;

        public required Course Highest { get; set; }

        public SubgamePlay[][]? Alternatives { get; set; }

        public long Profiles { get; set; }

        public long LastCounted { get; set; }
    }
}
