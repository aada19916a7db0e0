namespace GridNash.Optimisation.Highs;

/// <summary>A linear <see cref="Programme"/> on HiGHS's simplex method, warm from the last basis.</summary>
internal sealed class HighsSolver : IDisposable
{
    // With fewer rows, a solve is over before anyone could miss an interruption.
    private const int FewRows = 50;

    private readonly Programme programme;
    private readonly HighsModel model = new();

    public HighsSolver(Programme programme)
    {
        this.programme = programme;
        model.Set("presolve", "off");

        // Tighter than the tolerances that decide what is a tie and what is at a bound.
        model.Set("primal_feasibility_tolerance", "1e-8");
        model.Set("dual_feasibility_tolerance", "1e-9");
        model.Set("small_matrix_value", "1e-12");

        // A free transfer that HiGHS knows to be free rests at zero. At a huge bound it would overload, and so call in, every line.
        double[] lower = [.. programme.Lower], upper = [.. programme.Upper];
        foreach (int j in programme.Free)
            (lower[j], upper[j]) = (double.NegativeInfinity, double.PositiveInfinity);
        model.AddColumns(lower, upper);
    }

    /// <summary>An optimum over the rows that the programme has now, or null if there is no feasible point.</summary>
    public Solution? Solve()
    {
        int[]? everyColumn = null;
        while (model.Rows < programme.Rows.Count)
        {
            var row = programme.Rows[model.Rows];
            model.AddRows([row.Lower], [row.Upper], [0], everyColumn ??= [.. Enumerable.Range(0, programme.Columns)], row.Coefficients);
        }

        model.SetCosts(programme.Cost);
        var status = Run();
        if (status is not (HighsStatus.Optimal or HighsStatus.Infeasible))
        {
            HighsModel.Check(HighsApi.ClearSolver(model));
            status = Run();
        }

        return status switch
        {
            HighsStatus.Optimal => model.Solution(),
            HighsStatus.Infeasible or HighsStatus.UnboundedOrInfeasible => null,
            _ => throw new SolverException($"HiGHS stopped with status {status}."),
        };
    }

    public void Dispose() => model.Dispose();

    private HighsStatus Run()
    {
        if (WorkBudget.Current is not { } budget || model.Rows < FewRows)
            return model.Run();
        var status = model.Run(() => budget.IsSpent);
        budget.Check();
        return status;
    }
}
