using GridNash.Formats.Documents;

namespace GridNash.Tests.Cli;

public class ComparisonTests
{
    [Fact]
    public void CostsAndAssumptions_ComeBeforeTheMethod()
    {
        string prose = Tool.Succeed("compare", "six-node").Prose;

        int[] places = Array.ConvertAll(
            [
                "Production cost per hour", "What consumers pay in all", "decides the order by production cost of atc against fbmc,",
                "atc costs up to 1,637.8 more than nodal pricing, against 288.0 more if everyone bids cost", "plays the inc-dec game",
                "Method: exact", "bid profiles",
            ],
            (string part) => prose.IndexOf(part, StringComparison.Ordinal));
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
    }

    [Fact]
    public void RangesApart_LeaveTheOrderSure() =>
        Assert.Contains("no choice reverses the order", Tool.Succeed("compare", "six-node", "--design", "nodal", "--design", "atc").Prose);

    [Fact]
    public void LongPage_OpensWithContents_ThatAllLeadSomewhere()
    {
        using var folder = new ScratchFolder();
        Tool.Succeed("compare", "six-node", "--html", folder.PathOf("page.html"));
        string page = File.ReadAllText(folder.PathOf("page.html"));

        string[] targets = [.. page.Split("href=\"#")[1..].Select(rest => rest[..rest.IndexOf('"')])];
        Assert.True(
            targets.Length > 5 && page.IndexOf("<nav", StringComparison.Ordinal) < page.IndexOf("<table", StringComparison.Ordinal));
        Assert.All(targets, target => Assert.Contains($" id=\"{target}\">", page));
    }

    [Fact]
    public void EndsOfARange_ShareTheirDecimals() => Assert.Equal(
        ["99,999", "100,001", "2.5"],
        Table.Of("", [0]).Number("a", _ => 99_999.4).Number("b", _ => 100_001).Number("c", _ => 2.5).View(1)
            .Columns.Select(c => c.Cells[0]));
}
