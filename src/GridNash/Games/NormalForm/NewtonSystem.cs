using GridNash.Optimisation;

namespace GridNash.Games.NormalForm;

/// <summary>The square linear system of a Newton step, which may be singular, with room for two right-hand sides.</summary>
internal sealed class NewtonSystem(int capacity)
{
    private const int Sides = 2;

    private readonly double[][] rows = [.. Enumerable.Range(0, capacity).Select(_ => new double[capacity + Sides])];
    private readonly int[] pivots = new int[capacity];
    private int size, rank;

    public bool IsSingular => rank < size;

    /// <summary>The sign of the determinant.</summary>
    public int Sign { get; private set; }

    public void Clear(int unknowns)
    {
        size = unknowns;
        for (int r = 0; r < size; r++)
            Row(r).Clear();
    }

    /// <summary>An equation's coefficients, and then its right-hand sides.</summary>
    public Span<double> Row(int row) => rows[row].AsSpan(0, size + Sides);

    /// <summary>Gaussian elimination. An unknown without a pivot above the threshold stays at zero.</summary>
    public void Eliminate(double threshold)
    {
        (rank, Sign) = (0, 1);
        for (int column = 0; column < size; column++)
        {
            int best = rank;
            for (int r = rank + 1; r < size; r++)
                best = Math.Abs(rows[r][column]) > Math.Abs(rows[best][column]) ? r : best;
            double pivot = rows[best][column];
            if (Math.Abs(pivot) <= threshold)
                continue;
            Sign *= (pivot < 0) == (best == rank) ? -1 : 1;
            (rows[rank], rows[best]) = (rows[best], rows[rank]);
            for (int r = rank + 1; r < size; r++)
                DenseVector.AddScaled(Row(r)[column..], -rows[r][column] / pivot, Row(rank)[column..]);
            pivots[rank++] = column;
        }
    }

    public double[] Solution(int side)
    {
        var solution = new double[size];
        for (int r = rank - 1; r >= 0; r--)
        {
            int column = pivots[r];
            double known = DenseVector.Dot(solution.AsSpan(column + 1), rows[r].AsSpan(column + 1));
            solution[column] = (rows[r][size + side] - known) / rows[r][column];
        }

        return solution;
    }
}
