namespace GridNash.Optimisation;

/// <summary>
/// The QR factors of some independent vectors. Vectors, and entries of all of them, come and go by Givens rotations, each at a cost
/// that is quadratic in the dimension.
/// </summary>
internal sealed class IncrementalQr
{
    // Vector j = Σ triangle[i][j] × axes[i]. The axes from the rank on span what the vectors leave out. Arrays have room to grow.
    private readonly List<double[]> axes = [], triangle = [];
    private int capacity;

    public IncrementalQr(int dimension)
    {
        capacity = dimension;
        for (int i = 0; i < dimension; i++)
        {
            axes.Add(DenseVector.Unit(capacity, i));
            triangle.Add(new double[capacity]);
        }
    }

    public int Rank { get; private set; }

    public bool IsFull => Rank == Dimension;

    private int Dimension => axes.Count;

    /// <summary>The first <see cref="Rank"/> span the vectors.</summary>
    public Span<double> Axis(int i) => axes[i].AsSpan(0, Dimension);

    /// <summary>Appends the vector if it leaves the span by more than the tolerance.</summary>
    public bool TryAdd(ReadOnlySpan<double> vector, double tolerance = Tolerances.Sensitivity)
    {
        // Rotations gather what lies outside the span on one axis. They leave the other outer axes as good as before.
        double length = 0;
        for (int i = Dimension - 1; i >= Rank; i--)
        {
            double along = DenseVector.Dot(vector, axes[i]), both = Math.Sqrt(along * along + length * length);
            if (length != 0)
                DenseVector.Rotate(Axis(i), Axis(i + 1), along / both, length / both);
            length = length == 0 ? along : both;
        }

        if (Math.Abs(length) <= tolerance)
            return false;
        for (int i = 0; i < Dimension; i++)
            triangle[i][Rank] = i < Rank ? DenseVector.Dot(vector, axes[i]) : i == Rank ? length : 0;
        Rank++;
        return true;
    }

    /// <summary>Takes out a vector, by its place. The later ones move up.</summary>
    public void Remove(int place)
    {
        Rank--;
        for (int i = 0; i <= Rank; i++)
            Array.Copy(triangle[i], place + 1, triangle[i], place, Rank - place);
        for (int i = place; i < Rank; i++)
            Eliminate(i, i + 1, i);
    }

    /// <summary>Gives each vector one more entry.</summary>
    public void AddDimension(ReadOnlySpan<double> entries)
    {
        if (Dimension == capacity)
            Grow();
        foreach (var axis in axes)
            axis[Dimension] = 0;
        axes.Add(DenseVector.Unit(capacity, Dimension));
        triangle.Add(new double[capacity]);
        entries.CopyTo(triangle[^1]);
        for (int i = 0; i < Rank; i++)
            Eliminate(i, Dimension - 1, i);
    }

    /// <summary>Takes an entry out of each vector. False if they may no longer be independent, which leaves the factors useless.</summary>
    public bool TryRemoveDimension(int entry, double tolerance)
    {
        if (IsFull)
            return false;

        // Once the first axis is the entry's own, the others have none of it.
        for (int i = Dimension - 2; i >= 0; i--)
            Rotate(i, i + 1, axes[i][entry], axes[i + 1][entry], Math.Min(i, Rank));
        axes.RemoveAt(0);
        triangle.RemoveAt(0);
        foreach (var axis in axes)
            Array.Copy(axis, entry + 1, axis, entry, Dimension - entry);
        for (int i = 0; i < Rank; i++)
        {
            if (Math.Abs(triangle[i][i]) <= tolerance)
                return false;
        }

        return true;
    }

    /// <summary>Leaves in <paramref name="vector"/> what lies outside the span, and returns the weights that make up the rest.</summary>
    public double[] Split(double[] vector)
    {
        var weights = new double[Rank];
        for (int i = Rank - 1; i >= 0; i--)
        {
            double later = DenseVector.Dot(weights.AsSpan(i + 1), triangle[i].AsSpan(i + 1));
            weights[i] = (DenseVector.Dot(vector, axes[i]) - later) / triangle[i][i];
        }

        KeepOutside(vector);
        return weights;
    }

    /// <summary>Leaves in <paramref name="vector"/> what lies outside the span.</summary>
    public void KeepOutside(double[] vector)
    {
        var along = new double[Dimension - Rank];
        for (int i = 0; i < along.Length; i++)
            along[i] = DenseVector.Dot(vector, axes[Rank + i]);
        Array.Clear(vector);
        for (int i = 0; i < along.Length; i++)
            DenseVector.AddScaled(vector, along[i], axes[Rank + i]);
    }

    /// <summary>The shortest vector whose products with the added vectors are <paramref name="products"/>.</summary>
    public double[] Shortest(double[] products)
    {
        double[] left = [.. products], vector = new double[Dimension];
        for (int i = 0; i < Rank; i++)
        {
            double along = left[i] / triangle[i][i];
            DenseVector.AddScaled(left.AsSpan(i + 1), -along, triangle[i].AsSpan(i + 1));
            DenseVector.AddScaled(vector, along, axes[i]);
        }

        return vector;
    }

    /// <summary>An orthonormal basis of what lies outside the span.</summary>
    public List<double[]> Complement() => [.. Enumerable.Range(Rank, Dimension - Rank).Select(i => Axis(i).ToArray())];

    private void Eliminate(int row, int below, int column)
    {
        Rotate(row, below, triangle[row][column], triangle[below][column], column);
        triangle[below][column] = 0;
    }

    // Turns two rows so that the pair (a, b) loses its second part. Both rows are zero before the given column.
    private void Rotate(int first, int second, double a, double b, int column)
    {
        if (b == 0)
            return;
        double length = double.Hypot(a, b), cos = a / length, sin = b / length;
        DenseVector.Rotate(triangle[first].AsSpan(column, Rank - column), triangle[second].AsSpan(column), cos, sin);
        DenseVector.Rotate(Axis(first), Axis(second), cos, sin);
    }

    private void Grow()
    {
        capacity += 8 + capacity / 2;
        for (int i = 0; i < Dimension; i++)
            (axes[i], triangle[i]) = (Widened(axes[i]), Widened(triangle[i]));

        double[] Widened(double[] row)
        {
            Array.Resize(ref row, capacity);
            return row;
        }
    }
}
