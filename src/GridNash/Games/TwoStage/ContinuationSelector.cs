using GridNash.Optimisation;

namespace GridNash.Games.TwoStage;

/// <summary>
/// The ways to pick one real-time equilibrium in each scenario so that no firm would rather deviate day-ahead. There can be exponentially
/// many, so they are never listed. Each half of the scenarios keeps only the partial picks that no other beats, and the halves are joined.
/// </summary>
internal sealed class ContinuationSelector
{
    // Where a firm's need binds, the best pick is a knapsack problem, and even the unbeaten partial picks can double with each scenario.
    private const int MostKept = 1000;

    private readonly BiddingGame game;
    private readonly int[] profile;
    private readonly SubgamePlay[][] options;
    private readonly double[] needs;

    // By scenario, then firm: the least and the most that this scenario and the later ones can add.
    private readonly double[][] least, most;

    /// <summary>Takes each firm's payoff from its best deviation, or −∞.</summary>
    public ContinuationSelector(BiddingGame game, int[] profile, Subtree[] branches, double[] outside)
    {
        (this.game, this.profile, Outside) = (game, [.. profile], outside);
        options = Array.ConvertAll(branches, branch => branch.Subgame.Plays);
        needs = [.. outside];
        for (int f = 0; f < needs.Length; f++)
            needs[f] = Money.Content(needs[f]);
        (DayAhead, least, most) = (Score.Zero(game), new double[branches.Length + 1][], new double[branches.Length + 1][]);
        least[^1] = most[^1] = new double[game.Firms];
        for (int s = branches.Length - 1; s >= 0; s--)
        {
            branches[s].DayAhead.AddTo(DayAhead, game.Probability(s), profile);
            (least[s], most[s]) = ([.. least[s + 1]], [.. most[s + 1]]);
            for (int f = 0; f < game.Firms; f++)
            {
                least[s][f] += game.Probability(s) * branches[s].Subgame.Harshest[f].Payoff(f);
                most[s][f] += game.Probability(s) * branches[s].Subgame.Most[f];
            }
        }
    }

    /// <summary>The expected scores of the day-ahead stage.</summary>
    public Score DayAhead { get; }

    public double[] Outside { get; }

    /// <summary>True once some answer came from a sample of the unbeaten picks. It is a true pick, but a better one may exist.</summary>
    public bool Sampled { get; private set; }

    public PathOfPlay? Any(double slack = 0) => Best(options, (_, _) => 0, slack);

    public bool Exists(double slack = 0) => Any(slack) is not null;

    /// <summary>The pick that ranks as worst (+1) or best (−1), where firms put up with a loss of <paramref name="slack"/>.</summary>
    public PathOfPlay? Ranked(int sign, double slack = 0) => Best(options, (a, b) => sign * a.CompareTo(b, game), slack);

    /// <summary>The largest (+1) or least (−1) value of one score.</summary>
    public double? Extreme(ScoreFigure score, int sign) =>
        Best(options, (a, b) => sign * Money.Compare(a.Scores[score], b.Scores[score]), 0)?.Scores[score];

    /// <summary>A scenario's plays that are part of some pick.</summary>
    public SubgamePlay[] Usable(int scenario)
    {
        if (Best(
            options, (a, b) => Money.Compare(a.Scores[ScoreFigure.TotalProfit], b.Scores[ScoreFigure.TotalProfit]), 0) is not { } known)
            return [];
        SubgamePlay[][] fixedThere = [.. options];
        return Array.FindAll(options[scenario], play =>
        {
            // Mostly it can stand in for the play of a pick that is known already.
            var swapped = known.Scores.Copy();
            swapped.Add(game.Probability(scenario), play.Scores);
            swapped.Add(-game.Probability(scenario), known.RealTime[scenario].Scores);
            fixedThere[scenario] = [play];
            return Satisfies(swapped, most[^1], 0) || Best(fixedThere, (_, _) => 0, 0) is not null;
        });
    }

    /// <summary>The path that these plays make, one for each scenario so far.</summary>
    public PathOfPlay Through(params SubgamePlay[] plays) =>
        plays.Aggregate(new PathOfPlay(profile, [], DayAhead), (path, play) => Extend(path, play));

    /// <summary>
    /// Some pick with a score from <paramref name="from"/> up to <paramref name="to"/>. Each partial pick that is tried spends one step.
    /// </summary>
    public PathOfPlay? Within(ScoreFigure score, double from, double to, ref int steps)
    {
        double[] lowest = new double[options.Length + 1], highest = new double[options.Length + 1];
        for (int s = options.Length - 1; s >= 0; s--)
        {
            lowest[s] = lowest[s + 1] + game.Probability(s) * options[s].Min(play => play.Scores[score]);
            highest[s] = highest[s + 1] + game.Probability(s) * options[s].Max(play => play.Scores[score]);
        }

        var open = new Stack<PathOfPlay>([Through()]);
        for (steps--; steps >= 0 && open.TryPop(out var path); steps--)
        {
            int s = path.RealTime.Length;
            if (path.Scores[score] + lowest[s] >= to || path.Scores[score] + highest[s] < from || !Satisfies(path.Scores, most[s], 0))
                continue;
            if (s == options.Length)
                return path;
            foreach (var play in options[s].DistinctBy(play => play.Scores))
                open.Push(Extend(path, play));
        }

        return null;
    }

    private PathOfPlay? Best(SubgamePlay[][] choices, Comparison<PathOfPlay> prefer, double slack)
    {
        // Mostly the firms' needs do not bind, and the best play of each scenario makes the best pick.
        var greedy = Through();
        foreach (var plays in choices)
        {
            PathOfPlay? best = null;
            foreach (var play in plays)
            {
                var next = Extend(greedy, play);
                best = best is null || prefer(next, best) > 0 ? next : best;
            }

            greedy = best ?? greedy;
        }

        if (Satisfies(greedy.Scores, most[^1], slack))
            return greedy;
        List<PathOfPlay> early = Unbeaten(choices, 0, choices.Length / 2, prefer, slack);
        List<PathOfPlay> late = Unbeaten(choices, choices.Length / 2, choices.Length, prefer, slack);
        PathOfPlay? winner = null;
        foreach (var first in early)
        {
            // Both halves start from the day-ahead scores, which must count once.
            var added = first.Scores.Copy();
            added.Add(-1, DayAhead);
            var payoffs = added.Payoffs.ToArray();
            if (late.Find(second => Satisfies(second.Scores, payoffs, slack)) is not { } match)
                continue;
            added.Add(1, match.Scores);
            var joined = new PathOfPlay(profile, [.. first.RealTime, .. match.RealTime], added);
            winner = winner is null || prefer(joined, winner) > 0 ? joined : winner;
        }

        return winner;
    }

    // The picks for a range of scenarios that can still satisfy the firms, the preferred first.
    // Each pays some firm more than all before it.
    private List<PathOfPlay> Unbeaten(SubgamePlay[][] choices, int from, int to, Comparison<PathOfPlay> prefer, double slack)
    {
        List<PathOfPlay> front = [Through()];
        for (int s = from; s < to; s++)
        {
            double[] worstRest = Rest(least, from, s), bestRest = Rest(most, from, s);
            List<Candidate> candidates = [];
            foreach (var path in front.SelectMany(path => choices[s].Select(play => Extend(path, play, from))))
            {
                if (Satisfies(path.Scores, bestRest, slack))
                    candidates.Add(new Candidate(path, Useful(path, worstRest, slack)));
            }

            candidates.Sort((a, b) => prefer(b.Path, a.Path) is not 0 and int order ? order : b.Total.CompareTo(a.Total));
            front = Undominated(candidates);
            if (front.Count <= MostKept)
                continue;
            Sampled = true;
            var all = front;
            front = [.. Enumerable.Range(0, MostKept).Select(i => all[(int)((long)i * (all.Count - 1) / (MostKept - 1))])];
        }

        return front;
    }

    private List<PathOfPlay> Undominated(List<Candidate> candidates)
    {
        List<Candidate> kept = [];
        var records = new double[needs.Length];
        Array.Fill(records, double.NegativeInfinity);
        foreach (var candidate in candidates)
        {
            if (kept.Count > 0 && Covers(records, candidate.Payoffs)
                && kept.FindLast(other => Covers(other.Payoffs, candidate.Payoffs)) is not null)
                continue;
            kept.Add(candidate);
            for (int f = 0; f < records.Length; f++)
                records[f] = Math.Max(records[f], candidate.Payoffs[f]);
        }

        return kept.ConvertAll(candidate => candidate.Path);

        static bool Covers(double[] a, double[] b)
        {
            for (int f = 0; f < a.Length; f++)
            {
                if (a[f] < b[f] - Tolerances.SamePayoff)
                    return false;
            }

            return true;
        }
    }

    // More payoff is of no use to a firm that is content even if the other scenarios go badly for it.
    private double[] Useful(PathOfPlay path, double[] worstRest, double slack)
    {
        var payoffs = new double[needs.Length];
        for (int f = 0; f < needs.Length; f++)
            payoffs[f] = Math.Min(0, path.Scores.Payoff(f) + worstRest[f] + slack - needs[f]);
        return payoffs;
    }

    // What the scenarios before one and after another add.
    private static double[] Rest(double[][] fromHereOn, int before, int after)
    {
        double[] rest = [.. fromHereOn[after + 1]];
        DenseVector.AddScaled(rest, 1, fromHereOn[0]);
        DenseVector.AddScaled(rest, -1, fromHereOn[before]);
        return rest;
    }

    private bool Satisfies(Score scores, double[] morePayoffs, double slack)
    {
        for (int f = 0; f < needs.Length; f++)
        {
            if (scores.Payoff(f) + morePayoffs[f] + slack < needs[f])
                return false;
        }

        return true;
    }

    private PathOfPlay Extend(PathOfPlay path, SubgamePlay play, int firstScenario = 0)
    {
        var scores = path.Scores.Copy();
        scores.Add(game.Probability(firstScenario + path.RealTime.Length), play.Scores);
        return new PathOfPlay(profile, [.. path.RealTime, play], scores);
    }

    private sealed record Candidate(PathOfPlay Path, double[] Payoffs)
    {
        public double Total { get; } = Payoffs.Sum();
    }
}
