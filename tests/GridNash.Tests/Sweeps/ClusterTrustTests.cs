using System.Net;
using System.Net.Sockets;
using GridNash.Cluster;
using GridNash.Formats;
using GridNash.Formats.Read.Sweeps;
using GridNash.Formats.SweepFolders;
using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

public sealed class ClusterTrustTests : IDisposable
{
    private static readonly ClusterSettings Plain = new(ClusterSettings.ParseRedis("127.0.0.1:1"), "test");

    private readonly ScratchFolder scratch = new();
    private readonly Certificates certificates = new();

    public void Dispose()
    {
        scratch.Dispose();
        certificates.Dispose();
    }

    [Fact]
    public void Client_WithoutTheCertificate_IsRefused_AndOneWithItIsServed()
    {
        using var cluster = new LocalCluster();
        string study = scratch.Write("study.yaml", SixNode(Small)), authority = certificates.New(), stranger = certificates.New();
        var worker = cluster.Worker("--certificate", certificates.New(authority), "--authority", authority)
            .UntilItSays("Ready on 127.0.0.1:");
        Tool Sweep(string folder, params string[] flags) =>
            Tool.Run(["sweep", study, "--out", scratch.PathOf(folder), "--cluster", cluster.Address, .. flags]);

        // The stranger accepts the worker, so that any refusal is the worker's.
        var plain = Sweep("refused", "--wait", "0.1");
        var foreign = Sweep("refused", "--wait", "0.1", "--certificate", stranger, "--authority", certificates.Bundle(stranger, authority));
        string heard = worker.Said;
        var member = Sweep("served", "--certificate", certificates.New(authority), "--authority", authority);

        Assert.Equal((4, 4, 0), (plain.Code, foreign.Code, member.Code));
        Assert.Contains("refuses a sweep without --certificate", plain.Error);
        Assert.Contains("refuses this certificate", foreign.Error);
        Assert.DoesNotContain("Joined", heard);
        Assert.Empty(PartFiles(scratch.PathOf("refused")));
        Assert.Equal(6, PartFiles(scratch.PathOf("served")).Length);
    }

    [Fact]
    public void Cluster_WithoutWorkers_EndsTheWait()
    {
        using var cluster = new LocalCluster();
        string study = scratch.Write("study.yaml", SixNode(Small));

        var run = Tool.Run("sweep", study, "--out", scratch.PathOf("out"), "--cluster", cluster.Address, "--wait", "0.1");

        Assert.Equal(4, run.Code);
        Assert.Contains("has no workers", run.Error);
    }

    [Fact]
    public void Redis_ThatDoesNotAnswer_IsNamed()
    {
        // Bound but not listening, so the port is this test's own and refuses.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var run = Tool.Run("worker", "--cluster", $"{socket.LocalEndPoint}");

        Assert.Equal(2, run.Code);
        Assert.Contains($"No Redis server lets GridNash in at {socket.LocalEndPoint}", run.Error);
    }

    // The checks only compare addresses: nothing here opens a socket.
    [Theory]
    [InlineData("127.0.0.1", true)]
    [InlineData("::1", true)]
    [InlineData("192.0.2.7", false)]
    [InlineData("2001:db8::7", false)]
    public void Address_BeyondLoopback_NeedsMutualTls(string text, bool loopback)
    {
        var (address, secure) = (IPAddress.Parse(text), Plain with { Credentials = Credentials.Load(certificates.New()) });

        Assert.Equal(loopback, Record.Exception(() => Plain.CheckListening(address)) is not InputException);
        Assert.Equal(loopback, Record.Exception(() => Plain.CheckWorker(address)) is not InputException);
        Assert.Equal(loopback, Record.Exception(() => new Worker(Plain, address, null)) is not InputException);
        Assert.Null(Record.Exception(() => secure.CheckListening(address)));
        Assert.Null(Record.Exception(() => secure.CheckWorker(address)));
        Assert.Throws<InputException>(() => secure.CheckListening(IPAddress.Any));
    }

    [Fact]
    public void Credentials_TrustTheirAuthorityAlone()
    {
        string authority = certificates.New(), other = certificates.New();
        var own = Credentials.Load(certificates.New(authority), authority: authority);

        Assert.True(own.Trusts(Credentials.Load(certificates.New(authority), authority: authority).Own));
        Assert.False(own.Trusts(Credentials.Load(certificates.New(other), authority: other).Own));
        Assert.False(own.Trusts(Credentials.Load(other).Own));
    }

    [Fact]
    public void Credentials_ThatCannotWork_AreRefusedAtOnce()
    {
        static string Fault(string file) => Assert.Throws<InputException>(() => Credentials.Load(file)).Message;

        Assert.Contains("no peer would accept", Fault(certificates.New(daysLeft: -1)));
        Assert.Contains("no peer would accept", Fault(certificates.New(certificates.New())));
        Assert.Contains("must hold a PEM certificate", Fault(scratch.Write("notes.txt", "no certificate")));
        Assert.Contains("cannot be read", Fault(scratch.PathOf("missing.pem")));
    }

    [Theory]
    [InlineData("http://127.0.0.1", "address of a Redis server")]
    [InlineData("127.0.0.1:port", "address of a Redis server")]
    [InlineData("redis://:secret@127.0.0.1", "takes no password")]
    public void RedisAddress_Wrong_IsRefused_WithoutShowingAPassword(string text, string message)
    {
        var error = Assert.Throws<InputException>(() => ClusterSettings.ParseRedis(text));

        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    [Theory]
    [InlineData("six-node-wind")]
    [InlineData("two-node")]
    [InlineData("two-node-large-game")]
    public void Plan_AsSent_NamesNoFile_AndSolvesToTheSameBytesWithoutThem(string example)
    {
        string series = scratch.Write("series.csv", "hour,factor\n0,0.9\n");
        string study = scratch.Write(
            "study.yaml", $"{Examples.Text(example)}\nseries: {{demand_factor: series.csv}}\nsweep: {{cost_factor: [1.1]}}");
        var plan = SweepSection.Read(StudyFile.Load(study));
        File.Delete(series);
        File.Delete(study);

        byte[] sent = SweepJson.Write(plan);

        Assert.DoesNotMatch(@"series\.csv|study\.yaml|gridnash-", System.Text.Encoding.UTF8.GetString(sent));
        byte[] solved = new SweepParts(SweepJson.ReadPlan(sent)).Solve(0, null, 1, default);
        Assert.Equal(new SweepParts(plan).Solve(0, null, 1, default), solved);
        Assert.Contains(new SweepParts(plan).Decode(0, solved).Cells[0].Rows, row => row.Figures is not null);
    }
}
