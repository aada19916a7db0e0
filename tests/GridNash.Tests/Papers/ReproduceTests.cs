using System.Text;
using GridNash.Cli;
using GridNash.Cli.Commands;
using GridNash.Cli.Output;
using GridNash.Cli.Papers;
using GridNash.Formats;
using GridNash.Tests.Cli;
using GridNash.Tests.Readers;

namespace GridNash.Tests.Papers;

public class ReproduceTests
{
    [Fact]
    public void BundledExamples_LeaveNothingUnexplained()
    {
        var json = Tool.Succeed("reproduce", "--json").Json;

        Assert.Equal((1, 5, 0), ((int)json["format"], json["papers"].AsArray().Count, (int)json["unexplained"]));
        var worst = json["papers"].AsArray().SelectMany(paper => paper["sections"].AsArray())
            .Single(section => (string)section["name"] == "six-node, fbmc (Tables 3 to 5)")["figures"].AsArray()
            .Single(figure => (string)figure["name"] == "cost of the worst equilibrium");
        Assert.Equal(("differs", 14316.9), ((string)worst["verdict"], (double)worst["printed"]));
        Assert.Equal(15552, (double)worst["computed"], 1e-6);
        Assert.Contains(
            $"Of {(int)json["agreeing"] + (int)json["explained"]} comparisons, {json["agreeing"]} agree and {json["explained"]} differ",
            File.ReadAllText(TestFiles.InRepository("docs/papers.md")),
            StringComparison.Ordinal);
    }

    [Fact]
    public void ChangedExample_FailsTheCheck()
    {
        var changed = StudyFile.Parse(Examples.Text("six-node").With("limit: 70", "limit: 75")).Study;
        var command = new ReproduceCommand { Example = name => name == "six-node" ? changed : Sample.Named(name) };
        using MemoryStream output = new(), error = new();

        var code = command.Run(new Invocation(command.Parse([]), new Terminal(output, error), CancellationToken.None));

        // Both a figure that agreed and one with a reason are caught.
        string text = Encoding.UTF8.GetString(output.ToArray());
        Assert.Equal(ExitCode.CheckFailed, code);
        Assert.Matches(@"overload MW +103\.50 +98\.54 +UNEXPLAINED\n", text);
        Assert.Contains("UNEXPLAINED: should be 15,552.00", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(100.4, null, "Agrees")]
    [InlineData(100.6, null, "Unexplained")]
    [InlineData(null, null, "Unexplained")]
    [InlineData(120.004, 120.0, "Differs")]
    [InlineData(120.1, 120.0, "Unexplained")]
    [InlineData(100.0, 120.0, "Unexplained")]
    [InlineData(null, 120.0, "Unexplained")]
    public void Reason_ExcusesOnlyTheValueThatItExplains(double? computed, double? expected, string verdict) =>
        Assert.Equal(verdict, (new PrintedFigure("cost", 100, computed, 0.5) { Expected = expected }).Verdict.ToString());

    [Fact]
    public void Replay_ShowsTheGainFromBidsThatAreNoEquilibrium()
    {
        var examples = new PaperExamples(Sample.Named, new(), CancellationToken.None);
        var study = examples.Example("six-node");

        var certificate = examples.Replay(study, "nodal", [16.5, 14.9, 16]).Certificate;

        // At cost, u1 sets its price and earns nothing on 138.4 MW; a tenth more earns 1.65 on each.
        Assert.Equal(228.36, certificate.Firms["u1"].Deviations[0].Profit, 1e-6);
        Assert.True(certificate.Regret >= 228.36);
        Assert.Null(examples.Replay(study, "nodal", [17, 14.9, 16]));
    }

    [Fact]
    public void RightsPayoff_GivesAllButThreeOfThePrintedProfits()
    {
        var profits = AhmadianFarajifijani.Sections().Take(5).SelectMany(section => section.Figures).ToLookup(figure => figure.Verdict);

        Assert.Equal(51, profits[Agreement.Agrees].Count());
        Assert.Equal([694.46, 81.674, .08142], profits[Agreement.Differs].Select(figure => figure.Printed));
        Assert.Empty(profits[Agreement.Unexplained]);
    }
}
