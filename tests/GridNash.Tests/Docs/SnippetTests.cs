using System.Diagnostics;
using System.Text.RegularExpressions;
using GridNash.Formats;
using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Tests.Docs;

/// <summary>The manual's C# is compiled and run because it stands, word for word, in this file or in the source.</summary>
public sealed class SnippetTests : IDisposable
{
    private readonly StringWriter output = new() { NewLine = "\n" };

    public void Dispose() => output.Dispose();

    [Fact]
    public void CSharp_StandsInCodeThatIsBuilt()
    {
        string code = Squeeze(string.Concat(
            Read("tests/GridNash.Tests/Docs/SnippetTests.cs"), Read("src/GridNash/Markets/Rules/RealTime/NodalPriceRule.cs")));

        Assert.All(
            [.. Blocks("library.md", "csharp"), .. Blocks("contributing.md", "csharp")], block => Assert.Contains(Squeeze(block), code));
    }

    [Fact]
    public void Library_VariesAStudy()
    {
        var study = StudyFile.Load("six-node").Study;
        var atc = study.Designs.Single(design => design.Name == "atc");
        foreach (double limit in new[] { 300, 405 })
        {
            var variant = study with { Designs = [atc with { Interfaces = [new("z1", "z2") { Limit = limit }] }] };
            var result = variant.Solve("atc");
            output.WriteLine($"{limit} MW: {result.EquilibriumProfiles} profiles, at worst {result.Worst?.ProductionCost:F0}");
        }

        Assert.EndsWith("405 MW: 7 profiles, at worst 15667\n", output.ToString());
    }

    [Fact]
    public void Library_BuildsAStudy()
    {
        var market = new Market
        {
            Network = new Network
            {
                Nodes = [new("north"), new("south") { Demand = 100 }],
                Lines = [new("tie", "north", "south", Reactance: 0.1) { Limit = 60 }],
            },
            Units = [new("hydro", "north", Cost: 10) { Capacity = 120 }, new("gas", "south", Cost: 50) { Capacity = 120 }],
            Firms = [new("hydro", ["hydro"]), new("gas", ["gas"])],
            Bids = new BidLevels { DayAhead = [0.9, 1, 1.1], Up = [1, 1.2], Down = [0.8, 1] },
        };
        var study = new Study { Market = market, Designs = [new("zonal") { DayAhead = "atc", RealTime = "pay-as-bid" }] };
        var result = study.Solve("zonal", new SolveOptions { TimeLimit = TimeSpan.FromMinutes(1) });
        output.WriteLine($"{result.Worst?.RedispatchMw:F0} MW redispatched; {study.Verify(result).Problems.Count} problems");

        Assert.Equal("40 MW redispatched; 0 problems\n", output.ToString());
    }

    [Fact]
    public void Python_ReadsTheResult()
    {
        string path = Environment.GetEnvironmentVariable("PATH");
        string python = path.Split(Path.PathSeparator).Select(place => Path.Combine(place, "python3")).FirstOrDefault(File.Exists);
        Assert.SkipWhen(python is null || OperatingSystem.IsWindows(), "Needs python3 on the path.");
        using var folder = new ScratchFolder();
        File.CreateSymbolicLink(folder.PathOf("gridnash"), Path.Combine(AppContext.BaseDirectory, "GridNash.Cli"));
        var start = new ProcessStartInfo(python, [folder.Write("use.py", Blocks("library.md", "python").Single())])
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
            Environment = { ["PATH"] = $"{folder.Path}{Path.PathSeparator}{path}" },
        };

        using var process = Process.Start(start);

        Assert.Equal("nodal 2600 0\nzonal 2600 40\n", process.StandardOutput.ReadToEnd());
    }

    // The week takes minutes, so this holds the page to the hour that it shows.
    [Fact]
    public void Germany_HasTheFiguresOfItsStudy()
    {
        string text = Blocks("germany.md", "yaml").First(), page = Read("docs/germany.md");
        var study = StudyFile.Parse($"{text}hour: 34", folder: TestFiles.Data("pomato")).Study;

        foreach (string design in (string[])["market-based", "takers"])
        {
            var play = study.Solve(design).Answer;
            Assert.Contains($"| `{design}` | {play.ProductionCost:N0} | {play.RedispatchMw:N0} |", page);
        }
    }

    private static string Read(string path) => File.ReadAllText(TestFiles.InRepository(path));

    private static IEnumerable<string> Blocks(string page, string kind) =>
        Regex.Matches(Read($"docs/{page}"), $"```{kind}\n(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value);

    private static string Squeeze(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));
}
