using GridNash.Games.TwoStage;
using GridNash.Markets;

namespace GridNash.Games.Equilibria;

/// <summary>Sums up subgame-perfect day-ahead profiles: counts, ranges, worst and best, and outcomes.</summary>
internal sealed class EquilibriumCollector(BackwardInduction induction)
{
    private static readonly ScoreFigure[] Reported = Enum.GetValues<ScoreFigure>();

    private readonly BiddingGame game = induction.Game;
    private readonly EquilibriumSet found = new();
    private readonly ToleranceSet<OutcomeGroup> groups = new();
    private PathOfPlay? worst, best;
    private bool sampled;

    /// <summary>Judges every day-ahead profile of a tree.</summary>
    public static EquilibriumSet OfAll(BackwardInduction induction, double? band, WorkBudget budget)
    {
        const int Chunk = 2048;
        var space = induction.Game.DayAhead[0].AllProfiles();
        var verdicts = new EquilibriumStatus[space.Size];
        verdicts.AsSpan().Fill(EquilibriumStatus.Unknown);

        // What a method solved in time is still worth judging after the limit.
        var judging = budget.Extended(TimeSpan.FromSeconds(0.5));
        judging.Run("Checking day-ahead profiles", (space.Size + Chunk - 1) / Chunk, chunk =>
        {
            var profile = new int[induction.Game.Firms];
            for (int index = chunk * Chunk; index < Math.Min(space.Size, (chunk + 1) * Chunk); index++)
                verdicts[index] = induction.Judge(space.Decode(index, profile));
        });
        List<int> equilibria = [];
        long undetermined = 0, unknown = 0;
        for (int index = 0; index < verdicts.Length; index++)
        {
            if (verdicts[index] == EquilibriumStatus.Equilibrium)
                equilibria.Add(index);
            undetermined += verdicts[index] == EquilibriumStatus.Undetermined ? 1 : 0;
            unknown += verdicts[index] == EquilibriumStatus.Unknown ? 1 : 0;
        }

        var found = Of(induction, equilibria.Select(index => space[index]), band, budget.Unlimited());
        (found.Complete, found.UndeterminedProfiles) = (unknown == 0, undetermined);
        if (equilibria.Count == 0 && unknown == 0)
        {
            found.LeastRegret = LeastRegretPlay.Among(induction, Enumerable.Range(0, space.Size).Select(index => space[index]), judging);
            found.StoppedAtLimit = judging.Stopped;
        }

        if (unknown == 0 && space.Actions.Count(actions => actions.Length > 1) is 1 or 2)
            found.Payoffs = [.. verdicts.Select((verdict, index) => Cell(induction, space[index], verdict))];
        return found;
    }

    /// <summary>Sums up profiles that were judged to be equilibria.</summary>
    public static EquilibriumSet Of(BackwardInduction induction, IEnumerable<int[]> equilibria, double? band, WorkBudget budget)
    {
        var collector = new EquilibriumCollector(induction);
        foreach (var batch in equilibria.Chunk(4096))
        {
            var surveys = new ProfileSummary[batch.Length];
            budget.RunAll(batch.Length, i => surveys[i] = collector.Inspect(batch[i]));
            Array.ForEach(surveys, collector.Add);
        }

        var found = collector.Close();
        if (band is { } tolerance)
        {
            found.Band = found.Ranges.TryGetValue(Score.Ranked(induction.Game.Ranking), out var span)
                ? EquilibriumBand.Read(induction, equilibria, span, tolerance, found.Notes, budget)
                : [];
        }

        return found;
    }

    private static ProfilePayoffs Cell(BackwardInduction induction, int[] profile, EquilibriumStatus verdict)
    {
        return new ProfilePayoffs(profile, Payoffs(harsh: true), Payoffs(harsh: false), verdict == EquilibriumStatus.Equilibrium);

        double[]? Payoffs(bool harsh) =>
            induction.Standing(profile) == EquilibriumStatus.Equilibrium
                ? [.. profile.Select((_, firm) => induction.Payoff(profile, firm, harsh))]
                : null;
    }

    private ProfileSummary Inspect(int[] profile)
    {
        var selection = induction.Select(profile);
        var any = selection.Any() ?? throw new InvalidOperationException("An equilibrium profile has no real-time play.");
        PathOfPlay highest = selection.Ranked(1) ?? any, lowest = selection.Ranked(-1) ?? any;
        bool approximates = game.Model.Design.Continuation == Continuation.LeastRegret;
        return new ProfileSummary(
            highest,
            lowest,
            Extremes(selection, lowest, -1),
            Extremes(selection, highest, 1),
            game.Scenarios == 1
                ? [.. selection.Usable(0).Select(play => selection.Through(play))
                .Select(path => new OutcomeCandidate(path.Scores, path, null))]
                : [WithAlternatives(selection, highest)],
            approximates ? induction.ContinuationRegret(profile) : 0,
            selection.Sampled);
    }

    // The ranking has found the extreme of its own figure already. Load payments are settled before real time, so no search moves them.
    private Score Extremes(ContinuationSelector selection, PathOfPlay ranked, int sign)
    {
        var (extremes, market) = (ranked.Scores.Copy(), game.Model.Market);
        Seek(ScoreFigure.Loss);
        Seek(ScoreFigure.BidCost);
        Seek(ScoreFigure.TotalProfit);
        Seek(ScoreFigure.ConsumerCost);
        Seek(ScoreFigure.CostWithShedding, market.Consumers.Count == 0 ? ScoreFigure.Loss : null);
        Seek(ScoreFigure.ProductionCost, market.PriceCap is null ? ScoreFigure.CostWithShedding : null);
        extremes[ScoreFigure.OperatorNetExpense] = extremes[ScoreFigure.ConsumerCost] - extremes[ScoreFigure.LoadPayments];
        return extremes;

        void Seek(ScoreFigure figure, ScoreFigure? equal = null)
        {
            if (figure != Score.Ranked(game.Ranking))
                extremes[figure] = equal is { } known ? extremes[known] : selection.Extreme(figure, sign) ?? extremes[figure];
        }
    }

    // Profiles belong together if they agree day-ahead and leave the same alternatives in every scenario.
    private OutcomeCandidate WithAlternatives(ContinuationSelector selection, PathOfPlay highest)
    {
        SubgamePlay[][] alternatives = [.. Enumerable.Range(0, game.Scenarios).Select(s => DistinctOutcomes(selection.Usable(s)))];
        var signature = selection.DayAhead.Copy();
        for (int s = 0; s < alternatives.Length; s++)
        {
            signature.PaymentFingerprint += Fingerprint.Weight(s) * alternatives[s].Length;
            foreach (var (i, play) in alternatives[s].Index())
                signature.Add(Fingerprint.Weight(((long)s << 32) + i) / alternatives.Length, play.Scores);
        }

        return new OutcomeCandidate(signature, highest, alternatives);
    }

    private void Add(ProfileSummary survey)
    {
        found.EquilibriumProfiles++;
        (found.Regret, sampled) = (Math.Max(found.Regret, survey.Regret), sampled || survey.Sampled);
        worst = worst is null || survey.Highest.CompareTo(worst, game) > 0 ? survey.Highest : worst;
        best = best is null || survey.Lowest.CompareTo(best, game) < 0 ? survey.Lowest : best;
        foreach (ScoreFigure score in Reported)
        {
            var range = new FigureRange(survey.Least[score], survey.Most[score]);
            found.Ranges[score] = range.Union(found.Ranges.GetValueOrDefault(score, range));
        }

        foreach (var (signature, path, alternatives) in survey.Entries)
            File(signature, path, alternatives);
    }

    // The highest-ranked play of each outcome, worst first.
    private SubgamePlay[] DistinctOutcomes(SubgamePlay[] plays)
    {
        List<SubgamePlay> distinct = [];
        foreach (var play in plays.Reverse()
            .OrderByDescending(play => play.Scores, Comparer<Score>.Create((a, b) => Score.Compare(game.Ranking, a, b))))
        {
            if (!distinct.Exists(known => known.Scores.SameOutcome(play.Scores)))
                distinct.Add(play);
        }

        return [.. distinct];
    }

    private void File(Score signature, PathOfPlay path, SubgamePlay[][]? alternatives)
    {
        var group = groups.Find(signature.DispatchFingerprint, known => known.Signature.SameOutcome(signature))
            ?? groups.Add(signature.DispatchFingerprint, new OutcomeGroup(signature) { Highest = path, Alternatives = alternatives });
        if (path.CompareTo(group.Highest, game) > 0)
            (group.Highest, group.Alternatives) = (path, alternatives);
        group.Profiles += group.LastCounted == found.EquilibriumProfiles ? 0 : 1;
        group.LastCounted = found.EquilibriumProfiles;
    }

    private EquilibriumSet Close()
    {
        (found.Worst, found.Best) = (worst is null ? null : induction.Complete(worst), best is null ? null : induction.Complete(best));
        foreach (var group in groups.Items.OrderByDescending(
            group => group.Highest, Comparer<PathOfPlay>.Create((a, b) => a.CompareTo(b, game))))
            found.Outcomes.Add(new FoundOutcome(induction.Complete(group.Highest), group.Profiles, group.Alternatives));
        if (sampled)
        {
            found.Notes.Add("Some extremes were sought in a sample of the scenarios' combinations, because a firm's day-ahead incentive "
                + "hangs on too many. Every figure is that of an equilibrium, but a range may be slightly too narrow.");
        }

        return found;
    }

    // What one profile adds to the set.
    private sealed record ProfileSummary(
        PathOfPlay Highest, PathOfPlay Lowest, Score Least, Score Most, OutcomeCandidate[] Entries, double Regret, bool Sampled);

    private sealed record OutcomeCandidate(Score Signature, PathOfPlay Path, SubgamePlay[][]? Alternatives);

    private sealed class OutcomeGroup(Score signature)
    {
        public Score Signature => signature;

        public required PathOfPlay Highest { get; set; }

        public SubgamePlay[][]? Alternatives { get; set; }

        public long Profiles { get; set; }

        public long LastCounted { get; set; }
    }
}
