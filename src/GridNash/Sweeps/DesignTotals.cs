namespace GridNash.Sweeps;

/// <summary>One design's sums over some cells, and a count of the cells that the sums leave out.</summary>
internal sealed class DesignTotals
{
    private readonly SortedDictionary<RowStatus, int> leftOut = [];

    public int Cells { get; private set; }

    /// <summary>The cells with an equilibrium, exact or approximate. Only these are summed.</summary>
    public int SummedCells { get; private set; }

    /// <summary>The other cells, by their status.</summary>
    public IReadOnlyDictionary<RowStatus, int> LeftOut => leftOut;

    public int ApproximateCells { get; private set; }

    /// <summary>Summed cells that may have other equilibria too.</summary>
    public int IncompleteCells { get; private set; }

    /// <summary>Summed cells whose dispatch cannot be run.</summary>
    public int OverloadedCells { get; private set; }

    /// <summary>Summed cells with inc-dec gaming in the worst equilibrium.</summary>
    public int IncDecCells { get; private set; }

    public int StoppedCells { get; private set; }

    public double? TruthfulCost { get; private set; }

    public HourlyFigures? Sum { get; private set; }

    /// <summary>The cells in which every design has an equilibrium.</summary>
    public int CommonCells { get; private set; }

    /// <summary>The sums over those cells, by which designs can be compared.</summary>
    public HourlyFigures? CommonSum { get; private set; }

    /// <summary>Adds one of a cell's rows. Sums of doubles depend on their order, so cells must come in theirs.</summary>
    public void Add(SweepCell cell, int design)
    {
        var row = cell.Rows[design];
        Cells++;
        StoppedCells += row.StoppedAtLimit ? 1 : 0;
        if (row.Figures is not { } figures)
        {
            leftOut[row.Status] = leftOut.GetValueOrDefault(row.Status) + 1;
            return;
        }

        SummedCells++;
        ApproximateCells += row.Status == RowStatus.Approximate ? 1 : 0;
        IncompleteCells += row.Complete == false ? 1 : 0;
        OverloadedCells += row.LeavesOverload ? 1 : 0;
        IncDecCells += GamedCell.Weight(figures).IncDec > 0 ? 1 : 0;
        TruthfulCost = (TruthfulCost ?? 0) + row.TruthfulCost;
        Sum = figures.Plus(Sum);
        if (cell.Rows.All(other => other.Figures is not null))
            (CommonCells, CommonSum) = (CommonCells + 1, figures.Plus(CommonSum));
    }
}

/// <summary>The totals of one case.</summary>
/// <param name="Case">Its number, from 0.</param>
/// <param name="Values">By axis: the label of its value.</param>
/// <param name="Designs">By name, in the study's order.</param>
internal sealed record CaseTotals(int Case, IReadOnlyDictionary<string, string> Values, IReadOnlyDictionary<string, DesignTotals> Designs);

/// <summary>A cell in which the firms game a design.</summary>
internal sealed record GamedCell(
    int Cell, int? Hour, string? Time, IReadOnlyDictionary<string, string> Values, double TruthfulCost, HourlyFigures Figures)
{
    /// <summary>More inc-dec volume is heavier, and then more gain for the firms. Rounding error counts for nothing.</summary>
    public static (double IncDec, double Gain) Weight(HourlyFigures figures) =>
        (Math.Round(figures.IncDecMwh, 5), Math.Round(figures.GainOverTruthful, 5));
}
