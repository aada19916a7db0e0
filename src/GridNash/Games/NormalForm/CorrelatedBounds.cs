namespace GridNash.Games.NormalForm;

/// <summary>
/// Bounds on a figure's mean in every equilibrium, pure or mixed, of every game whose payoffs lie between two tables. They are its
/// extremes over the correlated equilibria, in which a gain within the tolerance of <see cref="Money"/> does not count. A bound is worked
/// out from the duals over all profiles, so a fault of the solver can only widen it. For one thread.
/// </summary>
internal sealed class CorrelatedBounds : IDisposable
{
    private const int ProfilesPerRound = 24;

    // Dropping profiles could cycle, so it ends after this many rounds.
    private const int RoundsWithDropping = 100;

    // These are shares of the figure's range.
    private const double Improvement = 2e-9, FirstPenalty = 1e4, LastPenalty = 1e8, PenaltyGrowth = 100;

    private readonly WorkBudget budget;
    private readonly Incentives incentives;
    private readonly int[] stable;
    private readonly double[] costs, reduced;
    private CorrelatedProgramme? programme;

    /// <summary>Takes the least and the most that each profile may pay. They may be the same table.</summary>
    public CorrelatedBounds(PayoffTable low, PayoffTable high, WorkBudget budget)
    {
        (this.budget, incentives) = (budget, new Incentives(low, high, budget));
        (stable, costs, reduced) = (incentives.Stable(), new double[incentives.Space.Size], new double[incentives.Space.Size]);
    }

    /// <summary>No equilibrium has a lower mean of a figure, which is given in the tables' order of profiles.</summary>
    public double Least(double[] byProfile) => Extreme(byProfile, 1);

    /// <summary>No equilibrium has a higher mean.</summary>
    public double Most(double[] byProfile) => -Extreme(byProfile, -1);

    public void Dispose() => programme?.Dispose();

    private double Extreme(double[] byProfile, int sign)
    {
        budget.Check();
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int profile = 0; profile < costs.Length; profile++)
        {
            double cost = sign * byProfile[incentives.Profiles[profile]];
            (costs[profile], least, most) = (cost, cost < least ? cost : least, cost > most ? cost : most);
        }

        int start = stable.Length > 0 ? stable.MinBy(profile => costs[profile]) : Array.IndexOf(costs, least);
        if (Money.Compare(least, stable.Length > 0 ? costs[start] : most) == 0)
            return least;
        for (int profile = 0; profile < costs.Length; profile++)
            costs[profile] = (costs[profile] - least) / (most - least);
        return least + (most - least) * Minimise(start);
    }

    private double Minimise(int start)
    {
        programme ??= new CorrelatedProgramme(incentives);
        programme.AddProfiles([start]);
        double proved = 0, penalty = FirstPenalty, attained = stable.Length > 0 ? costs[start] : 1;
        int rounds = 0;
        while (proved < attained - Improvement && programme.Solve(costs, penalty, budget) is { } optimum)
        {
            // Any prices prove a bound: the least cost after them, less what the tolerance is worth.
            costs.CopyTo(reduced, 0);
            foreach (var (incentive, price) in optimum.Prices)
                incentives.Subtract(incentive, price, reduced);
            int[] cheapest = Cheapest();
            double allowance = optimum.Prices.Sum(row => row.Price * incentives.Tolerances[row.Incentive.Player]);
            proved = Math.Max(proved, reduced[cheapest.MinBy(profile => reduced[profile])] - allowance);
            rounds++;
            if (rounds <= RoundsWithDropping)
                programme.DropDearProfiles(reduced, optimum.Level + Improvement);
            bool moreRows = programme.AddBroken(optimum.Distribution);
            bool moreColumns = programme.AddProfiles(cheapest.Where(profile => reduced[profile] < optimum.Level - Improvement));
            if (moreRows || moreColumns)
                continue;
            if (!optimum.Eased || penalty >= LastPenalty)
                break;
            penalty *= PenaltyGrowth;
        }

        return proved;
    }

    // One from each stretch of the profiles, since the very cheapest tend to be near copies of each other.
    private int[] Cheapest()
    {
        int length = (reduced.Length + ProfilesPerRound - 1) / ProfilesPerRound;
        var cheapest = new int[(reduced.Length + length - 1) / length];
        for (int k = 0; k < cheapest.Length; k++)
        {
            int best = k * length, end = Math.Min(reduced.Length, best + length);
            for (int profile = best + 1; profile < end; profile++)
                best = reduced[profile] < reduced[best] ? profile : best;
            cheapest[k] = best;
        }

        return cheapest;
    }
}
