namespace GridNash.Optimisation.Highs;

/// <summary>A sparse linear programme that gains rows and columns between solves, and solves again from its last basis.</summary>
internal sealed class GrowingProgramme : IDisposable
{
    private readonly HighsModel highs = new();
    private readonly List<double> lower = [], upper = [], rowLower = [], rowUpper = [];

    // What HiGHS has not seen yet. It takes a batch about as quickly as a single row.
    private readonly List<List<(int Index, double Value)>> newColumns = [], newRows = [];

    public GrowingProgramme()
    {
        highs.Set("presolve", "off");
        highs.Set("primal_feasibility_tolerance", "1e-8");
        highs.Set("dual_feasibility_tolerance", "1e-9");
        highs.Set("small_matrix_value", "1e-12");
    }

    /// <summary>By column.</summary>
    public List<double> Costs { get; } = [];

    public int Rows => rowLower.Count;

    /// <summary>Whether a row or a column was added since the last solve.</summary>
    public bool HasGrown => newColumns.Count + newRows.Count > 0;

    public void Set(string option, string value) => highs.Set(option, value);

    /// <summary>Returns its number.</summary>
    public int AddColumn(double least, double most, double cost, params IEnumerable<(int Row, double Value)> terms)
    {
        List<(int, double)> own = [];
        foreach (var (row, value) in terms.Where(term => term.Value != 0))
        {
            if (row < highs.Rows)
                own.Add((row, value));
            else
                newRows[row - highs.Rows].Add((Costs.Count, value));
        }

        newColumns.Add(own);
        lower.Add(least);
        upper.Add(most);
        Costs.Add(cost);
        return Costs.Count - 1;
    }

    /// <summary>Returns its number.</summary>
    public int AddRow(double least, double most, params IEnumerable<(int Column, double Value)> terms)
    {
        newRows.Add([.. terms.Where(term => term.Value != 0)]);
        rowLower.Add(least);
        rowUpper.Add(most);
        return Rows - 1;
    }

    /// <summary>An optimum, or null if there is no feasible point.</summary>
    public Solution? Solve()
    {
        Flush();
        highs.SetCosts([.. Costs]);
        var status = Run();
        if (status is not (HighsStatus.Optimal or HighsStatus.Infeasible))
        {
            HighsModel.Check(HighsApi.ClearSolver(highs));
            status = Run();
        }

        return status switch
        {
            HighsStatus.Optimal => highs.Solution(),
            HighsStatus.Infeasible or HighsStatus.UnboundedOrInfeasible => null,
            _ => throw new SolverException($"HiGHS stopped with status {status}."),
        };
    }

    /// <summary>Leaves only the optima of the last solve feasible, and holds these columns where they are too.</summary>
    /// <param name="tie">The reduced cost or dual below which a move costs nothing.</param>
    /// <param name="held">Columns, by number.</param>
    public void KeepOptimalFace(double tie, IEnumerable<int> held)
    {
        double[] values = new double[highs.Columns], reduced = new double[highs.Columns];
        double[] activities = new double[highs.Rows], duals = new double[highs.Rows];
        HighsModel.Check(HighsApi.GetSolution(highs, values, reduced, activities, duals));
        foreach (int j in Enumerable.Range(0, values.Length).Where(j => Math.Abs(reduced[j]) > tie).Concat(held))
            lower[j] = upper[j] = values[j];
        foreach (int r in Enumerable.Range(0, duals.Length).Where(r => Math.Abs(duals[r]) > tie))
            rowLower[r] = rowUpper[r] = duals[r] > 0 ? rowLower[r] : rowUpper[r];
        HighsModel.Check(HighsApi.SetColumnBounds(highs, 0, values.Length - 1, [.. lower], [.. upper]));
        HighsModel.Check(HighsApi.SetRowBounds(highs, [.. Enumerable.Repeat(1, duals.Length)], [.. rowLower], [.. rowUpper]));
    }

    public void Dispose() => highs.Dispose();

    private static (int[] Starts, int[] Indices, double[] Values) Packed(List<List<(int Index, double Value)>> vectors)
    {
        int count = vectors.Sum(vector => vector.Count), next = 0;
        var (starts, indices, values) = (new int[vectors.Count], new int[count], new double[count]);
        for (int v = 0; v < vectors.Count; v++)
        {
            starts[v] = next;
            foreach (var term in vectors[v])
                (indices[next], values[next++]) = term;
        }

        vectors.Clear();
        return (starts, indices, values);
    }

    private void Flush()
    {
        if (newColumns.Count > 0)
        {
            var (starts, rows, values) = Packed(newColumns);
            highs.AddColumns([.. lower[highs.Columns..]], [.. upper[highs.Columns..]], starts, rows, values);
        }

        if (newRows.Count > 0)
        {
            var (starts, columns, values) = Packed(newRows);
            highs.AddRows([.. rowLower[highs.Rows..]], [.. rowUpper[highs.Rows..]], starts, columns, values);
        }
    }

    private HighsStatus Run()
    {
        var budget = WorkBudget.Current ?? new();
        var status = highs.Run(() => budget.IsSpent);
        budget.Check();
        return status;
    }
}
