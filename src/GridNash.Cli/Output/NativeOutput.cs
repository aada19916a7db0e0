using System.Runtime.InteropServices;

namespace GridNash.Cli.Output;

/// <summary>
/// HiGHS 1.12 prints a line of its own when it repairs a MILP solution, whatever its options say. That would break <c>--json</c>.
/// </summary>
internal static class NativeOutput
{
    private const int StandardOutput = 1, StandardError = 2;

    /// <summary>
    /// Sends what native code prints to standard error. Call it once the terminal is open: on Unix, .NET writes to a copy of the
    /// descriptor, which stays as it is. On Windows it shares the handle, so nothing is changed there.
    /// </summary>
    public static void Divert()
    {
        if (!OperatingSystem.IsWindows())
            _ = Duplicate(StandardError, StandardOutput); // if it fails, all is as before
    }

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Duplicate(int from, int to);
}
