using System.Diagnostics;

namespace GridNash.Benchmarks;

/// <summary>
/// Whole runs on real systems, on one thread, of the tool that <c>GRIDNASH_TOOL</c> names beside the one that <c>GRIDNASH_BASELINE</c>
/// does. The baseline runs once, and the tool has the median of several runs.
/// </summary>
internal static class RealSystems
{
    private const int Patience = 200, Repeats = 5;

    public static void BesideBaseline()
    {
        string[] tools = [Tool("GRIDNASH_BASELINE"), Tool("GRIDNASH_TOOL")];
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            string german = Study("de2020");
            Hours("de2020", 42, 0, 60, 90, 138);
            Hours("de2020-outages", 42);
            Hours("nrel118-8-firms", 42, 0, 10, 66, 130);
            Row("compare de2020 --out", t => ["compare", german, "--hour", "42", "--out", Saved(t)]);
            Row("verify de2020", t => ["verify", german, Path.Combine(Saved(t), "result.json"), "--hour", "42"]);
            var (seconds, megabytes) = Run(tools[1], ["sweep", german, "--out", Saved(2)], Timeout.InfiniteTimeSpan);
            Console.WriteLine($"sweep de2020: {seconds / 168:F2} s an hour, in {megabytes:F0} MB");
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string Saved(int tool) => Path.Combine(folder.FullName, $"saved{tool}");

        string Study(string name)
        {
            string path = Path.Combine(folder.FullName, $"{name}.yaml");
            File.WriteAllText(path, File.ReadAllText($"benchmarks/studies/{name}.yaml").Replace("pomato/", $"{Bench.Data}/pomato/"));
            return path;
        }

        void Hours(string name, params int[] hours) =>
            Array.ForEach(hours, hour => Row($"compare {name}, hour {hour}", _ => ["compare", Study(name), "--hour", $"{hour}"]));

        void Row(string work, Func<int, string[]> arguments)
        {
            double Seconds(int t) => Run(tools[t], arguments(t), TimeSpan.FromSeconds(Patience)).Seconds;
            double[] times = [Seconds(0), Enumerable.Range(0, Repeats).Select(_ => Seconds(1)).Order().ElementAt(Repeats / 2)];
            Console.WriteLine(
                $"{work}: {(times[0] >= Patience ? "over " : "")}{times[0]:F1} s and {times[1]:F2} s, {times[0] / times[1]:F1} times");
        }
    }

    private static string Tool(string variable) =>
        Environment.GetEnvironmentVariable(variable) ?? throw new InputException($"Set {variable} to the path of a gridnash program.");

    // The process may end at any moment, and its figures go with it.
    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private static (double Seconds, double Megabytes) Run(string tool, string[] arguments, TimeSpan patience)
    {
        long started = Stopwatch.GetTimestamp(), peak = 0;
        var start =
            new ProcessStartInfo(tool, [.. arguments, "--threads", "1"]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        while (!process.WaitForExit(200))
        {
            peak = Math.Max(peak, PeakBytes(process));
            if (patience != Timeout.InfiniteTimeSpan && Stopwatch.GetElapsedTime(started) > patience)
            {
                process.Kill();
                return (patience.TotalSeconds, peak / 1e6);
            }
        }

        return process.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(started).TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException($"{tool} {arguments[0]} ended with {process.ExitCode}.");
    }
}
