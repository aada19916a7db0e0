using GridNash.Formats.Documents;
using GridNash.Formats.Write.Csv;
using GridNash.Tests.Cli;
using nietras.SeparatedValues;

namespace GridNash.Tests.Results;

public class CsvTests
{
    [Theory]
    [InlineData("n1", "n1")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("  @SUM(A1)", "'  @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("+a", "'+a")]
    [InlineData("\tx", "\"'\tx\"")]
    [InlineData("a,\"b\"\nc", "\"a,\"\"b\"\"\nc\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    public void Text_CannotBecomeAFormulaOrAnotherCell(string text, string cell) => Assert.Equal(cell, CsvWriter.Text(text));

    [Fact]
    public void Numbers_AreUnroundedAndNeverQuoted()
    {
        using var text = new StringWriter();

        var table = Table.Of("t", new double?[] { -0.1 - 0.2, -0.0, null });
        CsvWriter.Write(text, table.Number("=x", x => x).Flag("some", x => x is not null));

        Assert.Equal("'=x,some\n-0.30000000000000004,true\n0,true\n,false\n", text.ToString());
    }

    [Theory]
    [InlineData("compare")]
    [InlineData("clear")]
    public void Out_NamesThatLookLikeFormulas_AreTextInEveryFile(string command)
    {
        using var folder = new ScratchFolder();
        Tool.Succeed(command, folder.Write("s.yaml", SampleStudies.Named("=A1,\"")), "--out", folder.Path);

        List<string> cells = [];
        foreach (string file in Directory.GetFiles(folder.Path, "*.csv"))
        {
            using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(file);
            foreach (var row in reader)
                cells.AddRange(row[..].ToStringsArray());
        }

        Assert.Contains("'=A1,\"u1", cells);
        Assert.DoesNotContain(cells, cell => cell.StartsWith('='));
    }

    [Theory]
    [InlineData("compare")]
    [InlineData("clear")]
    public void Out_EveryFileAndColumn_IsInTheManual(string command)
    {
        using var folder = new ScratchFolder();
        Tool.Succeed(command, "two-node", "--out", folder.Path);
        string manual = File.ReadAllText(TestFiles.InRepository("docs/results.md"));

        var names = Directory.GetFiles(folder.Path, "*.csv")
            .SelectMany(file => File.ReadLines(file).First().Split(',').Append(Path.GetFileName(file)));

        Assert.All(names, name => Assert.Contains($"`{name}`", manual));
    }
}
