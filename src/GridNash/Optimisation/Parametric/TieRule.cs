namespace GridNash.Optimisation.Parametric;

/// <summary>Of several optima, takes the one with the least Σ (x − rest)² / width: equal offers share pro rata.</summary>
internal static class TieRule
{
    /// <summary>The turn of a column whose value does not matter.</summary>
    public const int Never = int.MaxValue;

    /// <summary>The chosen optimum.</summary>
    /// <param name="programme">The programme.</param>
    /// <param name="optimum">Any of its optima.</param>
    /// <param name="turns">By column. Those of turn 0 share first, then those of turn 1 with the first ones fixed, and so on.</param>
    public static Solution Apply(Programme programme, Solution optimum, int[] turns)
    {
        // The optima are the feasible points that move only flat columns without reduced cost, and no row with a dual.
        var worth = programme.Worth(optimum.Duals);
        List<int> tied = [], held = [];
        for (int j = 0; j < worth.Length; j++)
        {
            if (programme.Slope[j] == 0 && Math.Abs(programme.Cost[j] - worth[j]) <= Tolerances.Tie
                && programme.Lower[j] < programme.Upper[j])
                tied.Add(j);
        }

        for (int r = 0; r < optimum.Duals.Length; r++)
        {
            if (programme.Rows[r].IsEquality || Math.Abs(optimum.Duals[r]) > Tolerances.Tie)
                held.Add(r);
        }

        var values = optimum.Values;
        while (!ArePinned(programme, tied, held))
        {
            int turn = tied.Min(j => turns[j]);
            if (turn == Never)
                break;
            values = Share(programme, values, tied, held, j => turns[j] == turn);
            tied.RemoveAll(j => turns[j] == turn);
        }

        return values == optimum.Values
            ? optimum
            : new Solution(values, [.. optimum.Duals, .. new double[programme.Rows.Count - optimum.Duals.Length]]);
    }

    private static bool ArePinned(Programme programme, List<int> tied, List<int> held)
    {
        var frame = new IncrementalQr(held.Count);
        return tied.Count <= held.Count && tied.TrueForAll(j => frame.TryAdd(programme.Column(j, held)));
    }

    private static double[] Share(Programme programme, double[] values, List<int> tied, List<int> held, Predicate<int> sharing)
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
        using var optimiser = new Optimiser(face, Engine.ActiveSet);
        return Whole((optimiser.Solve() ?? throw new SolverException("The tie rule lost its feasible point.")).Values);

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
                double[] coefficients = [.. tied.ConvertAll(j => row.Coefficients[j])];
                double part = DenseVector.Dot(start, coefficients), activity = DenseVector.Dot(values, row.Coefficients);
                face.Rows.Add(held.Contains(r)
                    ? new ProgrammeRow(coefficients, part, part)
                    : new ProgrammeRow(coefficients, part + Math.Min(0, row.Lower - activity), part + Math.Max(0, row.Upper - activity)));
            }
        }
    }
}
