using GridNash.Formats;
using GridNash.Formats.Read.Sweeps;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;
using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

public sealed class FolderTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly string study;

    public FolderTests() => study = scratch.Write("study.yaml", SixNode(Small));

    private string Out => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Threads_ChangeNoByte()
    {
        var one = Tool.Succeed("sweep", study, "--out", Out, "--threads", "1");
        var many = Tool.Succeed("sweep", study, "--out", scratch.PathOf("many"), "--threads", "13");

        AssertSameBytes(Out, scratch.PathOf("many"));
        Assert.Equal(one.Output, many.Output);
    }

    [Fact]
    public void TornOrMisplacedParts_AreSolvedAgain_AndOnlyThey()
    {
        Tool.Succeed("sweep", study, "--out", Out);
        var (whole, parts) = (Contents(Out), PartFiles(Out));
        File.WriteAllBytes(parts[0], File.ReadAllBytes(parts[0])[..300]);
        File.WriteAllBytes(parts[1], []);
        File.WriteAllText(
            parts[2], File.ReadAllText(parts[2]).Replace("\"productionCost\":1", "\"productionCost\":2", StringComparison.Ordinal));
        File.Copy(parts[5], parts[3], overwrite: true);
        File.Move(parts[4], $"{parts[4]}.0a1b{AtomicFile.PartialSuffix}");
        File.Move(Path.Combine(Out, "summary.csv"), Path.Combine(Out, $"summary.csv.0a1b{AtomicFile.PartialSuffix}"));
        var untouched = File.GetLastWriteTimeUtc(parts[5]);

        var run = Tool.Succeed("sweep", study, "--out", Out);

        Assert.Contains("4 damaged parts will be solved again", run.Error);
        Assert.Contains("Resuming: 1 of 6 cells", run.Error);
        Assert.Equal(whole, Contents(Out));
        Assert.Equal(untouched, File.GetLastWriteTimeUtc(parts[5]));
    }

    [Theory]
    [InlineData("limit: 70", "limit: 71")]
    [InlineData("[0.8, 1, 2]", "[1, 0.8, 2]")]
    [InlineData("id: u1,", "id: u1, availability: 0,")]
    [InlineData("#", "#", "--rank", "bid-cost")]
    public void FolderOfAnotherStudy_IsRefused_AndLeftAsItWas(string before, string after, params string[] flags)
    {
        Tool.Succeed("sweep", study, "--out", Out, "--shard", "1/6");
        var contents = Contents(Out);
        File.WriteAllText(study, SixNode(Small).Replace(before, after, StringComparison.Ordinal));

        var run = Tool.Run(["sweep", study, "--out", Out, .. flags]);

        AssertRefused(run, "made from another study");
        Assert.Equal(contents, Contents(Out));
    }

    [Fact]
    public void Fingerprint_FollowsTheData_NotItsPlaceOrSpelling()
    {
        string FingerprintOf(string place, string load, string more)
        {
            scratch.Write($"{place}/load.csv", $"hour,n2\n0,250\n1,{load}\n");
            string path = scratch.Write($"{place}/{place}.yaml", SixNode($"series: {{demand: load.csv}}\n{more}"));
            return SweepJson.Fingerprint(SweepSection.Read(StudyFile.Load(path)));
        }

        Assert.Equal(FingerprintOf("here", "280", ""), FingerprintOf("there", "280.0", "sweep: {hours: [0, 1]}  # both"));
        Assert.NotEqual(FingerprintOf("here", "280", ""), FingerprintOf("here", "281", ""));
    }

    [Theory]
    [InlineData("summary.csv", "my own", "no sweep's folder")]
    [InlineData("sweep.json", "{\"format\": 1, \"finger", "damaged")]
    [InlineData("sweep.json", "{\"format\": 99}", "Update GridNash")]
    public void FolderOfSomethingElse_IsRefused_AndLeftAsItWas(string name, string text, string message)
    {
        scratch.Write($"out/{name}", text);

        AssertRefused(Tool.Run("sweep", study, "--out", Out), message);
        Assert.Equal([new(name, text)], Contents(Out));
    }

    [Theory]
    [InlineData(null, null, true)]
    [InlineData(null, "1/2", true)]
    [InlineData("1/2", null, true)]
    [InlineData("1/2", "1/2", true)]
    [InlineData("1/2", "2/2", false)]
    public void FolderInUse_AdmitsOnlyOtherShards(string? held, string? asked, bool refused)
    {
        string[] command = ["sweep", study, "--out", Out, .. asked is null ? [] : new[] { "--shard", asked }];
        using (SweepFolder.Open(Out, Plan(SixNode(Small)), held is null ? null : Shard.Parse(held)))
        {
            var run = Tool.Run(command);
            Assert.Equal((refused ? 2 : 0, refused), (run.Code, run.Error.Contains("in use by another run", StringComparison.Ordinal)));
        }

        Tool.Succeed(command);
    }

    [Fact]
    public void Shards_ThatOverlapOrAreMissing_CountNothingTwice()
    {
        Tool.Succeed("sweep", study, "--out", scratch.PathOf("whole"));
        foreach (string shard in (string[])["1/2", "1/3", "9/9"])
            Tool.Succeed("sweep", study, "--out", Out, "--shard", shard);
        Assert.False(File.Exists(Path.Combine(Out, "summary.csv")));

        Assert.Contains("Resuming: 4 of 6 cells", Tool.Succeed("sweep", study, "--out", Out).Error);
        AssertSameBytes(scratch.PathOf("whole"), Out);
    }

    [Fact]
    public void TimeLimit_MarksItsRows_AndALongerOneTakesThemUpAgain()
    {
        Tool.Succeed("sweep", study, "--out", scratch.PathOf("whole"));

        var hurried = Tool.Run("sweep", study, "--out", Out, "--time-limit", "0.000001");

        Assert.Equal(4, hurried.Code);
        Assert.Contains("The time limit ended the work.", Csv(Out)[0]["reason"]);
        Assert.Contains("Resuming: 6 of 6", Tool.Run("sweep", study, "--out", Out, "--time-limit", "0.000001").Error);
        Tool.Succeed("sweep", study, "--out", Out);
        AssertSameBytes(scratch.PathOf("whole"), Out);
    }

    [Fact]
    public void PartWithAFailure_IsTriedAgain()
    {
        Tool.Succeed("sweep", study, "--out", Out);
        var whole = Contents(Out);
        using (var folder = SweepFolder.Open(Out, Plan(SixNode(Small))))
            folder.Save(0, folder.Parts.Encode(0, new SavedPart([new SweepCell(0, [new SweepRow(RowStatus.Failed)])], null)));

        Tool.Succeed("sweep", study, "--out", Out);

        Assert.Equal(whole, Contents(Out));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2049)]
    [InlineData(8784)]
    [InlineData(300_001)]
    public void Parts_HoldEveryCellOnce(int cells)
    {
        var plan = Plan(SixNode(Small));
        var parts = new SweepParts(plan with { Axes = [], Hours = new int[cells] });

        int[] sizes = [.. Enumerable.Range(0, parts.Count).Select(parts.CellsIn)];

        Assert.Equal(cells, sizes.Sum());
        Assert.All(sizes, size => Assert.InRange(size, 1, 128));
    }

    [Theory]
    [InlineData("K from 1 to N", "--shard", "0/4")]
    [InlineData("K from 1 to N", "--shard", "5/4")]
    [InlineData("K from 1 to N", "--shard", "half")]
    [InlineData("no effect without --cluster", "--wait", "5")]
    [InlineData("no effect without --cluster", "--certificate", "cluster.pem")]
    [InlineData("A shard has no totals", "--shard", "1/2", "--html", "page.html")]
    public void WrongFlag_IsRefused_BeforeAnythingIsWritten(string message, params string[] flags)
    {
        AssertRefused(Tool.Run(["sweep", study, "--out", Out, .. flags]), message);
        Assert.False(Path.Exists(Out));
    }

    private static void AssertRefused(Tool run, string message)
    {
        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }
}
