using System.Reflection;
using System.Runtime.InteropServices;

namespace GridNash.Optimisation.Highs;

/// <summary>The parts of HiGHS's C API that are used. Calls return −1 for an error.</summary>
internal static partial class HighsApi
{
    private const string Library = "highs";

    static HighsApi() => NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, Resolve);

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(HighsModel highs, string option, string value);

    [LibraryImport(Library, EntryPoint = "Highs_addVars")]
    public static partial int AddColumns(HighsModel highs, int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_addCols")]
    public static partial int AddColumns(
        HighsModel highs, int count, ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        int entries, ReadOnlySpan<int> starts, ReadOnlySpan<int> rows, ReadOnlySpan<double> values);

    [LibraryImport(Library, EntryPoint = "Highs_deleteColsBySet")]
    public static partial int DeleteColumns(HighsModel highs, int count, ReadOnlySpan<int> columns);

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        HighsModel highs, int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        int entries, ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int SetCosts(HighsModel highs, int first, int last, ReadOnlySpan<double> costs);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsByRange")]
    public static partial int SetColumnBounds(
        HighsModel highs, int first, int last, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsByMask")]
    public static partial int SetRowBounds(
        HighsModel highs, ReadOnlySpan<int> mask, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_passHessian")]
    public static partial int SetHessian(
        HighsModel highs, int dimension, int entries, int format,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> rows, ReadOnlySpan<double> values);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(HighsModel highs);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(HighsModel highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial HighsStatus GetStatus(HighsModel highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        HighsModel highs, Span<double> values, Span<double> reducedCosts, Span<double> activities, Span<double> duals);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsIntegralityByRange")]
    public static partial int SetIntegrality(HighsModel highs, int first, int last, ReadOnlySpan<int> integrality);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(HighsModel highs, string name, out int value);

    /// <summary>The callback takes its kind, a message, HiGHS's figures, the reply and <paramref name="state"/>.</summary>
    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static unsafe partial int SetCallback(
        HighsModel highs, delegate* unmanaged[Cdecl]<int, nint, nint, int*, nint, void> callback, nint state);

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(HighsModel highs, int kind);

    // The file keeps its versioned name, which the default probing would not try. A publish for one platform flattens the folders.
    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        if (name != Library)
            return 0;
        var (system, file) = OperatingSystem.IsWindows() ? ("win", "highs.dll")
            : OperatingSystem.IsMacOS() ? ("osx", "libhighs.1.dylib") : ("linux", "libhighs.so.1");
        string platform = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        return NativeLibrary.TryLoad(Path.Combine(AppContext.BaseDirectory, "runtimes", platform, "native", file), out nint handle)
            || NativeLibrary.TryLoad(file, assembly, searchPath, out handle)
            ? handle
            : throw new InputException(
                $"The HiGHS solver ({file}) cannot be loaded on {platform}. The methods exact and search do not need it."
                    + (OperatingSystem.IsWindows() ? " It needs the Microsoft Visual C++ runtime, which may be missing." : ""));
    }
}

/// <summary>HiGHS's verdicts on a model.</summary>
internal enum HighsStatus
{
    Optimal = 7,
    Infeasible = 8,
    UnboundedOrInfeasible = 9,
    TimeLimit = 13,
    Interrupted = 17,
}
