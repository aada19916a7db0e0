namespace GridNash.Optimisation;

/// <summary>The QR factors of a few independent vectors, grown one vector at a time by Gram–Schmidt.</summary>
internal sealed class IncrementalQr(int dimension)
{
    private readonly List<double[]> axes = [], triangle = [];

    public int Rank => axes.Count;

    public bool IsFull => Rank == dimension;

    public IReadOnlyList<double[]> Axes => axes;

    /// <summary>Takes the vector over if it leaves the span by more than the tolerance. It is overwritten either way.</summary>
    public bool TryAdd(double[] vector, double tolerance = 1e-9)
    {
        if (IsFull)
            return false;
        var column = new double[Rank + 1];
        Project(vector, column);
        double length = column[Rank] = DenseVector.Norm(vector);
        if (length <= tolerance)
            return false;
        DenseVector.Scale(vector, 1 / length);
        axes.Add(vector);
        triangle.Add(column);
        return true;
    }

    /// <summary>Leaves in <paramref name="vector"/> what lies outside the span, and returns the weights that make up the rest.</summary>
    public double[] Split(double[] vector)
    {
        var weights = new double[Rank];
        Project(vector, weights);
        for (int i = Rank - 1; i >= 0; i--)
        {
            weights[i] /= triangle[i][i];
            DenseVector.AddScaled(weights.AsSpan(0, i), -weights[i], triangle[i]);
        }

        return weights;
    }

    /// <summary>The shortest vector whose products with the added vectors are <paramref name="products"/>.</summary>
    public double[] Shortest(double[] products)
    {
        double[] along = new double[Rank], vector = new double[dimension];
        for (int i = 0; i < Rank; i++)
        {
            along[i] = (products[i] - DenseVector.Dot(along.AsSpan(0, i), triangle[i])) / triangle[i][i];
            DenseVector.AddScaled(vector, along[i], axes[i]);
        }

        return vector;
    }

    /// <summary>Fills the span, and returns the new axes: an orthonormal basis of what was outside the span.</summary>
    public List<double[]> Complete()
    {
        // Some unit vector always sticks out by 1 / √dimension or more, so this tolerance passes over only poor choices.
        int rank = Rank;
        for (int i = 0; i < dimension; i++)
            TryAdd(DenseVector.Unit(dimension, i), 0.5 / Math.Sqrt(dimension));
        return axes.GetRange(rank, Rank - rank);
    }

    // Twice, because once loses orthogonality when the vector is nearly in the span.
    private void Project(double[] vector, double[] components)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i < axes.Count; i++)
            {
                double component = DenseVector.Dot(vector, axes[i]);
                DenseVector.AddScaled(vector, -component, axes[i]);
                components[i] += component;
            }
        }
    }
}
