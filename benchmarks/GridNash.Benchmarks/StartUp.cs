using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;

namespace GridNash.Benchmarks;

/// <summary>
/// Whole runs of the installed tool: what the first comparison adds to starting at all.
/// It times the program that <c>GRIDNASH_TOOL</c> names, or else the <c>gridnash</c> on the path.
/// </summary>
[Config(typeof(WholeRuns))]
public class StartUp
{
    private readonly string tool = Environment.GetEnvironmentVariable("GRIDNASH_TOOL") ?? "gridnash";

    [Benchmark(Baseline = true)]
    public int Examples() => Run("examples");

    [Benchmark]
    public int CompareSixNode() => Run("compare", "six-node");

    private int Run(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true })!;
        int printed = process.StandardOutput.ReadToEnd().Length;
        process.WaitForExit();
        return process.ExitCode == 0 ? printed : throw new InvalidOperationException($"{tool} ended with {process.ExitCode}.");
    }

    // What is timed is another process, so the harness need not build one of its own.
    private sealed class WholeRuns : ManualConfig
    {
        public WholeRuns() =>
            AddJob(Job.InProcess.WithStrategy(RunStrategy.Monitoring).WithUnrollFactor(1).WithWarmupCount(3).WithIterationCount(30));
    }
}
