namespace GridNash.Sweeps;

/// <summary>One design's sums over the <see cref="ComparedHours"/>, and counts of its cells: in one case, or in all.</summary>
/// <param name="cases">How many cases are added. They are alternatives, so the sums are their mean.</param>
internal sealed class DesignTotals(int cases = 1)
{
    private readonly SortedDictionary<RowStatus, int> leftOut = [];
    private HourlyFigures? sum;
    private double? truthfulCost = 0, truthfulCostWithShedding = 0;

    public int Cells { get; private set; }

    /// <summary>The cells of the compared hours that have an equilibrium, exact or approximate.</summary>
    public int SummedCells { get; private set; }

    /// <summary>The cells without an equilibrium, by their status.</summary>
    public IReadOnlyDictionary<RowStatus, int> LeftOut => leftOut;

    /// <summary>Cells with an equilibrium that are not summed, because another design or case has none in that hour.</summary>
    public int UnmatchedCells { get; private set; }

    public int ApproximateCells { get; private set; }

    /// <summary>Summed cells that may have other equilibria too.</summary>
    public int IncompleteCells { get; private set; }

    /// <summary>Summed cells whose dispatch cannot be run.</summary>
    public int OverloadedCells { get; private set; }

    /// <summary>Summed cells with inc-dec gaming in the worst equilibrium.</summary>
    public int IncDecCells { get; private set; }

    /// <summary>Summed cells in whose worst equilibrium a firm withholds, to be called up.</summary>
    public int WithholdingCells { get; private set; }

    /// <summary>Summed cells in which shed demand is part of some cost: the truthful one, the lowest, the highest or the worst.</summary>
    public int SheddingCells { get; private set; }

    public int StoppedCells { get; private set; }

    public double? TruthfulCost => sum is null ? null : truthfulCost / cases;

    public double? TruthfulCostWithShedding => sum is null ? null : truthfulCostWithShedding / cases;

    public HourlyFigures? Sum => cases == 1 ? sum : sum?.DividedBy(cases);

    /// <summary>The cells behind <see cref="Sum"/>. Within one case, these are the summed cells.</summary>
    public int CommonCells { get; private set; }

    /// <summary>The same as <see cref="Sum"/>, for programs that read it by this name.</summary>
    public HourlyFigures? CommonSum => Sum;

    /// <summary>Adds a row. Sums of doubles depend on their order, so cells must come in theirs.</summary>
    /// <param name="row">With the figures of its whole period.</param>
    /// <param name="compared">Whether its hour is among the compared.</param>
    /// <param name="inMean">Whether its case is one of those that are added.</param>
    public void Add(SweepRow row, bool compared, bool inMean = true)
    {
        Cells++;
        StoppedCells += row.StoppedAtLimit ? 1 : 0;
        if (row.Figures is not { } figures)
        {
            leftOut[row.Status] = leftOut.GetValueOrDefault(row.Status) + 1;
            return;
        }

        if (!compared)
        {
            UnmatchedCells++;
            return;
        }

        Count(row, figures);
        if (!inMean)
            return;
        CommonCells++;
        truthfulCost += row.TruthfulCost;
        truthfulCostWithShedding += row.TruthfulCostWithShedding;
        sum = figures.Plus(sum);
    }

    private static bool Sheds(SweepRow row, HourlyFigures figures) =>
        figures.ShedMwh > Tolerances.ReportedMw
        || Exceeds(row.TruthfulCostWithShedding, row.TruthfulCost ?? 0)
        || Exceeds(figures.MinCostWithShedding, figures.MinProductionCost)
        || Exceeds(figures.MaxCostWithShedding, figures.MaxProductionCost);

    private static bool Exceeds(double? withShedding, double without) => withShedding > without + Tolerances.BetweenSolvers(without);

    private void Count(SweepRow row, HourlyFigures figures)
    {
        SummedCells++;
        ApproximateCells += row.Status == RowStatus.Approximate ? 1 : 0;
        IncompleteCells += row.Complete == false ? 1 : 0;
        OverloadedCells += row.LeavesOverload ? 1 : 0;
        IncDecCells += figures.IncDecMwh > Tolerances.ReportedMw ? 1 : 0;
        WithholdingCells += figures.WithheldMwh > Tolerances.ReportedMw ? 1 : 0;
        SheddingCells += Sheds(row, figures) ? 1 : 0;
    }
}
