namespace GridNash.Optimisation.DualMethod;

/// <summary>The direction in which the <see cref="DualActiveSetSolver"/> moves its duals.</summary>
internal static class DualAscent
{
    private const double LeastCurvature = 1e-24, LeastPivot = 1e-14;

    /// <summary>
    /// A unit direction that leaves the basic columns' worth alone: the part of the gradient that no sloped column can answer,
    /// if there is any, and else the Newton step. Without slopes it needs no <paramref name="reduced"/> costs.
    /// </summary>
    public static double[] Direction(
        Programme programme, List<int> active, IncrementalQr basis, double[] reduced, double[] gradient, double tolerance)
    {
        double[] direction = [.. gradient];
        if (Curvature(programme, active, basis, reduced) is { } curvature)
        {
            var (factor, pivots) = Cholesky(curvature);
            if (factor.Count < active.Count)
            {
                var curved = new IncrementalQr(active.Count);
                foreach (var column in factor)
                    curved.TryAdd(column, 0);
                curved.KeepOutside(direction);
            }

            if (factor.Count == active.Count || DenseVector.Norm(direction) <= tolerance / 2)
                direction = Newton(factor, pivots, gradient);
        }

        basis.KeepOutside(direction);
        DenseVector.Scale(direction, 1 / DenseVector.Norm(direction));
        return direction;
    }

    // Σ a aᵀ / slope over the sloped columns that are free to move, scaled to 1, and the identity on the span of the basis.
    private static double[][]? Curvature(Programme programme, List<int> active, IncrementalQr basis, double[] reduced)
    {
        List<int> free = [];
        for (int j = 0; j < reduced.Length; j++)
        {
            if (programme.Slope[j] > 0 && reduced[j] == 0 && programme.Lower[j] < programme.Upper[j])
                free.Add(j);
        }

        if (free.Count == 0)
            return null;
        int k = active.Count;
        double scale = 0;
        var weights = free.ConvertAll(j => 1 / Math.Sqrt(programme.Slope[j]));
        var spread = new double[k][];
        for (int i = 0; i < k; i++)
        {
            var coefficients = programme.Rows[active[i]].Coefficients;
            spread[i] = new double[free.Count];
            for (int f = 0; f < free.Count; f++)
                spread[i][f] = coefficients[free[f]] * weights[f];
            scale = Math.Max(scale, DenseVector.Dot(spread[i], spread[i]));
        }

        if (scale < LeastCurvature)
            return null;
        for (int b = 0; b < basis.Rank; b++)
        {
            var axis = basis.Axis(b);
            var along = new double[free.Count];
            for (int i = 0; i < k; i++)
                DenseVector.AddScaled(along, axis[i], spread[i]);
            for (int i = 0; i < k; i++)
                DenseVector.AddScaled(spread[i], -axis[i], along);
        }

        var matrix = new double[k][];
        for (int i = 0; i < k; i++)
        {
            matrix[i] = new double[k];
            for (int other = 0; other <= i; other++)
                matrix[other][i] = matrix[i][other] = DenseVector.Dot(spread[i], spread[other]) / scale;
        }

        for (int b = 0; b < basis.Rank; b++)
        {
            var axis = basis.Axis(b);
            for (int i = 0; i < k; i++)
                DenseVector.AddScaled(matrix[i], axis[i], axis);
        }

        return matrix;
    }

    // Pivoted, and stopped at the rank: binding rows are often dependent.
    private static (List<double[]> Columns, List<int> Pivots) Cholesky(double[][] matrix)
    {
        List<double[]> columns = [];
        List<int> pivots = [], left = [.. Enumerable.Range(0, matrix.Length)];
        while (left.Count > 0)
        {
            int pivot = left[0];
            foreach (int i in left)
                pivot = matrix[i][i] > matrix[pivot][pivot] ? i : pivot;
            if (matrix[pivot][pivot] < LeastPivot)
                break;
            var column = matrix[pivot];
            DenseVector.Scale(column, 1 / Math.Sqrt(column[pivot]));
            foreach (int done in pivots)
                column[done] = 0;
            left.Remove(pivot);
            foreach (int i in left)
                DenseVector.AddScaled(matrix[i], -column[i], column);
            columns.Add(column);
            pivots.Add(pivot);
        }

        return (columns, pivots);
    }

    private static double[] Newton(List<double[]> factor, List<int> pivots, double[] gradient)
    {
        double[] left = [.. gradient], halfway = new double[factor.Count], step = new double[gradient.Length];
        for (int c = 0; c < factor.Count; c++)
        {
            halfway[c] = left[pivots[c]] / factor[c][pivots[c]];
            DenseVector.AddScaled(left, -halfway[c], factor[c]);
        }

        for (int c = factor.Count - 1; c >= 0; c--)
            step[pivots[c]] = (halfway[c] - DenseVector.Dot(step, factor[c])) / factor[c][pivots[c]];
        return step;
    }
}
