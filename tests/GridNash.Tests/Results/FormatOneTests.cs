using System.Text.Json.Nodes;
using GridNash.Formats;
using GridNash.Studies;
using GridNash.Studies.Verifying;
using GridNash.Tests.Cli;
using static GridNash.Tests.Results.SavedResults;

namespace GridNash.Tests.Results;

public class FormatOneTests
{
    public static TheoryData<string> Saved(string commands) =>
    [
        .. from command in commands.Split(' ')
           from file in Directory.GetFiles(Folder, $"*.{command}.json").Order()
           select Path.GetFileNameWithoutExtension(file),
    ];

    [Theory]
    [MemberData(nameof(Saved), "solve compare clear ftr")]
    public void Result_OpensWhole(string name)
    {
        string path = Fixture(name);
        object result = Path.GetExtension(name) switch
        {
            ".solve" => ResultJson.Read<DesignResult>(path),
            ".compare" => ResultJson.Read<Comparison>(path),
            ".clear" => ResultJson.Read<ClearingResult>(path),
            _ => ResultJson.Read<RightsResult>(path),
        };

        AssertKeeps(JsonNode.Parse(File.ReadAllText(path)), JsonNode.Parse(Text(result)));
    }

    [Theory]
    [MemberData(nameof(Saved), "solve compare")]
    public void Equilibria_StillVerify(string name)
    {
        Assert.True((bool)Tool.Succeed("verify", StudyOf(name), Fixture(name), "--json").Json["holds"]);
        Assert.True((bool)Tool.Succeed("verify", StudyOf(name), Fixture(name), "--json", "--full").Json["holds"]);
    }

    [Theory]
    [InlineData("blackout-is-best.compare", "Equilibria now rank with shed demand")]
    [InlineData("gap-ignores-outages.compare", "nodalCost now has the designs' outages, and is 3000.")]
    [InlineData("idle-link-inc-dec.compare", "incDecMw now")]
    [InlineData("link-flows.compare", "Links now carry")]
    [InlineData("sold-anyway.compare", "playsIncDec now")]
    public void CorrectedFigure_IsNoted(string name, string note)
    {
        Assert.Contains(note, Tool.Succeed("verify", StudyOf(name), Fixture(name)).Prose);
        Assert.Contains(note, Tool.Succeed("verify", StudyOf(name), Fixture(name), "--full").Prose);
    }

    [Theory]
    [InlineData("shedding-ranked-cheapest.compare")]
    [InlineData("two-node-large-game.compare")]
    [InlineData("three-bus.solve")]
    public void FiguresThatStayTheSame_GetNoNote(string name) =>
        Assert.DoesNotContain("Corrected", Tool.Succeed("verify", StudyOf(name), Fixture(name), "--full").Prose);

    [Fact]
    public void DroppingTheRevision_ExcusesNothing()
    {
        using var folder = new ScratchFolder();
        var result = Tool.Succeed("solve", "two-node", "--design", "pay-as-bid", "--json").Json;
        result.AsObject().Remove("revision");
        result["worst"]["costWithShedding"] = 1;

        var run = Tool.Run("verify", "two-node", folder.Write("r.json", result.ToJsonString()));

        Assert.Equal(1, run.Code);
        Assert.Contains("revision is 0, but should be 1", run.Prose);
        Assert.Contains("worst.costWithShedding is 1", run.Prose);
    }

    // verify takes no rights, so they are computed again.
    [Theory]
    [MemberData(nameof(Saved), "ftr")]
    public void Rights_AreStillAwardedAlike(string name)
    {
        using var folder = new ScratchFolder();
        var now = ResultJson.Read<RightsResult>(folder.Write("now.json", Tool.Succeed("ftr", StudyOf(name), "--json").Output));
        var saved = ResultJson.Read<RightsResult>(Fixture(name));

        Assert.NotNull(saved.Auction);
        Assert.Empty(ResultDiff.Differences("auction", saved.Auction, now.Auction));
    }

    // Later versions may add keys, but must keep every old one.
    private static void AssertKeeps(JsonNode old, JsonNode now)
    {
        if (old is JsonObject keys)
            Assert.All(keys, key => AssertKeeps(key.Value, Assert.Contains(key.Key, now.AsObject())));
        else if (old is JsonArray items)
            Assert.All(items, (item, i) => AssertKeeps(item, now[i]));
        else
            Assert.True(JsonNode.DeepEquals(old, now), old?.GetPath());
    }
}
