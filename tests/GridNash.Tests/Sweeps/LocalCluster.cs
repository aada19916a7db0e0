using System.Net;
using System.Net.Sockets;

namespace GridNash.Tests.Sweeps;

/// <summary>A Redis server of the test's own on loopback, and the workers that it starts. Skips the test without one.</summary>
internal sealed class LocalCluster : IDisposable
{
    private readonly List<Child> children = [];
    private readonly ScratchFolder data = new();
    private readonly int port = FreePort();
    private readonly string server = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "redis-server"))
        .FirstOrDefault(File.Exists);

    public LocalCluster()
    {
        Assert.SkipWhen(server is null, "Install redis-server to run this test.");
        StartRedis();
    }

    public string Address => $"127.0.0.1:{port}";

    public Child Redis { get; private set; }

    /// <summary>Starts the server on its port, with what <see cref="SaveRedis"/> saved, if anything.</summary>
    public void StartRedis() =>
        Redis = Keep(new Child(server, "--bind", "127.0.0.1", "--port", $"{port}", "--save", "", "--dir", data.PathOf(".")))
            .UntilItSays("Ready to accept");

    public void SaveRedis()
    {
        using var client = new TcpClient();
        client.Connect(IPAddress.Loopback, port);
        client.GetStream().Write("SAVE\r\n"u8);
        Assert.Equal('+', client.GetStream().ReadByte());
    }

    public Child Worker(params string[] flags) => Keep(Child.Tool(["worker", "--cluster", Address, "--threads", "1", .. flags]));

    public Child Sweep(string study, string folder, params string[] flags) =>
        Keep(Child.Tool(["sweep", study, "--out", folder, "--cluster", Address, .. flags]));

    public void Dispose()
    {
        children.ForEach(child => child.Dispose());
        data.Dispose();
    }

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
