namespace GridNash.Optimisation.Parametric;

/// <summary>
/// Of several optimal duals, takes those with the highest (or lowest) sum of prices, then the least sum of squared prices.
/// Prices that have no such end go to their other end.
/// </summary>
internal sealed class DualSelection
{
    // The cosine from which two directions are one.
    private const double Parallel = 1 - 1e-14;

    // Per unit of dual. Less is the rounding of nearly equal PTDFs, summed over the nodes, and scaling it up would drown the other rows.
    private const double LeastPriceChange = 1e-7;

    // The optimal duals are the given ones plus Σ t × direction, for the t that satisfy the rows.
    private readonly List<double[]> directions = [], priceChanges = [];
    private readonly List<ProgrammeRow> rows = [];
    private double[] point;

    private DualSelection(ActiveSet active, List<double[]> freedom, PriceMap map)
    {
        // Orthogonal price changes make the sum of squares separable. Directions that change no price come out as zero.
        foreach (var direction in freedom)
        {
            var change = active.Prices(direction, map);
            for (int i = 0; i < directions.Count; i++)
            {
                double overlap = DenseVector.Dot(change, priceChanges[i]);
                DenseVector.AddScaled(change, -overlap, priceChanges[i]);
                DenseVector.AddScaled(direction, -overlap, directions[i]);
            }

            double length = DenseVector.Norm(change);
            DenseVector.Scale(change, length > LeastPriceChange ? 1 / length : 0);
            DenseVector.Scale(direction, length > LeastPriceChange ? 1 / length : 1);
            directions.Add(direction);
            priceChanges.Add(change);
        }

        point = new double[directions.Count];
        if (!MovesPrices)
            return;
        var worth = directions.ConvertAll(active.Worth);
        for (int j = 0; j < active.Sides.Length; j++)
        {
            if (active.Sides[j] is BoundStatus.Inside or BoundStatus.Fixed)
                continue;
            var coefficients = new double[worth.Count];
            for (int d = 0; d < coefficients.Length; d++)
                coefficients[d] = Math.Abs(worth[d][j]) > Tolerances.Sensitivity / 10 ? worth[d][j] : 0;
            double length = DenseVector.Norm(coefficients), sign = active.Sides[j] == BoundStatus.Lower ? 1 : -1;
            if (length == 0)
                continue;
            DenseVector.Scale(coefficients, sign / length);
            rows.Add(new ProgrammeRow(coefficients, double.NegativeInfinity, Math.Max(0, sign * active.Reduced[j]) / length));
        }
    }

    private bool MovesPrices => priceChanges.Exists(change => DenseVector.Norm(change) > 0);

    /// <summary>The optimum with the chosen duals.</summary>
    public static Solution Apply(Programme programme, Solution optimum, PriceMap map) => Apply(programme, optimum, map, out _);

    /// <summary>The same, and whether some price had no end.</summary>
    public static Solution Apply(Programme programme, Solution optimum, PriceMap map, out bool endless)
    {
        endless = false;
        var active = new ActiveSet(programme, optimum);
        var pinned = new IncrementalQr(active.Rows.Count);
        for (int j = 0; j < active.Sides.Length && !pinned.IsFull; j++)
        {
            if (active.Sides[j] == BoundStatus.Inside)
                pinned.TryAdd(active.Column(j));
        }

        if (pinned.IsFull)
            return optimum;
        var rule = new DualSelection(active, pinned.Complement(), map);
        if (!rule.MovesPrices)
            return optimum;
        endless = !rule.Choose(active.Prices(active.Reduced[programme.Columns..], map), map.Sign);
        double[] duals = [.. optimum.Duals];
        for (int d = 0; d < rule.point.Length; d++)
        {
            for (int i = 0; i < active.Rows.Count; i++)
                duals[active.Rows[i]] += rule.point[d] * rule.directions[d][i];
        }

        return optimum with { Duals = duals };
    }

    // False if some price has no end.
    private bool Choose(double[] prices, int sign)
    {
        var all = new double[prices.Length];
        Array.Fill(all, sign);
        var settled = new IncrementalQr(point.Length);
        bool bounded = TryPush(all, settled);
        if (!bounded)
        {
            var endless = EndlessPrices(prices.Length, sign);
            TryPush(Array.ConvertAll(endless, open => open ? 0.0 : sign), settled);
            TryPush(Array.ConvertAll(endless, open => open ? -sign : 0.0), settled);
        }

        if (settled.IsFull)
            return bounded;
        var squares = Over(rows, Programme.Unlimited);
        for (int d = 0; d < point.Length; d++)
            (squares.Cost[d], squares.Slope[d]) =
                (DenseVector.Dot(prices, priceChanges[d]), DenseVector.Dot(priceChanges[d], priceChanges[d]));
        point = Optimiser.SolveFeasible(squares, point);
        return bounded;
    }

    // Maximises a weighted sum of prices and holds it there, unless it has no maximum.
    private bool TryPush(double[] weights, IncrementalQr settled)
    {
        var gain = Gain(weights);
        if (DenseVector.Norm(gain) == 0)
            return true;
        if (Ray(gain) is not null)
            return false;
        point = Maximise(gain, rows, Programme.Unlimited);
        double reached = DenseVector.Dot(gain, point);
        rows.Add(new ProgrammeRow(gain, reached, reached));
        settled.TryAdd(gain);
        return true;
    }

    private bool[] EndlessPrices(int count, int sign)
    {
        var endless = new bool[count];
        List<double[]> bounded = [];
        for (int n = 0; n < count; n++)
        {
            var gain = endless[n] ? [] : Normalised([.. priceChanges.ConvertAll(change => sign * change[n])]);
            if (DenseVector.Norm(gain) == 0 || bounded.Exists(known => DenseVector.Dot(known, gain) > Parallel))
                continue;
            if (Ray(gain) is not { } ray)
            {
                bounded.Add(gain);
                continue;
            }

            for (int other = n; other < count; other++)
                endless[other] |= other == n || sign * ray.Select((t, d) => t * priceChanges[d][other]).Sum() > Tolerances.SamePrice;
        }

        return endless;
    }

    private double[] Gain(double[] weights) => Normalised([.. priceChanges.ConvertAll(change => DenseVector.Dot(change, weights))]);

    // A direction in which the duals stay optimal for ever and the gain rises.
    private double[]? Ray(double[] gain)
    {
        var ray = Maximise(gain, rows.ConvertAll(row => new ProgrammeRow(row.Coefficients, row.IsEquality ? 0 : row.Lower, 0)), 1);
        return DenseVector.Dot(gain, ray) > Tolerances.SamePrice ? ray : null;
    }

    private double[] Maximise(double[] gain, List<ProgrammeRow> subjectTo, double bound)
    {
        var programme = Over(subjectTo, bound);
        DenseVector.AddScaled(programme.Cost, -1, gain);
        return Optimiser.SolveFeasible(programme, []);
    }

    private Programme Over(List<ProgrammeRow> subjectTo, double bound)
    {
        var programme = new Programme(new double[point.Length], new double[point.Length]);
        Array.Fill(programme.Lower, -bound);
        Array.Fill(programme.Upper, bound);
        programme.Rows.AddRange(subjectTo);
        return programme;
    }

    private static double[] Normalised(double[] vector)
    {
        double length = DenseVector.Norm(vector);
        DenseVector.Scale(vector, length > Tolerances.Sensitivity ? 1 / length : 0);
        return vector;
    }
}
