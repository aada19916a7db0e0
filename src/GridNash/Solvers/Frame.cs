namespace GridNash.Solvers;

/// <summary>The QR factors of a few independent vectors, grown one vector at a time by Gram–Schmidt.</summary>
internal sealed class Frame(int dimension)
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
        double length = column[Rank] = Dense.Norm(vector);
        if (length <= tolerance)
            return false;
        Dense.Scale(vector, 1 / length);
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
            Dense.AddScaled(weights.AsSpan(0, i), -weights[i], triangle[i]);
        }

        return weights;
    }

    /// <summary>The shortest vector whose products with the added vectors are <paramref name="products"/>.</summary>
    public double[] Shortest(double[] products)
    {
        double[] along = new double[Rank], vector = new double[dimension];
        for (int i = 0; i < Rank; i++)
        {
            along[i] = (products[i] - Dense.Dot(along.AsSpan(0, i), triangle[i])) / triangle[i][i];
            Dense.AddScaled(vector, along[i], axes[i]);
        }

        return vector;
    }

    /// <summary>Fills the frame, and returns the new axes: an orthonormal basis of what was outside the span.</summary>
    public List<double[]> Complete()
    {
        // Some unit vector always sticks out by 1 / √dimension or more, so this tolerance passes over only poor choices.
        int rank = Rank;
        for (int i = 0; i < dimension; i++)
            TryAdd(Dense.Unit(dimension, i), 0.5 / Math.Sqrt(dimension));
        return axes.GetRange(rank, Rank - rank);
    }

    // Twice, because once loses orthogonality when the vector is nearly in the span.
    private void Project(double[] vector, double[] components)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i < axes.Count; i++)
            {
                double component = Dense.Dot(vector, axes[i]);
                Dense.AddScaled(vector, -component, axes[i]);
                components[i] += component;
            }
        }
    }
}
