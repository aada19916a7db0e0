using GridNash.Formats.SweepFolders;
using GridNash.Tests.Cli;
using static GridNash.Tests.Sweeps.Sweeping;

namespace GridNash.Tests.Sweeps;

/// <summary>Release 1 made the folders in <c>Format1</c>. They must never be made again: they stand for those that users hold.</summary>
public sealed class OlderFolderTests : IDisposable
{
    private static readonly string Saved = TestFiles.InRepository("tests/GridNash.Tests/Sweeps/Format1");
    private static readonly string Study = Path.Combine(Saved, "study.yaml");

    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    private string Archive => Path.Combine(Out, "format-1");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Finished_OpensAsSaved_AndSaysWhatItLacks()
    {
        var before = Copy("folder");

        var run = Tool.Succeed("sweep", Study, "--out", Out, "--html", scratch.PathOf("page.html"));

        Assert.Contains("Resuming: 4 of 4 cells", run.Error);
        Assert.Contains("in folder format 1, and are shown as saved", run.Prose);
        Assert.Contains("shown as saved", (string)Tool.Succeed("sweep", Study, "--out", Out, "--json").Json["notes"][0]);
        Assert.Contains("the totals by firm, plant, line and zone are unavailable", run.Prose);
        Assert.Empty(Directory.GetFiles(Out, "by-*"));
        Assert.Empty(before.Except(Contents(Out)));
        Assert.Equal(Csv(Saved), Csv(Out).Select(row => row.Take(Csv(Saved)[0].Count).ToDictionary()));
        Assert.Equal(Csv(Saved)[0].Keys, Csv(Out)[0].Keys.Take(Csv(Saved)[0].Count));
        Assert.All(Csv(Out), row => Assert.Equal(("", ""), (row["max_load_payments"], row["withheld_mwh"])));
    }

    [Fact]
    public void Finished_IsSummedByItsPeriods_AndRankedWithItsShedDemand()
    {
        Copy("QuarterHours/folder");
        var columns = Csv(Out, SweepFolder.Totals)[0].Keys;

        var run = Tool.Succeed("sweep", Path.Combine(Saved, "QuarterHours/study.yaml"), "--out", Out);

        Assert.Contains("Resuming: 4 of 4 cells", run.Error);
        Assert.Contains("lowest under nodal, at 1,000.0, and highest under zonal, at 150,500", run.Prose);
        Assert.Equal(columns, Csv(Out, SweepFolder.Totals)[0].Keys.Take(columns.Count));
    }

    [Theory]
    [InlineData]
    [InlineData("1/2", "2/2")]
    public void HalfDone_IsSolvedAgain_AndItsWorkIsKept(params string[] shards)
    {
        var before = Copy("half-done");

        Tool[] runs =
        [
            .. shards.Select(shard => Tool.Succeed("sweep", Study, "--out", Out, "--shard", shard)),
            Tool.Succeed("sweep", Study, "--out", Out),
        ];

        Assert.Contains("will be solved again. They are kept in format-1", runs[0].Error);
        AssertFinishedAfresh(before);
    }

    // The steps of setting aside, in their order: the manifest is copied, each part is moved, and the manifest is replaced.
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void HalfDone_InterruptedWhileBeingSetAside_LosesNothing(int moved)
    {
        var before = Copy("half-done");
        Directory.CreateDirectory(Path.Combine(Archive, "parts"));
        File.Copy(Path.Combine(Out, Manifest.Name), Path.Combine(Archive, Manifest.Name));
        foreach (string part in PartFiles(Out).Take(moved))
            File.Move(part, Path.Combine(Archive, "parts", Path.GetFileName(part)));

        Tool.Succeed("sweep", Study, "--out", Out);

        AssertFinishedAfresh(before);
    }

    [Fact]
    public void OldPart_AmongNewOnes_IsNeverTakenForOne()
    {
        Tool.Succeed("sweep", Study, "--out", Out);
        var whole = Contents(Out);
        File.Copy(PartFiles(Path.Combine(Saved, "folder"))[0], PartFiles(Out)[0], overwrite: true);

        Assert.Contains("1 damaged part", Tool.Succeed("sweep", Study, "--out", Out).Error);
        Assert.Equal(whole, Contents(Out));
    }

    [Fact]
    public void OfAnotherStudy_IsRefused_AndLeftAsItWas()
    {
        var before = Copy("half-done");

        var run = Tool.Run("sweep", Study, "--out", Out, "--seed", "2");

        Assert.Equal(2, run.Code);
        Assert.Contains("made from another study", run.Error);
        Assert.Equal(before, Contents(Out));
    }

    private SortedDictionary<string, string> Copy(string folder)
    {
        var contents = Contents(Path.Combine(Saved, folder));
        foreach (var (name, bytes) in contents)
            scratch.Write($"out/{name}", bytes);
        return contents;
    }

    private void AssertFinishedAfresh(SortedDictionary<string, string> before)
    {
        Assert.Equal(before, Contents(Archive));
        Directory.Delete(Archive, recursive: true);
        Tool.Succeed("sweep", Study, "--out", scratch.PathOf("fresh"));
        AssertSameBytes(scratch.PathOf("fresh"), Out);
    }
}
