using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using GridNash.Formats.Export;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Tests.Cli;

namespace GridNash.Tests.Milp;

public sealed class ExportTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static MatrixTheoryData<string, ExportFormat, bool> Programmes => new(
        ["six-node nodal", "six-node atc-cost-based", "two-node pay-as-bid"], [ExportFormat.Mps, ExportFormat.Lp], [false, true]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Programmes))]
    public void Milp_HasTheSameObjectiveInCbc(string example, ExportFormat format, bool best)
    {
        var (study, design) = (Sample.Named(example.Split(' ')[0]), example.Split(' ')[1]);
        var range = study.Solve(design).ProductionCost;
        double expected = best ? range.Min : format == ExportFormat.Mps ? -range.Max : range.Max;
        Assert.Equal(expected, Cbc(Export(study, design, new ExportOptions(format) { Best = best })), 0.01);
    }

    [Fact]
    public void Milp_RankedByBidCost_HasThatObjective()
    {
        var study = Sample.Named("six-node");
        string path = Export(study, "nodal", new ExportOptions(ExportFormat.Lp) { Rank = Ranking.BidCost });
        Assert.Contains("da.if.u1.x0.9.strong_duality:", File.ReadAllText(path), StringComparison.Ordinal);
        Assert.Equal(study.Solve("nodal").BidCost.Max, Cbc(path), 0.01);
    }

    [Theory]
    [InlineData(ExportFormat.Mps)]
    [InlineData(ExportFormat.Lp)]
    public void Milp_AwkwardIds_StayValidAndApart(ExportFormat format)
    {
        var study = Renamed("a <= 1: \"ü\"", "a >= 1: 'é'", new string('e', 300));
        string path = Export(study, "nodal", new ExportOptions(format) { Best = true });
        Assert.All(File.ReadLines(path), line => Assert.Matches("^[ -~]{0,255}$", line));
        Assert.Equal(14029.2, Cbc(path), 0.01);
    }

    [Fact]
    public void Nfg_AwkwardIds_NeedNoEscapes()
    {
        string path = Export(Renamed("a \"b\\", "ü", "<U+00FC>"), "nodal", new ExportOptions(ExportFormat.Nfg));
        Assert.EndsWith("""{ "<U+00FC>" "a <U+0022>b<U+005C>" "<U+00FC> #2" }""", File.ReadLines(path).First(), StringComparison.Ordinal);
    }

    // Sarfati and Holmberg (2020), Table 2.
    [Fact]
    public void Nfg_TwoNodeDayAhead_IsThePapersTable()
    {
        Tool.Succeed("export", "two-node", "--design", "pay-as-bid", "--out", folder.PathOf("game.nfg"));
        string[] lines = File.ReadAllLines(folder.PathOf("game.nfg"));
        Assert.Matches("""^NFG 1 R ".*" { "u1" "u2" }$""", lines[0]);
        Assert.Equal(["""{ { "u1=10" "u1=12" "u1=14" }""", """  { "u2=11" "u2=13" } }"""], lines[1..3]);
        Assert.Equal(["-20 80", "0 100", "120 300", "180 200", "180 200", "120 300"], lines[5..]);
    }

    [Fact]
    public void Nfg_Subgame_HoldsTheCertificatesPayoffs()
    {
        var worst = Sample.Named("six-node-wind").Solve("optimal-zonal").Worst.Certificate.Firms;
        string path = folder.PathOf("subgame.txt");
        Tool.Succeed([
            "export", "six-node-wind", "--design", "optimal-zonal", "--format", "nfg", "--out", path, "--scenario", "s2",
            .. worst.SelectMany(firm => (string[])["--after", $"{firm.Key}={firm.Value.Action}"])]);
        string[] lines = File.ReadAllLines(path), firms = ["u1", "u2", "u3"];
        Assert.Equal(6 + 9 * 9 * 9, lines.Length);
        int index = firms.Select((firm, f) =>
            Array.IndexOf(lines[1 + f].Split('"'), worst[firm].RealTime["s2"].Action) / 2 * (int)Math.Pow(9, f)).Sum();
        var expected = firms.Select(firm => worst[firm].RealTime["s2"].Profit);
        Assert.Equal(expected, lines[6 + index].Split(' ').Select(Number), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [InlineData("two-node --design no-loss-zonal --format mps", "no-loss-zonal is not a linear programme")]
    [InlineData("six-node --design atc", "names no format")]
    [InlineData("six-node --design atc --format lp --real-time", "only be written in the format nfg")]
    [InlineData("six-node --design nodal --format nfg --real-time", "has no real-time market")]
    [InlineData("six-node --design atc --format nfg --after u1=x0.9", "needs a day-ahead action of 'u2'")]
    [InlineData("six-node --design atc --format nfg --after u1=0.9", "Did you mean 'x0.9'?")]
    [InlineData("six-node --design atc --format nfg --after u9=x1", "'u9' is no firm")]
    [InlineData("six-node --design atc --format nfg --after u1", "needs FIRM=ACTION")]
    [InlineData("six-node --design atc --format nfg --after u1=x1 --after u1=x1.1", "twice")]
    [InlineData("six-node-wind --design nodal --format nfg --real-time", "needs a scenario")]
    [InlineData("rts24 --design atc --format nfg", "has no pure equilibrium")]
    public void BadRequest_IsExplainedAndLeavesTheOldFile(string arguments, string expected)
    {
        string path = folder.Write("game.txt", "old");
        var run = Tool.Run(["export", .. arguments.Split(' '), "--out", path]);
        Assert.Equal(2, run.Code);
        Assert.Contains(expected, Regex.Replace(run.Error, @"\s+", " "), StringComparison.Ordinal);
        Assert.Equal(["old"], Directory.GetFiles(folder.Path).Select(File.ReadAllText));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Study Renamed(params string[] ids)
    {
        var study = Sample.Named("six-node");
        return study with
        {
            Name = "Two\nlines",
            Designs = [study.Designs[0]],
            Market = study.Market with
            {
                Units = [.. study.Market.Units.Zip(ids, (unit, id) => unit with { Id = id })],
                Firms = [.. ids.Select(id => new Firm(id, [id]))],
            },
        };
    }

    private static double Cbc(string path)
    {
        string cbc = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(place => Path.Combine(place, OperatingSystem.IsWindows() ? "cbc.exe" : "cbc")).FirstOrDefault(File.Exists);
        Assert.SkipWhen(cbc is null, "Install CBC (Debian: coinor-cbc) to run this test.");
        using var process = Process.Start(new ProcessStartInfo(cbc, [path, "sec", "60", "solve"]) { RedirectStandardOutput = true });
        string log = process.StandardOutput.ReadToEnd();
        Assert.Contains("Optimal solution found", log, StringComparison.Ordinal);
        Assert.DoesNotContain("###", log, StringComparison.Ordinal); // how CBC flags a name that it rejects
        return Number(Regex.Match(log, @"Objective value:\s+(\S+)").Groups[1].Value);
    }

    private string Export(Study study, string design, ExportOptions options)
    {
        string path = folder.PathOf($"game.{options.Format.ToString().ToLowerInvariant()}");
        study.Export(design, path, options, TestContext.Current.CancellationToken);
        return path;
    }
}
