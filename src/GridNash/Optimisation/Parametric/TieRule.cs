namespace GridNash.Optimisation.Parametric;

/// <summary>Of several optima, takes the one with the least Σ (x − rest)² / width: equal offers share pro rata.</summary>
internal static class TieRule
{
    /// <summary>The turn of a column whose value does not matter.</summary>
    public const int Never = int.MaxValue;

    private const int ManyTies = 100, ManyRows = 10;

    /// <summary>The chosen optimum.</summary>
    /// <param name="programme">The programme.</param>
    /// <param name="optimum">Any of its optima.</param>
    /// <param name="turns">By column. Those of turn 0 share first, then those of turn 1 with the first ones fixed, and so on.</param>
    /// <param name="basis">The basis of that optimum, which tells at little cost which columns can move at all.</param>
    public static Solution Apply(Programme programme, Solution optimum, int[] turns, Basis? basis = null) =>
        Choose(programme, optimum, turns, basis, feasible: true)!;

    /// <summary>
    /// The chosen optimum, from one that still breaks some rows, if very many columns tie and they alone can meet all rows. Else null.
    /// The simplex method would wander from one extreme dispatch to the next, and call in many more rows.
    /// </summary>
    public static Solution? TryEarly(Programme programme, Solution relaxed, int[] turns) => Choose(programme, relaxed, turns, null, false);

    // Null only from a start that is not feasible.
    private static Solution? Choose(Programme programme, Solution optimum, int[] turns, Basis? basis, bool feasible)
    {
        // The optima are the feasible points that move only flat columns without reduced cost, and no row with a dual.
        var worth = programme.Worth(optimum.Duals);
        List<int> tied = [], held = [];
        for (int j = 0; j < worth.Length; j++)
        {
            if (Math.Abs(programme.Cost[j] - worth[j]) <= Tolerances.Tie && programme.Slope[j] == 0
                && programme.Lower[j] < programme.Upper[j])
                tied.Add(j);
        }

        for (int r = 0; r < optimum.Duals.Length; r++)
        {
            if (programme.Rows[r].IsEquality || Math.Abs(optimum.Duals[r]) > Tolerances.Tie)
                held.Add(r);
        }

        if (!feasible && (tied.Count(j => turns[j] != Never) < ManyTies + held.Count || !programme.IsLinear))
            return null;
        if (basis is not null && IsOnlyOptimum(basis, tied, held))
            return optimum;
        if (feasible && held.Count >= ManyRows)
            basis ??= BasisOf(programme, tied, held);
        if (basis is not null)
            tied = Movable(programme, basis, tied, held);
        var values = optimum.Values;
        while (tied.Exists(j => turns[j] != Never) && !ArePinned(programme, tied, held))
        {
            int turn = tied.Min(j => turns[j]);
            if (Share(programme, values, tied, held, j => turns[j] == turn, feasible) is not { } shared)
                return null;
            (values, feasible) = (shared, true);
            tied.RemoveAll(j => turns[j] == turn);
        }

        return values == optimum.Values
            ? optimum
            : new Solution(values, [.. optimum.Duals, .. new double[programme.Rows.Count - optimum.Duals.Length]]);
    }

    // The usual case: only basic columns tie, and no row that holds them is free to leave its bound.
    private static bool IsOnlyOptimum(Basis basis, List<int> tied, List<int> held) =>
        tied.Count <= basis.Columns.Count && tied.TrueForAll(basis.Columns.Contains) && basis.Rows.TrueForAll(held.Contains);

    private static Basis BasisOf(Programme programme, List<int> tied, List<int> held)
    {
        var factors = new IncrementalQr(held.Count);
        return new Basis(held, tied.FindAll(j => factors.TryAdd(programme.Column(j, held), Tolerances.SamePrice)), factors);
    }

    // The tied columns outside the basis, and the basic ones that follow them or a row that is free to leave its bound.
    private static List<int> Movable(Programme programme, Basis basis, List<int> tied, List<int> held)
    {
        // An equality outside the basis only takes freedom away, so leaving it out errs on the safe side.
        var stays = new bool[programme.Columns];
        basis.Columns.ForEach(j => stays[j] = true);
        var outside = tied.FindAll(j => !stays[j]);
        if (outside.Count > basis.Columns.Count)
            return tied;
        outside.ForEach(j => Follow(programme.Column(j, basis.Rows)));
        for (int i = 0; i < basis.Rows.Count; i++)
        {
            if (held.BinarySearch(basis.Rows[i]) < 0)
                Follow(DenseVector.Unit(basis.Rows.Count, i));
        }

        return tied.FindAll(j => !stays[j]);

        void Follow(double[] change)
        {
            var moves = basis.Factors.Split(change);
            for (int i = 0; i < moves.Length; i++)
                stays[basis.Columns[i]] &= Math.Abs(moves[i]) < Tolerances.ZeroFactor;
        }
    }

    private static bool ArePinned(Programme programme, List<int> tied, List<int> held)
    {
        if (tied.Count > held.Count)
            return false;
        var frame = new IncrementalQr(held.Count);
        return tied.TrueForAll(j => frame.TryAdd(programme.Column(j, held)));
    }

    private static double[]? Share(
        Programme programme, double[] values, List<int> tied, List<int> held, Predicate<int> sharing, bool feasible)
    {
        var face = new Programme([.. tied.ConvertAll(j => programme.Lower[j])], [.. tied.ConvertAll(j => programme.Upper[j])]);
        double[] start = [.. tied.ConvertAll(j => values[j])];
        for (int i = 0; i < tied.Count; i++)
        {
            face.Slope[i] = sharing(tied[i]) ? 1 / (face.Upper[i] - face.Lower[i]) : 0;
            face.Cost[i] = -face.Slope[i] * face.Rest(i);
        }

        CopyRows();
        face.AddMissingRows = point =>
        {
            programme.AddMissingRows?.Invoke(Whole(point));
            CopyRows();
        };
        var shared = feasible ? Optimiser.SolveFeasible(face, start) : Optimiser.TrySolve(face, Engine.ActiveSet);
        return shared is null ? null : Whole(shared);

        double[] Whole(double[] point)
        {
            double[] whole = [.. values];
            for (int i = 0; i < point.Length; i++)
                whole[tied[i]] = point[i];
            return whole;
        }

        // Bounds are measured from the known optimum, so that rounding cannot make it infeasible.
        void CopyRows()
        {
            for (int r = face.Rows.Count; r < programme.Rows.Count; r++)
            {
                var row = programme.Rows[r];
                double[] coefficients = programme.Row(r, tied);
                double part = DenseVector.Dot(start, coefficients), activity = DenseVector.Dot(values, row.Coefficients);
                double below = row.Lower - activity, above = row.Upper - activity;
                (below, above) = held.BinarySearch(r) >= 0 ? (0, 0) : feasible ? (Math.Min(0, below), Math.Max(0, above)) : (below, above);
                face.Rows.Add(new ProgrammeRow(coefficients, part + below, part + above));
            }
        }
    }
}
