using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using BenchmarkDotNet.Attributes;

namespace GridNash.Benchmarks;

/// <summary>
/// One sweep on one single-threaded worker process and on two, from connecting to the finished tables. The ratio is the speed-up, which
/// should be at least 1.7. It needs redis-server on the path, and two idle cores.
/// </summary>
[Config(typeof(WholeRuns))]
public class SweepScaling : IDisposable
{
    private const int Cells = 300;

    private readonly SweepRuns runs = new("rts24");
    private readonly List<Process> processes = [];
    private readonly string port = FreePort();

    private string[] Cluster => ["--cluster", $"127.0.0.1:{port}"];

    [GlobalSetup(Target = nameof(TwoBudget))]
    public void StartTwo() => Start(workers: 2);

    [GlobalSetup(Target = nameof(OneWorker))]
    public void StartOne() => Start(workers: 1);

    [Benchmark(Baseline = true)]
    public void TwoBudget() => runs.Run(Cells, Cluster);

    [Benchmark]
    public void OneWorker() => runs.Run(Cells, Cluster);

    [GlobalCleanup]
    public void Dispose()
    {
        foreach (var process in processes)
        {
            process.Kill();
            process.Dispose();
        }

        runs.Dispose();
        GC.SuppressFinalize(this);
    }

    private static string FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{((IPEndPoint)listener.LocalEndpoint).Port}";
    }

    private static void AwaitReady(StreamReader log)
    {
        string said = "";
        while (!said.Contains("Ready", StringComparison.Ordinal))
            said += log.ReadLine() ?? throw new InvalidOperationException($"A process ended before it was ready: {said}");
    }

    private void Start(int workers)
    {
        AwaitReady(Launch("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "").StandardOutput);
        string tool = Path.Combine(AppContext.BaseDirectory, "GridNash.Cli.dll");
        Enumerable.Range(0, workers).Select(_ => Launch("dotnet", [tool, "worker", "--threads", "1", .. Cluster])).ToList()
            .ForEach(worker => AwaitReady(worker.StandardError));

        // The runtime optimises the solver on a thread of its own, which would otherwise take a core from the second worker.
        runs.Run(workers * Cells, Cluster);
    }

    private Process Launch(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        processes.Add(Process.Start(start)!);
        return processes[^1];
    }
}
