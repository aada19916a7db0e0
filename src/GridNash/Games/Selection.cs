using GridNash.Solvers;

namespace GridNash.Games;

/// <summary>
/// The ways to pick one real-time equilibrium in each scenario so that no firm would rather deviate day-ahead. There can be exponentially
/// many, so they are never listed: scenario by scenario, only the partial picks that no other beats are carried on.
/// </summary>
internal sealed class Selection
{
    private readonly Game game;
    private readonly int[] profile;
    private readonly SubgamePlay[][] options;
    private readonly double[] needs;

    // By scenario, then firm: the least and the most that this scenario and the later ones can add.
    private readonly double[][] least, most;

    /// <summary>Takes each firm's payoff from its best deviation, or −∞.</summary>
    public Selection(Game game, int[] profile, Branch[] branches, double[] outside)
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
    public double[] DayAhead { get; }

    public double[] Outside { get; }

    public bool Exists(double slack = 0) => Best(options, (_, _) => 0, slack) is not null;

    /// <summary>The pick that ranks as worst (+1) or best (−1), where firms put up with a loss of <paramref name="slack"/>.</summary>
    public Course? Ranked(int sign, double slack = 0) => Best(options, (a, b) => sign * a.CompareTo(b, game), slack);

    /// <summary>The largest (+1) or least (−1) value of one score.</summary>
    public double? Extreme(int score, int sign) =>
        Best(options, (a, b) => sign * Money.Compare(a.Scores[score], b.Scores[score]), 0)?.Scores[score];

    /// <summary>A scenario's plays that are part of some pick.</summary>
    public SubgamePlay[] Usable(int scenario)
    {
        SubgamePlay[][] fixedThere = [.. options];
        return Array.FindAll(options[scenario], play =>
        {
            fixedThere[scenario] = [play];
            return Best(fixedThere, (_, _) => 0, 0) is not null;
        });
    }

    /// <summary>The course that these plays make, one for each scenario so far.</summary>
    public Course Through(params SubgamePlay[] plays) => plays.Aggregate(new Course(profile, [], DayAhead), Extend);

    /// <summary>
    /// Some pick with a score from <paramref name="from"/> up to <paramref name="to"/>. Each partial pick that is tried spends one step.
    /// </summary>
    public Course? Within(int score, double from, double to, ref int steps)
    {
        double[] lowest = new double[options.Length + 1], highest = new double[options.Length + 1];
        for (int s = options.Length - 1; s >= 0; s--)
        {
            lowest[s] = lowest[s + 1] + game.Probability(s) * options[s].Min(play => play.Scores[score]);
            highest[s] = highest[s + 1] + game.Probability(s) * options[s].Max(play => play.Scores[score]);
        }

        var open = new Stack<Course>([Through()]);
        while (steps-- > 0 && open.TryPop(out var course))
        {
            int s = course.RealTime.Length;
            if (course.Scores[score] + lowest[s] >= to || course.Scores[score] + highest[s] < from || !CanSatisfy(course, 0))
                continue;
            if (s == options.Length)
                return course;
            foreach (var play in options[s].DistinctBy(play => play.Scores))
                open.Push(Extend(course, play));
        }

        return null;
    }

    private Course? Best(SubgamePlay[][] choices, Comparison<Course> prefer, double slack)
    {
        // Mostly the firms' needs do not bind, and the best play of each scenario makes the best pick.
        var greedy = Through();
        foreach (var plays in choices)
        {
            Course? best = null;
            foreach (var play in plays)
            {
                var next = Extend(greedy, play);
                best = best is null || prefer(next, best) > 0 ? next : best;
            }

            greedy = best ?? greedy;
        }

        if (CanSatisfy(greedy, slack))
            return greedy;
        List<Course> front = [Through()];
        foreach (var plays in choices)
        {
            List<Course> next = [];
            foreach (var course in front.SelectMany(course => plays.Select(play => Extend(course, play))))
            {
                if (!CanSatisfy(course, slack) || next.Exists(other => Beats(other, course)))
                    continue;
                next.RemoveAll(other => Beats(course, other));
                next.Add(course);
            }

            front = next;
        }

        return front.FirstOrDefault();

        // More payoff is of no use to a firm that is content even if the later scenarios go badly for it.
        bool Beats(Course a, Course b)
        {
            for (int f = 0; f < needs.Length; f++)
            {
                double payoff = a.Scores[Score.Payoffs + f];
                if (payoff < b.Scores[Score.Payoffs + f] - 1e-9 && payoff + least[a.RealTime.Length][f] + slack < needs[f])
                    return false;
            }

            return prefer(a, b) >= 0;
        }
    }

    private bool CanSatisfy(Course course, double slack)
    {
        for (int f = 0; f < needs.Length; f++)
        {
            if (course.Scores[Score.Payoffs + f] + most[course.RealTime.Length][f] + slack < needs[f])
                return false;
        }

        return true;
    }

    private Course Extend(Course course, SubgamePlay play)
    {
        double[] scores = [.. course.Scores];
        Dense.AddScaled(scores, game.Probability(course.RealTime.Length), play.Scores);
        return new Course(profile, [.. course.RealTime, play], scores);
    }
}
