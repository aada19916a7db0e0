using GridNash.Optimisation.DualMethod;
using GridNash.Optimisation.Highs;

namespace GridNash.Optimisation.Parametric;

/// <summary>Which solver finds the first optimum of a linear programme.</summary>
internal enum Engine
{
    ActiveSet,
    Highs,
}

/// <summary>Solves a programme with all its rows, adding them as they are reached.</summary>
internal sealed class Optimiser(Programme programme, Engine engine) : IDisposable
{
    private DualActiveSetSolver? dual;
    private HighsSolver? highs;
    private double[]? screened;

    /// <summary>See <see cref="DualActiveSetSolver.MostSteps"/>. It does not hold for the second try.</summary>
    public int? MostSteps { get; init; }

    /// <summary>Some optimum, or null if there is no feasible point.</summary>
    public Solution? Solve()
    {
        while (true)
        {
            if (SolveOnce() is not { } solution)
                return null;
            int rows = programme.Rows.Count;
            if (screened is null || !screened.AsSpan().SequenceEqual(solution.Values))
                programme.AddMissingRows?.Invoke(solution.Values);
            if (programme.Rows.Count > rows)
                continue;
            screened = solution.Values;
            return solution;
        }
    }

    public void Dispose() => highs?.Dispose();

    // HiGHS's quadratic solver fails on many dispatch problems, so slopes always go to the active-set solver.
    private Solution? SolveOnce()
    {
        bool linear = programme.Columns > 0 && !programme.Slope.AsSpan().ContainsAnyExcept(0.0);
        if (linear && engine == Engine.Highs)
            return (highs ??= new HighsSolver(programme)).Solve();
        try
        {
            return (dual ??= new DualActiveSetSolver(programme) { MostSteps = MostSteps }).Solve();
        }
        catch (SolverException)
        {
            dual = null;
            return linear ? (highs ??= new HighsSolver(programme)).Solve() : new DualActiveSetSolver(programme).Solve();
        }
    }
}
