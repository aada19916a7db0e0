using GridNash.Formats.Reports;
using GridNash.Studies;

namespace GridNash.Tests.Cli;

/// <summary>The tool spares the user's files, and does not let a figure say more than it should.</summary>
public sealed class SafeguardTests : IDisposable
{
    private const string TwoZones = """
        format: 1
        network:
          nodes: [{id: a, zone: A}, {id: b, zone: B, demand: 100}]
          lines: [{id: k, from: a, to: b, reactance: 1}]
        units: units.csv
        designs:
          nodal: {day_ahead: nodal}
          tight: {day_ahead: atc, interfaces: [{from: A, to: B, limit: 20}]}
          later: {day_ahead: nodal, real_time: cost-based}
        price_cap: 1000

        """;

    private const string Units = "id,node,capacity,cost\nu,a,200,10\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("compare", "--out", "")]
    [InlineData("compare", "--html", "units.csv")]
    [InlineData("export --design nodal --format lp", "--out", "units.csv")]
    public void Output_OverATableOfTheStudy_IsRefused(string command, string flag, string target)
    {
        var run = Tool.Run([.. command.Split(' '), Study(), flag, folder.PathOf(target)]);

        Assert.Equal((2, Units), (run.Code, File.ReadAllText(folder.PathOf("units.csv"))));
        Assert.Contains("would overwrite the study", run.Error);
    }

    [Fact]
    public void Compare_SaysUpFrontWhatTheCostsLeaveOut()
    {
        string prose = Tool.Succeed("compare", Study("shocks: [{demand_change: -0.1}]\nregulation: {up: 0.8, down: 1.2}")).Prose;

        Assert.Contains("Demand is shed: 80.0 MW under tight", prose);
        Assert.Contains("is not comparable: it meets the shocks", prose);
        Assert.Contains("The up cost of u is below its down cost", prose);
    }

    [Fact]
    public void Verify_ChecksTheBaseOfTheGaps_AndSparesTheResult()
    {
        var saved = Tool.Succeed("compare", "six-node", "--design", "nodal", "--json").Json;
        saved["nodalCost"] = 1;
        string path = folder.Write("result.json", saved.ToJsonString());

        Assert.Equal(1, Tool.Run("verify", "six-node", path, "--out", folder.PathOf("verdict")).Code);
        Assert.Contains("nodalCost is 1", File.ReadAllText(folder.PathOf("verdict/problems.csv")));
        Assert.Equal(2, Tool.Run("verify", "six-node", path, "--out", folder.Path).Code);
    }

    [Fact]
    public void Verify_DoesNotVouchForTheRangesOfASearch()
    {
        string path = folder.Write("r.json", Tool.Succeed("solve", "six-node", "--design", "atc", "--method", "search", "--json").Output);

        Assert.Contains("the result is incomplete", Tool.Succeed("verify", "six-node", path, "--full").Prose);
    }

    [Fact]
    public void Compare_NamesNobodyForMerelyBuyingBack()
    {
        string sentences = GamingFindings.Of(Sample.Named("ieee118-four-firms").Compare().Designs.Values);

        Assert.Contains("Under atc, alpha withholds to be called up", sentences);
        Assert.DoesNotContain("gamma", sentences);
    }

    [Fact]
    public void Verify_ResultInALegacyEncoding_NamesTheCause()
    {
        File.WriteAllBytes(folder.PathOf("r.json"), [.. "{\"format\": 1, \"study\": \""u8, 0xE9, .. "\"}"u8]);

        Assert.Contains("not in UTF-8", Tool.Run("verify", "six-node", folder.PathOf("r.json")).Error);
    }

    [Fact]
    public void Export_LargeGame_IsRefused() =>
        Assert.Contains(
            "large game", Tool.Run("export", "two-node-large-game", "--design", "zonal", "--out", folder.PathOf("g.nfg")).Error);

    [Fact]
    public void Clear_ByThePlainMethod_GivesTheSameCost() =>
        Assert.Equal(14029.2, (double)Tool.Succeed("clear", "six-node", "--method", "plain", "--json").Json["productionCost"], 6);

    private string Study(string more = "")
    {
        folder.Write("units.csv", Units);
        return folder.Write("study.yaml", TwoZones + more);
    }
}
