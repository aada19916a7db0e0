using System.Globalization;
using GridNash.Optimisation.Highs;

namespace GridNash.Optimisation.Milp;

/// <summary>Solves a <see cref="MilpModel"/> on HiGHS, within the time and the cancellation of the work.</summary>
internal static class MilpSolver
{
    private static readonly (string Option, string Value)[] Options =
    [
        ("mip_rel_gap", "0"),

        // These heuristics solve programmes of their own, during which the callback is not asked.
        ("mip_heuristic_run_rins", "false"), ("mip_heuristic_run_rens", "false"), ("mip_heuristic_run_root_reduced_cost", "false"),

        // Equilibrium programmes have weak relaxations and few feasible points, so plain branching serves them best.
        ("mip_heuristic_run_feasibility_jump", "false"), ("mip_heuristic_effort", "0"), ("mip_pscost_minreliable", "0"),
        ("mip_allow_restart", "false"), ("mip_detect_symmetry", "false"), ("mip_pool_soft_limit", "1"), ("mip_lp_age_limit", "1"),
    ];

    /// <summary>
    /// The columns' values at a minimum, or null if HiGHS finds no feasible point, which does not prove that there is none.
    /// If the time runs out, it returns the best point so far, which the caller's next <see cref="WorkBudget.Check"/> reveals,
    /// or throws <see cref="TimeoutException"/> without one.
    /// </summary>
    public static double[]? Minimise(MilpModel programme, LinearExpression objective, WorkBudget budget) =>
        Solve(programme, objective, budget, relaxed: false);

    /// <summary>The minimum with binaries free to lie between 0 and 1, or null if even that has no feasible point.</summary>
    public static double? Relax(MilpModel programme, LinearExpression objective, WorkBudget budget) =>
        Solve(programme, objective, budget, relaxed: true) is { } values ? objective.At(values) : null;

    /// <summary>The columns' values there.</summary>
    public static double[]? MinimiseRelaxed(MilpModel programme, LinearExpression objective, WorkBudget budget) =>
        Solve(programme, objective, budget, relaxed: true);

    private static double[]? Solve(MilpModel programme, LinearExpression objective, WorkBudget budget, bool relaxed)
    {
        if (programme.Columns.Count == 0)
            return [];

        // Presolve can misjudge rows that leave no room, as strong duality does. So only a run without it may call a programme infeasible.
        var status = default(HighsStatus);
        foreach (string presolve in (string[])["on", "off"])
        {
            budget.Check();
            using var model = Load(programme, objective, relaxed);
            model.Set("presolve", presolve);

            // With presolve off, HiGHS still presolves the relaxation at the root, unless this forbids it.
            model.Set("mip_root_presolve_only", presolve == "off" ? "true" : "false");

            // Presolve does not ask the callback, but it does watch the clock.
            if (budget.Left is { } left)
                model.Set("time_limit", (Math.Max(0, left.TotalSeconds) + 0.05).ToString("F3", CultureInfo.InvariantCulture));
            status = model.Run(() => budget.IsSpent);
            budget.Cancellation.ThrowIfCancellationRequested();
            if (status == HighsStatus.Optimal || (budget.Left <= TimeSpan.Zero && !relaxed && model.HasFeasiblePoint()))
                return model.Solution().Values;
        }

        if (status == HighsStatus.Infeasible)
            return null;
        budget.Check();
        throw new SolverException($"HiGHS stopped with status {status}.");
    }

    private static HighsModel Load(MilpModel programme, LinearExpression objective, bool relaxed)
    {
        var (columns, rows) = (programme.Columns, programme.Rows);
        var model = new HighsModel();
        foreach (var (option, value) in Options)
            model.Set(option, value);
        model.AddColumns([.. columns.Select(column => column.Lower)], [.. columns.Select(column => column.Upper)]);
        var starts = new int[rows.Count];
        for (int r = 1; r < starts.Length; r++)
            starts[r] = starts[r - 1] + rows[r - 1].Terms.Length;
        LinearTerm[] terms = [.. rows.SelectMany(row => row.Terms)];
        model.AddRows(
            [.. rows.Select(row => row.Lower)],
            [.. rows.Select(row => row.Upper)],
            starts,
            Array.ConvertAll(terms, term => term.Column),
            Array.ConvertAll(terms, term => term.Coefficient));
        var costs = new double[columns.Count];
        foreach (var (column, coefficient) in objective.Terms)
            costs[column] += coefficient;
        model.SetCosts(costs);
        if (!relaxed)
            HighsModel.Check(HighsApi.SetIntegrality(model, 0, columns.Count - 1, [.. columns.Select(column => column.IsBinary ? 1 : 0)]));
        return model;
    }
}

/// <summary>What <see cref="MilpSolver.Minimise"/> does.</summary>
internal delegate double[]? MilpMinimiser(MilpModel programme, LinearExpression objective, WorkBudget budget);
