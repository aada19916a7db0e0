namespace GridNash.Optimisation.Parametric;

/// <summary>
/// Where an optimum touches its bounds. The activity of each tight row counts as one more column, after the real ones,
/// with coefficient −1 in that row: its reduced cost is the row's dual, and rows and columns then obey the same conditions.
/// </summary>
internal sealed class ActiveSet
{
    private readonly Programme programme;

    /// <summary>Given some <paramref name="rows"/> that hold all the duals, it takes those as the tight ones.</summary>
    public ActiveSet(Programme programme, Solution optimum, List<int>? rows = null)
    {
        this.programme = programme;
        List<BoundStatus> rowSides = [];
        foreach (int r in rows ?? Enumerable.Range(0, optimum.Duals.Length))
        {
            var row = programme.Rows[r];
            double activity = DenseVector.Dot(optimum.Values, row.Coefficients), dual = optimum.Duals[r];
            var side = SideOf(
                row.IsEquality || activity <= row.Lower + Tolerances.AtBoundMw || dual > Tolerances.Tie,
                row.IsEquality || activity >= row.Upper - Tolerances.AtBoundMw || dual < -Tolerances.Tie);
            if (side == BoundStatus.Inside && rows is null)
                continue;
            Rows.Add(r);
            rowSides.Add(side);
        }

        int n = programme.Columns;
        var worth = programme.Worth(optimum.Duals);
        (Sides, Reduced) = (new BoundStatus[n + Rows.Count], new double[n + Rows.Count]);
        for (int j = 0; j < n; j++)
        {
            double x = optimum.Values[j];
            Sides[j] = SideOf(programme.AtLower(j, x), programme.AtUpper(j, x));
            Reduced[j] = programme.Cost[j] + programme.Slope[j] * x - worth[j];
        }

        for (int i = 0; i < Rows.Count; i++)
            (Sides[n + i], Reduced[n + i]) = (rowSides[i], optimum.Duals[Rows[i]]);
    }

    /// <summary>The tight rows. Vectors of duals below have one entry for each.</summary>
    public List<int> Rows { get; } = [];

    public BoundStatus[] Sides { get; }

    public double[] Reduced { get; }

    public double[] Column(int j)
    {
        if (j < programme.Columns)
            return programme.Column(j, Rows);
        var column = new double[Rows.Count];
        column[j - programme.Columns] = -1;
        return column;
    }

    /// <summary>How a change of the duals changes the worth of every column.</summary>
    public double[] Worth(double[] change)
    {
        var worth = new double[Sides.Length];
        for (int i = 0; i < change.Length; i++)
        {
            DenseVector.AddScaled(worth.AsSpan(0, programme.Columns), change[i], programme.Rows[Rows[i]].Coefficients);
            worth[programme.Columns + i] = -change[i];
        }

        return worth;
    }

    /// <summary>How a change of the duals changes the prices.</summary>
    public double[] Prices(double[] change, PriceMap map)
    {
        var prices = new double[map.Count];
        for (int i = 0; i < change.Length; i++)
            DenseVector.AddScaled(prices, change[i], map.ByRow[Rows[i]]);
        return prices;
    }

    private static BoundStatus SideOf(bool atLower, bool atUpper) =>
        atLower ? (atUpper ? BoundStatus.Fixed : BoundStatus.Lower) : atUpper ? BoundStatus.Upper : BoundStatus.Inside;
}

/// <summary>Where a column stands, and so which sign its reduced cost may have.</summary>
internal enum BoundStatus
{
    /// <summary>Zero.</summary>
    Inside,

    /// <summary>Zero or above.</summary>
    Lower,

    /// <summary>Zero or below.</summary>
    Upper,

    /// <summary>Any.</summary>
    Fixed,
}

/// <summary>Prices as a function of duals: price = Σ dual × the row's entry.</summary>
/// <param name="Count">How many prices there are.</param>
/// <param name="ByRow">By row, then price. It grows with the programme's rows.</param>
/// <param name="Sign">+1 to prefer high prices, −1 for low ones.</param>
internal sealed record PriceMap(int Count, List<double[]> ByRow, int Sign);
