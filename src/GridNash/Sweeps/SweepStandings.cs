namespace GridNash.Sweeps;

/// <summary>How the designs rank in their worst equilibria, case by case. One whose schedule cannot be run is not ranked.</summary>
internal sealed class SweepStandings(SweepPlan plan)
{
    private readonly SweepFigure figure = SweepFigure.Ranked(plan);
    private readonly Dictionary<string, int> bestIn = plan.Designs.ToDictionary(design => design.Name, _ => 0);

    /// <summary>The cases that rank two designs or more.</summary>
    public int RankedCases { get; private set; }

    /// <summary>By design: in how many of those it does best, alone or with others.</summary>
    public IReadOnlyDictionary<string, int> BestIn => bestIn;

    /// <summary>The first design and case that no other betters.</summary>
    public RankedTotal? Best { get; private set; }

    public RankedTotal? Worst { get; private set; }

    public static bool Tie(double a, double b) => Math.Abs(a - b) <= Tolerances.BetweenSolvers(a);

    /// <summary>The designs of a case that can be ranked, best first.</summary>
    public List<RankedTotal> Rank(CaseTotals totals) =>
    [
        .. from design in totals.Designs
           let value = design.Value is { Sum: { } sum, OverloadedCells: 0 } ? figure.Worst(sum) : null
           where value is not null
           let total = new RankedTotal(design.Key, totals.Case, value.Value)
           orderby Loss(total)
           select total,
    ];

    public void Add(CaseTotals totals)
    {
        var ranked = Rank(totals);
        foreach (var total in ranked)
        {
            Best = Extreme(Best, total, Loss);
            Worst = Extreme(Worst, total, one => -Loss(one));
        }

        if (ranked.Count < 2)
            return;
        RankedCases++;
        foreach (var total in ranked.Where(total => Tie(total.Value, ranked[0].Value)))
            bestIn[total.Design]++;
    }

    private static RankedTotal Extreme(RankedTotal? held, RankedTotal next, Func<RankedTotal, double> order) => held switch
    {
        null => next,
        _ when Tie(held.Value, next.Value) => held with { Ties = held.Ties + 1 },
        _ => order(next) < order(held) ? next : held,
    };

    private double Loss(RankedTotal total) => figure.MoreIsBetter ? -total.Value : total.Value;
}

/// <summary>The ranked figure of one design in one case, summed over the compared hours.</summary>
internal sealed record RankedTotal(string Design, int Case, double Value)
{
    /// <summary>In the best and the worst of a sweep: how many other totals equal it.</summary>
    public int Ties { get; init; }
}
