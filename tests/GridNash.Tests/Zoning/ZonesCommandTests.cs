using GridNash.Tests.Cli;

namespace GridNash.Tests.Zoning;

public sealed class ZonesCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Json_HasTheMapsBestFirst()
    {
        var json = Tool.Succeed("zones", "six-node", "--design", "atc", "--count", "2", "--json").Json;

        double[] objectives = [.. json["maps"].AsArray().Select(map => (double)map["objective"])];
        Assert.Equal((15, true, 14317.2), ((int)json["tried"], (bool)json["complete"], objectives[0]));
        Assert.Equal(objectives.Order(), objectives);
        Assert.Equal(6, json["maps"][0]["zones"].AsObject().Sum(zone => zone.Value.AsArray().Count));
    }

    [Fact]
    public void Report_SaysWhenGamingChangesTheBestMap()
    {
        string prose = Tool.Succeed("zones", "six-node", "--design", "atc", "--count", "2", "--count", "3").Prose;

        Assert.Contains("With 2 zones, the best map under honest bids is not the best under gaming.", prose);
        Assert.Contains("With 3 zones, no map beats the winner under honest bids", prose);
        Assert.Contains("The search is complete: it tried all 46 maps.", prose);
        Assert.Contains("not complete", Tool.Succeed("zones", "six-node", "--design", "fbmc", "--count", "2", "--search", "local").Prose);
    }

    [Fact]
    public void Out_WritesTablesThatAStudyTakesUnchanged()
    {
        // The tables must guard this id against spreadsheets.
        string text = ZoneSamples.Corridor.Replace("a2", "-2"), study = folder.Write("study.yaml", text);
        var found = Tool.Succeed("zones", study, "--design", "atc", "--within", "A", "--count", "2", "--hour", "2", "--json", "--out",
            folder.PathOf("maps")).Json;

        for (int place = 1; place <= 2; place++)
        {
            string taking = folder.Write("taking.yaml", text.Split("designs:")[0] + $"zones: maps/zones-2-{place}.csv\n"
                + $"designs: {{atc: {{day_ahead: atc, real_time: pay-as-bid, interfaces: maps/interfaces-2-{place}.csv}}}}");
            var solved = Tool.Succeed("solve", taking, "--hour", "2", "--json").Json;
            Assert.Equal((double)found["maps"][place - 1]["objective"], (double)solved["worst"]["costWithShedding"], 4);
        }
    }

    [Theory]
    [InlineData("", "", "[0,1,2,3]")]
    [InlineData("hour: 2", "", "[2]")]
    [InlineData("hour: 2", "--hours 0..1", "[0,1]")]
    [InlineData("", "--check-hours 2..3", "[0,1]")]
    public void Hours_AreAllUnlessSomeAreNamed(string key, string flags, string hours)
    {
        string study = folder.Write("study.yaml", ZoneSamples.Corridor + key);

        var run = Tool.Succeed(
            ["zones", study, "--design", "atc", "--count", "2", "--json", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(hours, run.Json["hours"].ToJsonString());
    }

    [Theory]
    [InlineData("atc", "Say how many zones")]
    [InlineData("atc --count 3..2", "--count needs a number")]
    [InlineData("atc --count 5", "There is no map of 5 connected zones")]
    [InlineData("atc --count 2 --within A --together a1,a3", "keeps the named nodes together")]
    [InlineData("atc --count 2 --within A --together a1,a3 --search local", "keeps the named nodes together")]
    [InlineData("atc --count 2 --within C", "there is no zone 'C'")]
    [InlineData("atc --count 2 --together a1,a9", "there is no node 'a9'")]
    [InlineData("atc --count 2 --within A --together a1,b", "lies in zone 'B'")]
    [InlineData("atc --count 2 --hours 2..9", "There is no hour 9")]
    [InlineData("atc --count 2 --hours 0..2 --check-hours 2..3", "Hour 2 would both choose")]
    [InlineData("atc --count 2 --share 70", "--share needs")]
    [InlineData("nodal --count 2", "zones are drawn for atc or fbmc")]
    [InlineData("coupled --count 2", "has a flow-based region")]
    [InlineData("coupled --count 2 --within A --share 0.5", "--share has no effect")]
    public void BadRequest_IsRefusedWithARemedy(string flags, string message)
    {
        var run = Tool.Run(["zones", folder.Write("study.yaml", ZoneSamples.Corridor), "--design", .. flags.Split(' ')]);

        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("local")]
    public void HoursThatCannotClear_AreLeftOutAndNamed(string search)
    {
        string study = folder.Write("study.yaml", ZoneSamples.Corridor.Replace("price_cap: 500", "").Replace("1.2, 0.8]", "9, 0.8]"));
        string[] line = ["zones", study, "--design", "atc", "--count", "2", "--search", search];

        Assert.Contains("no map has an answer are left out: 2.", Tool.Succeed(line).Prose);
        Assert.Equal(3, Tool.Run([.. line, "--hour", "2"]).Code);
    }

    [Fact]
    public void Within_UnderFlowBasedCoupling_NeedsNoInterfaces()
    {
        var json = Tool.Succeed("zones", "six-node", "--design", "fbmc", "--within", "z2", "--count", "2", "--search", "local", "--json")
            .Json;

        Assert.Equal(["z1", "z2-1", "z2-2"], json["maps"][0]["zones"].AsObject().Select(zone => zone.Key));
        Assert.Empty(json["maps"][0]["interfaces"].AsArray());
    }
}
