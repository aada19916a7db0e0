using GridNash.Optimisation.DualMethod;
using GridNash.Optimisation.Highs;

namespace GridNash.Optimisation.Parametric;

/// <summary>Which solver finds the first optimum of a linear programme.</summary>
internal enum Engine
{
    /// <summary>The dual active-set method.</summary>
    ActiveSet,

    /// <summary>HiGHS, which may be told where to start.</summary>
    Highs,

    /// <summary>HiGHS from nothing, with every column: the twin of both others.</summary>
    Plain,
}

/// <summary>Solves a programme with all its rows, adding them as they are reached.</summary>
internal sealed class Optimiser(Programme programme, Engine engine) : IDisposable
{
    private DualActiveSetSolver? dual;
    private HighsSolver? highs;
    private double[]? screened;
    private bool handedOver;

    /// <summary>See <see cref="DualActiveSetSolver.MostSteps"/>. It does not hold for the second try.</summary>
    public int? MostSteps { get; init; }

    /// <summary>Duals of the first rows, from which the first solve may start.</summary>
    public double[]? Start { get; init; }

    /// <summary>The basis of the last optimum, where the active-set method found it.</summary>
    public Basis? Basis => dual?.Basis;

    /// <summary>Some optimum, or null if there is no feasible point.</summary>
    /// <param name="shortcut">Given the first optimum that breaks a missing row, it may find one that breaks none.</param>
    public Solution? Solve(Func<Solution, Solution?>? shortcut = null)
    {
        while (true)
        {
            WorkBudget.CheckCurrent();
            if (SolveOnce() is not { } solution)
                return null;
            int rows = programme.Rows.Count;
            if (screened is null || !screened.AsSpan().SequenceEqual(solution.Values))
                programme.AddMissingRows?.Invoke(solution.Values);
            if (programme.Rows.Count == rows)
            {
                screened = solution.Values;
                return solution;
            }

            if (shortcut?.Invoke(solution) is { } found)
                return found;
            shortcut = null;
        }
    }

    /// <summary>
    /// The optimal values of a programme that is known to be feasible. Where rows leave it next to no inside, rounding can make the dual
    /// method give up or find no point, and a slower method takes over.
    /// </summary>
    /// <param name="programme">If it has slopes, its flat columns have no cost.</param>
    /// <param name="feasible">A point that meets all rows. A linear programme needs none.</param>
    public static double[] SolveFeasible(Programme programme, double[] feasible)
    {
        if (TrySolve(programme, Engine.ActiveSet) is { } values)
            return values;
        return programme.IsLinear
            ? TrySolve(programme, Engine.Plain) ?? throw new SolverException("Both solvers lost a feasible point.")
            : PrimalProjection.From(programme, feasible);
    }

    /// <summary>The optimal values, or null if the solver finds no point or gives up.</summary>
    public static double[]? TrySolve(Programme programme, Engine engine)
    {
        using var optimiser = new Optimiser(programme, engine);
        try
        {
            return optimiser.Solve()?.Values;
        }
        catch (SolverException)
        {
            return null;
        }
    }

    public void Dispose() => highs?.Dispose();

    private DualActiveSetSolver Started()
    {
        var solver = new DualActiveSetSolver(programme) { MostSteps = MostSteps };
        if (Start is not null)
            solver.StartFrom(Start);
        return solver;
    }

    // HiGHS's quadratic solver fails on many dispatch problems, so slopes always go to the active-set solver.
    private Solution? SolveOnce()
    {
        bool linear = programme.Columns > 0 && programme.IsLinear;
        if (linear && (engine != Engine.ActiveSet || handedOver))
        {
            dual = null;
            return (highs ??= new HighsSolver(programme)).Solve();
        }

        try
        {
            return (dual ??= Started()).Solve();
        }
        catch (SolverException)
        {
            dual = null;
            handedOver = true;
            return linear ? (highs ??= new HighsSolver(programme)).Solve() : new DualActiveSetSolver(programme).Solve();
        }
    }
}
