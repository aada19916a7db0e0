using GridNash.Cli;
using GridNash.Formats;

namespace GridNash.Tests.Cli;

public class UsageTests
{
    public static TheoryData<string> Commands => [.. App.Root.Subcommands.Select(command => command.Name)];

    [Theory]
    [InlineData("compar six-node", "Did you mean 'compare'?")]
    [InlineData("compare", "Required argument missing")]
    [InlineData("compare --jsno six-node", "Did you mean '--json'?")]
    [InlineData("compare six-node extra", "'extra'")]
    [InlineData("compare six-node --threads 0", "--threads needs a whole number from 1")]
    [InlineData("compare six-node --threads", "--threads")]
    [InlineData("compare six-node --time-limit NaN", "--time-limit needs a number above 0")]
    [InlineData("compare six-node --time-limit 1,5", "not '1,5'")]
    [InlineData("compare six-node --time-limit 1e300", "--time-limit needs")]
    [InlineData("compare six-node --method 1", "one of auto, exact, search, plain, milp")]
    [InlineData("compare six-node --out --json", "--out needs the path of a folder")]
    [InlineData("compare six-node --html .", "--html needs the path of a file")]
    [InlineData("compare six-nod", "six-node")]
    [InlineData("compare @missing", "@missing")]
    [InlineData("solve six-node", "Choose a design with --design: nodal, discriminatory")]
    [InlineData("solve six-node --design fmbc", "Did you mean 'fbmc'?")]
    [InlineData("solve six-node --design atc --band -1", "--band needs")]
    [InlineData("solve six-node --design atc --outcome last", "--outcome needs")]
    [InlineData("clear six-node --design fmbc", "Did you mean 'fbmc'?")]
    [InlineData("verify six-node missing.json", "missing.json: there is no such file")]
    [InlineData("examples six-nod", "Did you mean 'six-node'?")]
    [InlineData("completion csh", "no script for 'csh'")]
    public void BadCommandLine_ExitsTwoAndSaysWhy(string line, string why)
    {
        var run = Tool.Run(line.Split(' '));

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(why, run.Error);
        Assert.DoesNotContain("   at ", run.Error);
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_ShowsAnExampleThatParses(string name)
    {
        var command = (ToolCommand)App.Root.Subcommands.Single(known => known.Name == name);

        Assert.Contains($"\n  gridnash {name}", Tool.Succeed(name, "--help").Output.Split("Examples:")[1]);
        Assert.All(command.Usage, line => Assert.Empty(App.Root.Parse(line["gridnash ".Length..]).Errors));
    }

    [Fact]
    public void NoArguments_ListsTheCommands() => Assert.Contains("compare <STUDY>", Tool.Succeed().Output);

    [Fact]
    public void Version_IsTheRelease() => Assert.Matches(@"^\d+\.\d+\.\d+\n$", Tool.Succeed("--version").Output);

    [Fact]
    public void Schema_IsTheOneInTheManual() =>
        Assert.Equal(File.ReadAllText(TestFiles.InRepository("docs/study.schema.json")), Tool.Succeed("schema").Output);

    [Fact]
    public void Examples_ListsEveryStudy()
    {
        string[] firstWords = [.. Tool.Succeed("examples").Output.Split('\n').Select(line => line.Split(' ')[0])];

        Assert.All(Examples.Names, name => Assert.Contains(name, firstWords));
        Assert.Equal(Examples.Names, Tool.Succeed("examples", "--json").Json["examples"].AsObject().Select(entry => entry.Key));
    }

    [Fact]
    public void Examples_CopyKeepsAnEditedFile()
    {
        using var folder = new ScratchFolder();
        Tool.Succeed("examples", "six-node", "--out", folder.Path);
        Assert.Equal(Examples.Text("six-node"), File.ReadAllText(folder.PathOf("six-node.yaml")));
        string edited = folder.Write("six-node.yaml", "my edits");

        Assert.Equal(2, Tool.Run("examples", "six-node", "--out", folder.Path).Code);
        Assert.Equal("my edits", File.ReadAllText(edited));
    }

    [Theory]
    [InlineData("gridnash sol", "solve")]
    [InlineData("/opt/bin/gridnash solve six", "six-node six-node-wind")]
    [InlineData("gridnash solve six-node --des", "--design")]
    [InlineData("gridnash solve six-node --design a", "atc atc-cost-based")]
    [InlineData("gridnash solve missing.yaml --design ", "")]
    [InlineData(
        "gridnash solve six-node --rank ", "bid-cost consumer-cost load-payments operator-net-expense production-cost total-profit")]
    [InlineData("gridnash verify six-node ", "")]
    public void Completion_SuggestsWhatFits(string typed, string words) =>
        Assert.Equal(words, Tool.Succeed("completion", "bash", "--line", typed).Prose);

    [Theory]
    [InlineData("bash")]
    [InlineData("zsh")]
    [InlineData("fish")]
    [InlineData("powershell")]
    public void Completion_ScriptAsksTheTool(string shell) =>
        Assert.Contains($"gridnash completion {shell} --line", Tool.Succeed("completion", shell).Output);
}
