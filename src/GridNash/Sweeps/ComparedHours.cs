using System.Collections;

namespace GridNash.Sweeps;

/// <summary>
/// The hours that all of a sweep's totals cover. In each case, a design has an equilibrium in all of them or in none, and in the latter
/// event it has no totals there. So any two totals can be compared, across designs and across cases.
/// </summary>
internal sealed class ComparedHours
{
    private readonly SweepPlan plan;

    // By design and cell: whether it has an equilibrium.
    private readonly BitArray[] solved;
    private readonly bool[] compared;

    // The first of the compared hours, which speaks for all of them.
    private readonly int sample;
    private readonly int[] designsWithTotals;

    public ComparedHours(SweepPlan plan, IEnumerable<SweepCell> cells)
    {
        this.plan = plan;
        solved = [.. plan.Designs.Select(_ => new BitArray(plan.Cells))];
        foreach (var cell in cells)
        {
            foreach (var (design, row) in cell.Rows.Index())
                solved[design][cell.Index] = row.Figures is not null;
        }

        compared = Choose();
        sample = Math.Max(0, Array.IndexOf(compared, true));
        int[] periods = [.. Periods.Where(period => compared[period])];
        (Count, Duration) = (periods.Length, periods.Sum(plan.WeightOf));
        designsWithTotals = [.. Designs.Where(design => Cases.Any(@case => HasTotals(@case, design)))];
        FullCases = Count == 0 ? 0 : Cases.Count(IsFull);
    }

    /// <summary>How many rows of the series they are. A sweep without series has one.</summary>
    public int Count { get; }

    /// <summary>Their length in hours or, in a sample, the hours that they stand for.</summary>
    public double Duration { get; }

    /// <summary>How many cases are <see cref="IsFull"/>.</summary>
    public int FullCases { get; }

    private IEnumerable<int> Periods => Enumerable.Range(0, plan.CellsPerCase);

    private IEnumerable<int> Designs => Enumerable.Range(0, solved.Length);

    private IEnumerable<int> Cases => Enumerable.Range(0, plan.Cases);

    public bool Includes(int cell) => compared[cell % plan.CellsPerCase];

    public bool HasTotals(int @case, int design) => IsSolved(@case, design, sample);

    /// <summary>Whether a case has totals for every design that has them in any case.</summary>
    public bool IsFull(int @case) => Array.TrueForAll(designsWithTotals, design => HasTotals(@case, design));

    /// <summary>The first of the cases with totals for the most designs.</summary>
    public int FullestCase() => Cases.MaxBy(@case => Designs.Count(design => HasTotals(@case, design)));

    private bool IsSolved(int @case, int design, int period) => solved[design][@case * plan.CellsPerCase + period];

    // The hours that all have in common. Those with the fewest come last, and one that would leave no hour at all is passed over.
    private bool[] Choose()
    {
        var withGaps =
            from @case in Cases
            from design in Designs
            let count = Periods.Count(period => IsSolved(@case, design, period))
            where count > 0 && count < plan.CellsPerCase
            orderby count descending
            select (Case: @case, Design: design);
        bool any = Array.Exists(solved, cells => cells.HasAnySet());
        bool[] shared = [.. Periods.Select(_ => any)];
        foreach (var (@case, design) in withGaps)
        {
            bool[] fewer = [.. Periods.Select(period => shared[period] && IsSolved(@case, design, period))];
            if (fewer.Contains(true))
                shared = fewer;
        }

        return shared;
    }
}
