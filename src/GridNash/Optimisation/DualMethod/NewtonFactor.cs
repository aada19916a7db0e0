namespace GridNash.Optimisation.DualMethod;

/// <summary>
/// The Cholesky factor of the dual's curvature, Σ a aᵀ / slope over the sloped columns that are free to move, kept up to date as rows and
/// columns come and go. A little is added to the diagonal, since binding rows are often dependent. It only steers a line search,
/// so its rounding costs steps and never accuracy.
/// </summary>
internal sealed class NewtonFactor(Programme programme)
{
    private const double Regularisation = 1e-12;

    // Row i of the upper triangle, in an array with room to grow.
    private readonly List<double[]> factor = [];
    private readonly List<int> rows = [];

    // By column: 1 / slope if it is free, and else zero.
    private readonly double[] weights = new double[programme.Columns];
    private readonly double floor = Regularisation * programme.Slope.Max(slope => slope > 0 ? 1 / slope : 0);

    /// <summary>The Newton step for these active rows, scaled to length 1.</summary>
    public double[] Direction(List<int> active, double[] reduced, double[] gradient)
    {
        for (int i = rows.Count - 1; i >= 0; i--)
        {
            if (!active.Contains(rows[i]))
                Remove(i);
        }

        if (!active.Take(rows.Count).SequenceEqual(rows) || !TryFollowColumns(reduced))
            Restart(reduced);
        while (rows.Count < active.Count)
            Append(active[rows.Count]);
        double[] step = [.. gradient];
        Forward(step);
        for (int i = step.Length - 1; i >= 0; i--)
            step[i] = (step[i] - DenseVector.Dot(step.AsSpan(i + 1), factor[i].AsSpan(i + 1))) / factor[i][i];
        DenseVector.Scale(step, 1 / DenseVector.Norm(step));
        return step;
    }

    private double Weight(int j, double[] reduced) =>
        programme.Slope[j] > 0 && reduced[j] == 0 && programme.Lower[j] < programme.Upper[j] ? 1 / programme.Slope[j] : 0;

    private void Restart(double[] reduced)
    {
        factor.Clear();
        rows.Clear();
        for (int j = 0; j < weights.Length; j++)
            weights[j] = Weight(j, reduced);
    }

    // Additions go first, so that the factor stays as far from singular as it can.
    private bool TryFollowColumns(double[] reduced)
    {
        List<int> changed = [.. Enumerable.Range(0, weights.Length).Where(j => Weight(j, reduced) != weights[j]).OrderBy(j => weights[j])];
        if (changed.Count > weights.Length / 4)
            return false;
        foreach (int j in changed)
        {
            double change = Weight(j, reduced) - weights[j];
            var column = programme.Column(j, rows);
            DenseVector.Scale(column, Math.Sqrt(Math.Abs(change)));
            weights[j] = Weight(j, reduced);
            if (change > 0)
                Update(column, 0);
            else if (!TryDowndate(column))
                return false;
        }

        return true;
    }

    private void Append(int row)
    {
        int k = rows.Count;
        double[] coefficients = programme.Rows[row].Coefficients, weighted = new double[weights.Length], column = new double[k];
        for (int j = 0; j < weighted.Length; j++)
            weighted[j] = weights[j] * coefficients[j];
        for (int i = 0; i < k; i++)
            column[i] = DenseVector.Dot(weighted, programme.Rows[rows[i]].Coefficients);
        Forward(column);
        rows.Add(row);
        factor.Add(new double[2 * k + 2]);
        factor[k][k] = Math.Sqrt(floor + Math.Max(0, DenseVector.Dot(weighted, coefficients) - DenseVector.Dot(column, column)));
        for (int i = 0; i < k; i++)
        {
            if (factor[i].Length <= k)
                factor[i] = [.. factor[i], .. new double[k]];
            factor[i][k] = column[i];
        }
    }

    private void Remove(int place)
    {
        rows.RemoveAt(place);
        foreach (var row in factor)
            Array.Copy(row, place + 1, row, place, rows.Count - place);
        var tail = factor[place];
        factor.RemoveAt(place);
        Update(tail, place);
    }

    private void Forward(double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] /= factor[i][i];
            DenseVector.AddScaled(vector.AsSpan(i + 1), -vector[i], factor[i].AsSpan(i + 1));
        }
    }

    private void Update(double[] vector, int from)
    {
        for (int i = from; i < rows.Count; i++)
        {
            double length = double.Hypot(factor[i][i], vector[i]);
            DenseVector.Rotate(factor[i].AsSpan(i, rows.Count - i), vector.AsSpan(i), factor[i][i] / length, vector[i] / length);
        }
    }

    private bool TryDowndate(double[] vector)
    {
        for (int i = 0; i < rows.Count; i++)
        {
            double pivot = factor[i][i], left = pivot * pivot - vector[i] * vector[i];
            if (left < floor / 2)
                return false;
            double cos = Math.Sqrt(left) / pivot, sin = vector[i] / pivot;
            Span<double> row = factor[i].AsSpan(i, rows.Count - i), rest = vector.AsSpan(i);
            DenseVector.AddScaled(row, -sin, rest);
            DenseVector.Scale(row, 1 / cos);
            DenseVector.Scale(rest, cos);
            DenseVector.AddScaled(rest, -sin, row);
        }

        return true;
    }
}
