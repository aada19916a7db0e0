using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

/// <summary>What only real processes can show.</summary>
public sealed class ProcessTests(LongSweep sweep) : IClassFixture<LongSweep>
{
    private readonly string folder = sweep.NewFolder();

    [Fact]
    public void Killed_AgainAndAgain_ResumesToTheSameBytes()
    {
        for (int kills = 0; kills < 2; kills++)
        {
            int before = PartFiles(folder).Length;
            using var run = Start().Until(() => PartFiles(folder).Length > before + 3);
            run.Kill();
        }

        int saved = PartFiles(folder).Length;

        Assert.InRange(saved, 8, sweep.Parts - 1);
        Assert.Contains($"Resuming: {saved} of", Resume().Error);
    }

    [Fact]
    public void Running_KeepsOthersOut_LoadsNoOrleans_AndCanBeInterrupted()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This needs signals and /proc.");
        using var run = Start().Until(() => PartFiles(folder).Length > 0);
        run.Signal("STOP");

        var rival = Tool.Run("sweep", sweep.Study, "--out", folder);
        string loaded = File.ReadAllText($"/proc/{run.Id}/maps");
        run.Signal("TERM");
        run.Signal("CONT");

        Assert.Contains("in use by another run", rival.Error);
        Assert.Contains("GridNash.Formats.dll", loaded);
        Assert.DoesNotMatch(@"Orleans\.|Redis\.dll|GridNash\.Cluster|Microsoft\.Extensions", loaded);
        run.AssertEndsWith(130);
        Resume();
    }

    // A limit on the size of files makes real writes fail half-way, as a full disk does: in the first part, or only in the tables.
    [Theory]
    [InlineData(1, ".part: cannot be written")]
    [InlineData(16, ".csv: cannot be written")]
    public void WriteThatFailsHalfWay_IsReported_AndTheSweepResumes(int blocks, string message)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs ulimit.");

        // The runtime's write-protected code lives in a file too, unless that is switched off.
        string limited = $"trap '' XFSZ; ulimit -f {blocks}; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$@\"";
        using var run = new Child("sh", "-c", limited, "sh", Child.ToolPath, "sweep", sweep.Study, "--out", folder);

        run.AssertEndsWith(2);
        Assert.Contains(message, run.Said);
        Assert.False(File.Exists(Path.Combine(folder, "summary.csv")));
        Resume();
    }

    [Fact]
    public void Shards_AtTheSameTimeInOneFolder_LeaveNothingButGathering()
    {
        using Child first = Start("--shard", "1/3"), second = Start("--shard", "2/3"), third = Start("--shard", "3/3");

        Assert.All([first, second, third], shard => shard.AssertEndsWith(0));
        Assert.Contains($"Resuming: {sweep.Parts} of {sweep.Parts} cells", Resume().Error);
    }

    private Child Start(params string[] flags) => Child.Tool(["sweep", sweep.Study, "--out", folder, "--threads", "1", .. flags]);

    private Tool Resume()
    {
        var run = Tool.Succeed("sweep", sweep.Study, "--out", folder);
        AssertSameBytes(sweep.Undisturbed, folder);
        return run;
    }
}
