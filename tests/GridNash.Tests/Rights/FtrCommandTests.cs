using System.Text.Json.Nodes;
using ClosedXML.Excel;
using GridNash.Formats;
using GridNash.Games;
using GridNash.Studies;
using GridNash.Tests.Cli;
using GridNash.Tests.Readers;

namespace GridNash.Tests.Rights;

public class FtrCommandTests
{
    private static readonly string Grid = Examples.Text("five-bus-rights").Split("rights:\n")[0];

    [Fact]
    public void Json_AgreesWithAnIndependentSolver()
    {
        var expected = JsonNode.Parse(File.ReadAllText(TestFiles.InRepository("tests/GridNash.Tests/Expected/five-bus-rights.json")));
        Agree(expected, Tool.Succeed("ftr", "five-bus-rights", "--json").Json);

        static void Agree(JsonNode expected, JsonNode actual)
        {
            if (expected is JsonObject parts)
                Assert.All(parts, part => Agree(part.Value, actual[part.Key]));
            else
                Assert.Equal((double)expected, (double)actual, 6e-5);
        }
    }

    [Fact]
    public void Text_NamesTheCartelAndShowsTheChosenPath()
    {
        string prose = Tool.Succeed("ftr", "five-bus-rights", "--path", "K6").Prose;

        Assert.Contains("raises 727.6.", prose, StringComparison.Ordinal);
        Assert.Contains("it is a cartel outcome, not an equilibrium", prose, StringComparison.Ordinal);
        Assert.Contains("Path k6, n4 to n5", prose, StringComparison.Ordinal);
        Assert.DoesNotContain("k4", prose, StringComparison.Ordinal);
    }

    [Fact]
    public void BidsFromATable_GiveFilesInWhichNamesStayText()
    {
        using var folder = new ScratchFolder();
        folder.Write(
            "bids.csv", "id;source;sink;type;price;max_mw;holder\n<b>a</b>;n1;n3;Obligation;15,5;60;=1+1\nd;n3;n1;option;1;10;U1\n");
        string study = folder.Write("study.yaml", Grid + "rights: {auction: bids.csv, paths: [k4], players: [u1, u2]}");

        Tool.Succeed("ftr", study, "--out", folder.PathOf("out"), "--html", folder.PathOf("page.html"));

        var result = ResultJson.Read<RightsResult>(folder.PathOf("out/result.json"));
        FiveBus.Near([48.5088, 15.5], [result.Auction.Bids["<b>a</b>"].AwardMw, result.Auction.Bids["<b>a</b>"].Price]);
        Assert.Equal(["=1+1", "u1"], result.Settlements["truthful"].Holders.Keys);
        Assert.Equal(["u1", "u2"], result.Paths["k4"].Players.Keys);
        Assert.StartsWith("truthful,'=1+1,", File.ReadAllLines(folder.PathOf("out/holders.csv"))[1], StringComparison.Ordinal);
        Assert.Contains("\nk4,nash-1,u2,", File.ReadAllText(folder.PathOf("out/path_bids.csv")), StringComparison.Ordinal);
        string page = File.ReadAllText(folder.PathOf("page.html"));
        Assert.Contains("&lt;b&gt;a&lt;/b&gt;", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>a", page, StringComparison.Ordinal);
    }

    [Fact]
    public void BidsFromExcel_EqualTheListedOnes()
    {
        using var folder = new ScratchFolder();
        using var book = new XLWorkbook();
        var listed = FiveBus.Study.Rights.Auction;
        var rows = listed.Select(bid => new object[] { bid.Id, bid.Source, bid.Sink, $"{bid.Type}", bid.Price, bid.MaxMw });
        book.AddWorksheet("Bids").Cell("A1").InsertData(rows.Prepend(["Id", "Source", "Sink", "Type", "Price", "Max MW"]));
        book.SaveAs(folder.PathOf("bids.xlsx"));

        Assert.Equal(listed, StudyFile.Load(folder.Write("study.yaml", Grid + "rights: {auction: bids.xlsx}")).Study.Rights.Auction);
    }

    [Theory]
    [InlineData("load_deviation: 10", "load_deviation is 10, but must be a share from 0 to 1")]
    [InlineData("reserve_price: -1", "reserve_price is -1, but must be 0 or more")]
    [InlineData("bid_levels: 1", "bid_levels is 1, but must be 2 or more")]
    [InlineData("paths: [k11]", "There is no line 'k11'. Did you mean 'k1'?")]
    [InlineData("paths: [k1, k1]", "lists line 'k1' twice")]
    [InlineData("paths: [k1], path_mw: {k2: 5}", "there is no path 'k2'")]
    [InlineData("outages: all", "which has no bids")]
    [InlineData("auction: [{id: a, source: n1, sink: n1, price: 1, max_mw: 1}]", "source and sink are both 'n1'")]
    [InlineData("auction: [{id: a, source: n1, sink: n2, price: 1, max_mw: -1}]", "max_mw is -1, but must be 0 or more")]
    [InlineData("auction: [{id: a, source: n1, sink: n2, price: 1}]", "'max_mw' is missing")]
    [InlineData("auction: [{id: a, source: n1, sink: n2, price: 1, max_mw: 1, type: opton}]", "Did you mean 'option'?")]
    public void BadRights_AreRefusedAtTheirLine(string rights, string message)
    {
        string refusal = Reading.Refusal(() => StudyFile.Parse($"{Grid}rights: {{{rights}}}"));

        Assert.StartsWith($"study.yaml:{Grid.Count(letter => letter == '\n') + 1}:", refusal, StringComparison.Ordinal);
        Assert.Contains(message, refusal, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--design", "atc", "does not pay nodal prices")]
    [InlineData("--design", "discriminatory", "does not pay nodal prices")]
    [InlineData("--design", "nodal", "no awards to settle")]
    [InlineData("--path", "k11", "--path: There is no line 'k11'")]
    public void BadFlags_AreRefused(string flag, string value, string message)
    {
        var run = Tool.Run("ftr", "six-node", flag, value);

        Assert.Equal(2, run.Code);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void BidAcrossIslands_IsRefused()
    {
        var study = Sample.Parse("""
            network: {nodes: [{id: a}, {id: b, demand: 5}], links: [{id: dc, from: a, to: b, min_mw: 0, max_mw: 9}]}
            units: [{id: u, node: a, cost: 1}]
            rights: {auction: [{id: x, source: a, sink: b, price: 1, max_mw: 1}]}
            """);
        Assert.Equal("rights/auction/x", Assert.Throws<InputException>(() => study.SolveRights()).Place);
    }

    [Fact]
    public void Cancellation_EndsTheRun() =>
        Assert.Throws<OperationCanceledException>(() => FiveBus.Study.SolveRights(cancellation: new CancellationToken(canceled: true)));

    [Theory]
    [InlineData("ieee118-rights", true, 186)]
    [InlineData("goc2000-rights", false, 3)]
    public void PublicGrid_IsSolvedWithProgress(string name, bool strategic, int paths)
    {
        var tasks = new Tasks();

        var result = Sample.Named(name).SolveRights(strategic ? "nodal" : null, new SolveOptions { Progress = tasks, Starts = 4 });

        Assert.Equal(paths, result.Paths.Count);
        Assert.All(result.Paths.Values, path => Assert.Equal(path.FlowMw, path.Players.Values.Sum(player => player.ShareMw), 1e-6));
        Assert.Contains(result.Paths.Values, path => path.Nash is { Complete: false, Outcomes: [{ Regret: 0 }, ..] });
        Assert.NotEmpty(result.Auction.Binding);
        Assert.Equal(strategic, result.Settlements.ContainsKey("worst"));
        Assert.All(result.Settlements.Values, settlement => Assert.True(settlement.Covered));
        Assert.Contains("rights: Dispatching each change of load", tasks.Seen);
    }

    private sealed class Tasks : IProgress<WorkProgress>
    {
        public System.Collections.Concurrent.ConcurrentBag<string> Seen { get; } = [];

        public void Report(WorkProgress value) => Seen.Add(value.Task);
    }
}
