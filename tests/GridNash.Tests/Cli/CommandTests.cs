using System.Text.Json.Nodes;
using GridNash.Formats;

namespace GridNash.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Compare_SixNode_SaysWhatItFound()
    {
        var run = Tool.Succeed("compare", "six-node");

        Assert.Contains("highest under atc, at 15,667.0: 1,637.8 (11.7%) more", run.Prose);
        Assert.Contains("Under atc, u1 plays the inc-dec game in the worst equilibrium", run.Prose);
        Assert.Contains("Nobody gains by the inc-dec game under nodal", run.Prose);
        Assert.Matches(@"\nfbmc .* 14,317\.2 +15,552\.0 +1,522\.8 +10\.9%", run.Output);
        Assert.Contains("Method: exact.", run.Prose);
    }

    [Theory]
    [InlineData("compare six-node")]
    [InlineData("compare three-bus")]
    [InlineData("compare two-node-large-game")]
    [InlineData("solve six-node --design fbmc --domain --band 0.01")]
    [InlineData("solve six-node-wind --design optimal-zonal")]
    [InlineData("solve three-bus --design atc-0")]
    [InlineData("clear rts24 --design atc")]
    public void Output_WhenPiped_FitsEightyColumns(string line) =>
        Assert.All(Tool.Succeed(line.Split(' ')).Output.Split('\n'), text => Assert.True(text.Length <= 80, text));

    [Fact]
    public void Compare_ChosenDesigns_AreTheOnlyOnesInTheJson()
    {
        var json = Tool.Succeed("compare", "six-node", "--design", "atc", "--design", "nodal", "--json", "--method", "plain").Json;

        Assert.Equal(["atc", "nodal"], json["designs"].AsObject().Select(design => design.Key));
        Assert.Equal("plain", (string)json["designs"]["atc"]["method"]);
        Assert.Equal(177.5, (double)json["designs"]["atc"]["worst"]["units"]["u1"]["downMw"], 1e-6);
    }

    [Fact]
    public void Solve_TwoFirms_ShowsThePayoffMatrixAndTheCertificate()
    {
        var run = Tool.Succeed("solve", "two-node", "--design", "pay-as-bid");

        Assert.Contains("u1=10 (-20.0, 80.0) (180.0, 200.0) *", run.Prose);
        Assert.Contains("no firm gains by changing its bids alone", run.Prose);
        Assert.Contains("Real time: each firm's best other bid", run.Prose);
    }

    [Fact]
    public void Solve_OneFirmAndElasticDemand_ShowsProfitByOfferAndBothWelfares()
    {
        string prose = Tool.Succeed("solve", "three-bus", "--design", "nodal").Prose;

        Assert.Contains("G6 slope 0.08 1,442,625 equilibrium", prose);
        Assert.Contains("Welfare 35,651,412", prose);
        Assert.Contains("Stated welfare 35,033,144", prose);
    }

    [Fact]
    public void LargeGame_ShowsTheExtraPayoffTheRolesAndTheSignal()
    {
        string compared = Tool.Succeed("compare", "two-node-large-game").Prose;
        string solved = Tool.Succeed("solve", "two-node-large-game", "--design", "zonal", "--out", folder.Path).Prose;

        Assert.Contains("the small producers receive 75.0 an hour under zonal", compared);
        Assert.Contains("n1 9.00 9.00 14.00 5.00", compared);
        Assert.Contains("n1 export-constrained 9.00 15.0 -6.0 75.0", solved);
        Assert.StartsWith("zonal,n1,export-constrained,", File.ReadAllLines(folder.PathOf("large_game_nodes.csv"))[1]);
    }

    [Fact]
    public void Solve_WithoutEquilibrium_GivesTheLeastRegret() => Assert.Matches(
        @"There is no pure equilibrium\. In the play with the least regret, "
            + @"a firm could still gain [\d.]+ an hour, or [\d.]+% of profit",
        Tool.Succeed("solve", folder.Write("s.yaml", SampleStudies.WithoutEquilibrium)).Prose);

    [Fact]
    public void Compare_WithUndeterminedProfiles_SaysSo_AndThenThatLeastRegretIsApproximate()
    {
        string study = folder.Write("s.yaml", Examples.Text("rts24").Replace("  atc:\n", "  atc:\n    continuation: least-regret\n"));

        Assert.Matches(@"\(atc\) \d+ profiles are undetermined", Tool.Succeed("compare", "rts24", "--design", "atc").Prose);
        Assert.Contains("(atc) The result is approximate", Tool.Succeed("compare", study, "--design", "atc").Prose);
    }

    [Fact]
    public void Solve_Outcome_ChoosesThePlayShown()
    {
        Assert.Contains(
            "In detail: the best equilibrium", Tool.Succeed("solve", "six-node", "--design", "fbmc", "--outcome", "best").Output);
        Assert.Contains("no outcome '99'", Tool.Succeed("solve", "six-node", "--design", "fbmc", "--outcome", "99").Error);
    }

    [Fact]
    public void Solve_Domain_IsShownOnRequest()
    {
        Assert.DoesNotContain("zonal PTDFs", Tool.Succeed("solve", "six-node", "--design", "fbmc").Output);
        Assert.Contains("zonal PTDFs", Tool.Succeed("solve", "six-node", "--design", "fbmc", "--domain").Output);
    }

    [Fact]
    public void Solve_AtTheTimeLimit_ExitsFourAndSaysSo()
    {
        var run = Tool.Run("solve", "rts24", "--design", "atc", "--method", "plain", "--time-limit", "0.01");

        Assert.Equal(4, run.Code);
        Assert.Contains("incomplete: the time limit ended the work", run.Prose);
    }

    [Fact]
    public void Compare_Interrupted_Exits130AndWritesNothing()
    {
        using var interrupt = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        string study = TestFiles.InRepository("benchmarks/studies/rts24-8-firms.yaml");

        var run = Tool.Run(["compare", study, "--method", "plain", "--threads", "1", "--out", folder.Path], interrupt.Token);

        Assert.Equal((130, ""), (run.Code, run.Output));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void Clear_ShortOfPower_ExitsThree()
    {
        var run = Tool.Run("clear", folder.Write("s.yaml", SampleStudies.ShortOfPower), "--json");

        Assert.Equal((3, ""), (run.Code, run.Output));
        Assert.Contains("50", run.Error);
    }

    [Fact]
    public void Clear_LargeGrid_ShowsWhatMattersAndSavesAll()
    {
        var run = Tool.Succeed("clear", TestFiles.Data("pglib/pglib_opf_case2000_goc.m"), "--out", folder.Path);

        Assert.InRange(run.Output.Count(letter => letter == '\n'), 50, 150);
        Assert.Contains("Of 2,000 rows, these are the 25 most affected by congestion", run.Prose);
        Assert.Equal(2001, File.ReadAllLines(folder.PathOf("nodes.csv")).Length);
    }

    [Fact]
    public void Solve_FaultFoundWhileSolving_NamesFileAndLine()
    {
        string text = SampleStudies.Named("").Replace(", shift_keys: flat", "");

        var run = Tool.Run("solve", folder.Write("s.yaml", text), "--design", "fbmc");

        Assert.Equal(2, run.Code);
        Assert.Contains($"s.yaml:{text.Split('\n').Length}:", run.Error);
    }

    [Fact]
    public void Out_WithJson_SavesWhatWasPrinted()
    {
        var run = Tool.Succeed("compare", "two-node", "--json", "--out", folder.Path);

        Assert.Equal(run.Output, File.ReadAllText(folder.PathOf("result.json")));
        Assert.StartsWith("pay-as-bid,exact,true,false,3,0,", File.ReadAllLines(folder.PathOf("designs.csv"))[1]);
    }

    [Fact]
    public void Html_OverTheStudy_IsRefused()
    {
        string study = folder.Write("s.yaml", Examples.Text("two-node"));

        Assert.Equal(2, Tool.Run("compare", study, "--html", study).Code);
        Assert.Equal(Examples.Text("two-node"), File.ReadAllText(study));
    }

    [Theory]
    [InlineData("compare two-node --json")]
    [InlineData("solve two-node --design pay-as-bid --json")]
    public void Verify_WhatWasPrinted_Holds(string line)
    {
        string saved = folder.Write("r.json", Tool.Succeed(line.Split(' ')).Output);

        Assert.True((bool)Tool.Succeed("verify", "two-node", saved, "--full", "--json").Json["holds"]);
    }

    [Fact]
    public void Verify_ChangedFigure_ExitsOne()
    {
        var result = Tool.Succeed("compare", "two-node", "--json").Json;
        result["designs"]["no-loss-zonal"]["worst"]["loadPayments"] = JsonValue.Create(1.5);

        var run = Tool.Run("verify", "two-node", folder.Write("r.json", result.ToJsonString()));

        Assert.Equal(1, run.Code);
        Assert.Matches(@"pay-as-bid \d+ holds no-loss-zonal \d+ 1 problem", run.Prose);
    }

    [Fact]
    public void Names_WithMarkupAndEscapes_StayText()
    {
        const string Text = "[red]\u202e<b>";
        string study = folder.Write("s.yaml", SampleStudies.Named(Text));

        string printed = Tool.Succeed("solve", study, "--design", Text + "atc").Output
            + Tool.Run("solve", study, "--design", "\e[2J").Error;

        Assert.Contains(@"[red]\u202e<b>u1", printed);
        Assert.DoesNotContain(printed, letter => letter is '\e' or '\u202e');
    }
}
