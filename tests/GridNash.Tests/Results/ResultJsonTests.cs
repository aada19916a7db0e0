using System.Text;
using CsCheck;
using GridNash.Formats;
using GridNash.Formats.Json;
using GridNash.Games;
using GridNash.Studies;
using GridNash.Tests.Cli;
using static GridNash.Tests.Results.SavedResults;

namespace GridNash.Tests.Results;

public sealed class ResultJsonTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private static string Saved => File.ReadAllText(Fixture("two-node.solve"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Write_ThenRead_LosesNothing()
    {
        string written = Tool.Succeed("compare", "six-node-wind", "--band", "0.01", "--rank", "bid-cost", "--json").Output;

        Assert.StartsWith("{\n  \"format\": 1,", written);
        Assert.Contains("\"rank\": \"bid-cost\"", written);
        Assert.Equal(written, Text(ResultJson.Read<Comparison>(folder.Write("r.json", written))));
    }

    [Fact]
    public void Keys_AreAllInTheManual()
    {
        string manual = File.ReadAllText(TestFiles.InRepository("docs/results.md"));
        List<Type> types = [typeof(Comparison), typeof(ClearingResult)];
        for (int i = 0; i < types.Count; i++)
        {
            var shape = ResultContext.Settings.GetTypeInfo(types[i]);
            Assert.All(shape.Properties, key => Assert.Contains($"`{key.Name}`", manual));
            types.AddRange([.. shape.Properties.Select(key => key.PropertyType).Append(shape.ElementType ?? types[i]).Except(types)]);
        }

        Assert.Contains(typeof(Deviation), types);
    }

    [Fact]
    public void Write_LargeResult_GoesOutInPieces()
    {
        var result = ResultJson.Read<DesignResult>(Fixture("two-node.solve"));
        using var stream = new Pieces();

        ResultJson.Write(stream, result with { Outcomes = [.. Enumerable.Repeat(result.Worst, 500)] });

        Assert.True(stream.Length > 1_000_000 && stream.Largest < 100_000, $"{stream.Largest} of {stream.Length} bytes at once");
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2, \"study\": []", "has format 2")]
    [InlineData("\"format\": 1,", "", "\"format\": 1 is missing")]
    [InlineData("\"complete\": true", "\"complete\": \"yes\"", "r.json:7: the result cannot be read at complete")]
    [InlineData("\"complete\": true", "\"complete\": true, \"complete\": false", "complete")]
    [InlineData("\"regret\": 0", "\"regret\": 1e999", "A finite number is needed")]
    [InlineData("\"method\": \"exact\"", "\"method\": 17", "at method")]
    [InlineData("\"outcomes\": [", "\"outcomes\": [null,", "An entry is null")]
    [InlineData("\"units\": {", "\"units\": null, \"x\": {", "'units' is missing or null")]
    [InlineData("\"truthful\"", "\"other\"", "truthful")]
    public void Read_DamagedFile_NamesFileAndPlace(string from, string to, string message)
    {
        string path = folder.Write("r.json", Saved.Replace(from, to));

        var error = Assert.Throws<InputException>(() => ResultJson.ReadDesigns(path));

        Assert.StartsWith(path, error.Message);
        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("GridNash.Studies", error.Message);
    }

    [Fact]
    public void Read_Clearing_IsNoResultToVerify() =>
        Assert.Contains(
            "holds no equilibria", Assert.Throws<InputException>(() => ResultJson.ReadDesigns(Fixture("six-node.clear"))).Message);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void Read_WithByteOrderMark_IsTheSame(string encoding)
    {
        File.WriteAllText(folder.PathOf("r.json"), Saved, Encoding.GetEncoding(encoding));

        Assert.Equal(3, Assert.Single(ResultJson.ReadDesigns(folder.PathOf("r.json"))).EquilibriumProfiles);
    }

    [Fact]
    public void Verify_CutOrMutatedFile_NeverCrashes()
    {
        string[] lines = Saved.Split('\n');
        string[] values = ["null", "{}", "[]", "\"x\"", "-1", "1e308"];
        Gen.Select(Gen.Int[0, lines.Length - 1], Gen.Int[0, values.Length + 2]).Sample(
            (at, kind) =>
            {
                string line = lines[at];
                string[] changed = kind < values.Length ? [$"{line.Split(": ")[0]}: {values[kind]}{(line.EndsWith(',') ? "," : "")}"]
                    : kind == values.Length ? [] : [line.Replace("\":", "?\":")];
                string text = string.Join('\n', [.. lines[..at], .. changed, .. kind == values.Length + 2 ? [] : lines[(at + 1)..]]);

                var run = Tool.Run("verify", StudyOf("two-node.solve"), folder.Write("r.json", text));

                Assert.True(run.Code is 0 or 1 or 2, $"line {at + 1}: {run.Error}");
            },
            seed: "0N0XIzNsQ0O2",
            iter: 300,
            threads: 1);
    }

    private sealed class Pieces : MemoryStream
    {
        public int Largest { get; private set; }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Largest = Math.Max(Largest, count);
            base.Write(buffer, offset, count);
        }
    }
}
