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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Redis_ComesBackEmptyOrWithAnOldList_WorkersJoinAgain_AndTheSweepFinishes(bool withOldList)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs signals.");
        using var cluster = new LocalCluster();
        string folder = sweep.NewFolder();
        var first = cluster.Worker().UntilItSays("Ready");
        if (withOldList)
            cluster.SaveRedis();
        Child[] workers = [first, cluster.Worker().UntilItSays("Ready")];
        var run = cluster.Sweep(sweep.Study, folder);

        // The sweep is held up until the workers that Redis forgets have ended their silos.
        var forgotten = withOldList ? workers[1..] : workers;
        run.Until(() => PartFiles(folder).Length >= 3).Signal("STOP");
        cluster.Redis.Kill();
        cluster.StartRedis();
        Array.ForEach(forgotten, worker => worker.UntilItSays("Joining again"));
        int before = PartFiles(folder).Length;
        run.Signal("CONT");

        run.AssertEndsWith(0);
        Assert.InRange(before, 3, sweep.Parts - 10);
        AssertSameBytes(sweep.Undisturbed, folder);
        Assert.All(forgotten, worker => worker.Until(() => worker.Said.Split("Ready on").Length > 2));
    }

    [Fact]
    public void Redis_IsAwayForAWhile_TheWorkGoesOn_AndSignalsAreStillHeard()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs signals.");
        using var cluster = new LocalCluster();
        string folder = sweep.NewFolder();
        var (worker, run) = (cluster.Worker(), cluster.Sweep(sweep.Study, folder));

        run.Until(() => PartFiles(folder).Length >= 3).Signal("STOP");
        cluster.Redis.Kill();
        worker.UntilItSays("is away");
        int before = PartFiles(folder).Length;
        run.Signal("CONT");
        run.Until(() => PartFiles(folder).Length > before + 3).Signal("TERM");
        worker.Signal("TERM");

        run.AssertEndsWith(130);
        worker.AssertEndsWith(0);
    }
}
