using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GridNash.Optimisation;

/// <summary>
/// Minimise Σ cost × x + slope × x² / 2 over bounded columns, subject to a few dense rows.
/// Costs and slopes may change between solves, and rows may be added; bounds stay.
/// </summary>
internal sealed class Programme(double[] lower, double[] upper)
{
    /// <summary>The bound of a column that has none. Every column is boxed, so any basis can start the dual method.</summary>
    public const double Unlimited = 1e7;

    public double[] Lower { get; } = lower;

    public double[] Upper { get; } = upper;

    public double[] Cost { get; } = new double[lower.Length];

    public double[] Slope { get; } = new double[lower.Length];

    /// <summary>Columns that are unlimited both ways and never have a cost.</summary>
    public List<int> Free { get; } = [];

    public List<ProgrammeRow> Rows { get; } = [];

    /// <summary>Appends to <see cref="Rows"/> the missing rows that a point reaches or violates.</summary>
    public Action<double[]>? AddMissingRows { get; set; }

    public int Columns => Lower.Length;

    /// <summary>It compares bits, those of both zeros, because the search over doubles takes no vectors.</summary>
    public bool IsLinear => !MemoryMarshal.Cast<double, long>(Slope).ContainsAnyExcept(0, long.MinValue);

    /// <summary>The value within a column's bounds that is nearest to zero.</summary>
    public double Rest(int column) => Math.Clamp(0, Lower[column], Upper[column]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AtLower(int column, double value) => value <= Lower[column] + Tolerances.AtBoundMw;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AtUpper(int column, double value) => value >= Upper[column] - Tolerances.AtBoundMw;

    /// <summary>Σ dual × coefficient, by column.</summary>
    public double[] Worth(double[] duals)
    {
        var worth = new double[Columns];
        for (int r = 0; r < duals.Length; r++)
            DenseVector.AddScaled(worth, duals[r], Rows[r].Coefficients);
        return worth;
    }

    /// <summary>One row's coefficients in some of the columns.</summary>
    public double[] Row(int row, List<int> columns)
    {
        double[] entries = new double[columns.Count], all = Rows[row].Coefficients;
        for (int i = 0; i < entries.Length; i++)
            entries[i] = all[columns[i]];
        return entries;
    }

    /// <summary>One column's coefficients in some of the rows.</summary>
    public double[] Column(int column, List<int> rows)
    {
        var entries = new double[rows.Count];
        for (int i = 0; i < entries.Length; i++)
            entries[i] = Rows[rows[i]].Coefficients[column];
        return entries;
    }
}

/// <summary>lower ≤ Σ coefficient × x ≤ upper. Either bound may be infinite.</summary>
internal sealed record ProgrammeRow(double[] Coefficients, double Lower, double Upper)
{
    public bool IsEquality => Lower == Upper;
}

/// <summary>Optimal values by column, and duals by row: the change in cost per unit that the row's bounds rise.</summary>
internal sealed record Solution(double[] Values, double[] Duals);

/// <summary>A solver gave up: a numerical fault, not a property of the input.</summary>
internal sealed class SolverException(string message) : Exception(message);
