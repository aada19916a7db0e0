using System.Net;
using System.Net.Sockets;

namespace GridNash.Tests.Sweeps;

/// <summary>A Redis server of the test's own on loopback, and the workers that it starts. Skips the test without one.</summary>
internal sealed class LocalCluster : IDisposable
{
    private readonly List<Child> children = [];

    public LocalCluster()
    {
        string server = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "redis-server"))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(server is null, "Install redis-server to run this test.");
        int port = FreePort();
        Address = $"127.0.0.1:{port}";
        Keep(new Child(server, "--bind", "127.0.0.1", "--port", $"{port}", "--save", "")).UntilItSays("Ready to accept");
    }

    public string Address { get; }

    public Child Worker(params string[] flags) => Keep(Child.Tool(["worker", "--cluster", Address, "--threads", "1", .. flags]));

    public Child Sweep(string study, string folder, params string[] flags) =>
        Keep(Child.Tool(["sweep", study, "--out", folder, "--cluster", Address, .. flags]));

    public void Dispose() => children.ForEach(child => child.Dispose());

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private Child Keep(Child child)
    {
        children.Add(child);
        return child;
    }
}
