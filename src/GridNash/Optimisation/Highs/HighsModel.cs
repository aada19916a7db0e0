using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GridNash.Optimisation.Highs;

/// <summary>One silent, single-threaded HiGHS instance.</summary>
internal sealed class HighsModel : SafeHandle
{
    public HighsModel()
        : base(0, ownsHandle: true)
    {
        SetHandle(HighsApi.Create());
        Set("output_flag", "false");

        // HiGHS keeps one scheduler per process, and an instance that asks for another thread count fails.
        Set("threads", "1");
    }

    public override bool IsInvalid => handle == 0;

    public int Columns { get; private set; }

    public int Rows { get; private set; }

    public void Set(string option, string value) => Check(HighsApi.SetOption(this, option, value));

    public void AddColumns(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Check(HighsApi.AddColumns(this, lower.Length, lower, upper));
        Columns += lower.Length;
    }

    /// <summary>Adds sparse columns without a cost; <paramref name="starts"/> holds where each begins in the other two lists.</summary>
    public void AddNonNegativeColumns(ReadOnlySpan<int> starts, ReadOnlySpan<int> rows, ReadOnlySpan<double> values) => AddColumns(
        new double[starts.Length], [.. Enumerable.Repeat(double.PositiveInfinity, starts.Length)], starts, rows, values);

    /// <summary>The same with any bounds.</summary>
    public void AddColumns(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> rows, ReadOnlySpan<double> values)
    {
        Check(HighsApi.AddColumns(this, starts.Length, new double[starts.Length], lower, upper, rows.Length, starts, rows, values));
        Columns += starts.Length;
    }

    /// <summary>Takes the columns in rising order. The rest close up.</summary>
    public void DeleteColumns(ReadOnlySpan<int> columns)
    {
        Check(HighsApi.DeleteColumns(this, columns.Length, columns));
        Columns -= columns.Length;
    }

    /// <summary>Adds sparse rows; <paramref name="starts"/> holds where each begins in the other two lists.</summary>
    public void AddRows(
        ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        Check(HighsApi.AddRows(this, lower.Length, lower, upper, columns.Length, starts, columns, values));
        Rows += lower.Length;
    }

    public void SetCosts(ReadOnlySpan<double> costs) => Check(HighsApi.SetCosts(this, 0, Columns - 1, costs));

    /// <summary>Adds Σ slope × x² / 2 to the objective. It is the twin by which the active-set solver is tested and timed.</summary>
    public void SetSlopes(ReadOnlySpan<double> slopes)
    {
        const int Triangular = 1;
        int[] diagonal = [.. Enumerable.Range(0, Columns)];
        Set("qp_regularization_value", "0");
        Check(HighsApi.SetHessian(this, Columns, Columns, Triangular, diagonal, diagonal, slopes));
    }

    public HighsStatus Run()
    {
        _ = HighsApi.Run(this); // a failure shows in the status
        return HighsApi.GetStatus(this);
    }

    /// <summary>Runs until done, or until <paramref name="stop"/>, which HiGHS asks now and then and which must not throw.</summary>
    public unsafe HighsStatus Run(Func<bool> stop)
    {
        const int SimplexInterrupt = 1, MipInterrupt = 6;
        using var state = new GCHandle<Func<bool>>(stop);
        Check(HighsApi.SetCallback(this, &Interrupt, GCHandle<Func<bool>>.ToIntPtr(state)));
        Check(HighsApi.StartCallback(this, SimplexInterrupt));
        Check(HighsApi.StartCallback(this, MipInterrupt));
        var status = Run();
        Check(HighsApi.SetCallback(this, null, 0));
        return status;
    }

    /// <summary>Whether the last run left a feasible point, as one that was stopped may.</summary>
    public bool HasFeasiblePoint()
    {
        const int Feasible = 2;
        return HighsApi.GetInfo(this, "primal_solution_status", out int status) >= 0 && status == Feasible;
    }

    public Solution Solution()
    {
        double[] values = new double[Columns], duals = new double[Rows];
        Check(HighsApi.GetSolution(this, values, default, default, duals));
        return new Solution(values, duals);
    }

    public static void Check(int status)
    {
        if (status < 0)
            throw new SolverException("HiGHS refused a call.");
    }

    protected override bool ReleaseHandle()
    {
        HighsApi.Destroy(handle);
        return true;
    }

    // The first field of the reply is user_interrupt.
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static unsafe void Interrupt(int kind, nint message, nint figures, int* reply, nint state)
    {
        if (reply is not null)
            *reply = GCHandle<Func<bool>>.FromIntPtr(state).Target() ? 1 : 0;
    }
}
