using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

public sealed class ClusterTests(LongSweep sweep) : IClassFixture<LongSweep>
{
    // Over TLS, so that the workers' connections to one another are tried too.
    [Fact]
    public void Workers_JoinAndAreKilledMidSweep_AndTheBytesAreTheLocalRuns()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs signals.");
        using var cluster = new LocalCluster();
        using var certificates = new Certificates();
        string[] tls = ["--certificate", certificates.New()];
        string folder = sweep.NewFolder();
        var (victim, run) = (cluster.Worker(tls), cluster.Sweep(sweep.Study, folder, tls));

        // The sweep is held up while the second worker starts, so that the first cannot finish alone.
        run.Until(() => PartFiles(folder).Length >= 3).Signal("STOP");
        var heir = cluster.Worker(tls).UntilItSays("Ready");
        int before = PartFiles(folder).Length;
        run.Signal("CONT");
        run.Until(() => PartFiles(folder).Length > before);
        victim.Kill();
        int atDeath = PartFiles(folder).Length;

        run.AssertEndsWith(0);
        Assert.InRange(atDeath, 4, sweep.Parts - 10);
        Assert.All([victim, heir], worker => Assert.Contains("Joined sweep", worker.Said));
        AssertSameBytes(sweep.Undisturbed, folder);
        heir.Signal("TERM");
        heir.AssertEndsWith(0);
    }
}
