using BenchmarkDotNet.Attributes;

namespace GridNash.Benchmarks;

/// <summary>Ten times the cells should take at most eleven times as long. Start-up is left out, as it would flatter that.</summary>
[Config(typeof(WholeRuns))]
public class SweepGrowth : IDisposable
{
    private const int Cells = 150;

    private readonly SweepRuns runs = new("six-node");

    // Until the runtime has optimised the solver, the shorter sweep would look slow and flatter the ratio.
    [GlobalSetup(Target = nameof(Few))]
    public void WarmUp() => runs.Run(10 * Cells, "--threads", "1");

    [Benchmark(Baseline = true)]
    public void Few() => runs.Run(Cells, "--threads", "1");

    [Benchmark]
    public void TenTimesAsMany() => runs.Run(10 * Cells, "--threads", "1");

    [GlobalCleanup]
    public void Dispose()
    {
        runs.Dispose();
        GC.SuppressFinalize(this);
    }
}
