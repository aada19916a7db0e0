using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using GridNash.Formats;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

public class TableTests
{
    private static readonly string Clean = Dump(StudyFile.Parse(
        TwoNodes + "units: [{id: Süd, node: n1, capacity: 1200, cost: 10.5}, {id: u2, node: n2, cost: 1.125}]").Study.Market.Units);

    [Theory]
    [InlineData("id,node,capacity,cost\nSüd,n1,1200,10.5\nu2,n2,,1.125")]
    [InlineData("id;node;capacity;cost\r\nSüd;n1;1.200;10,5\r\nu2;n2;;1,125\r\n")]
    [InlineData("id\tnode\tcapacity\tcost\nSüd\tn1\t1 200\t10,5\nu2\tn2\tinf\t1,125")]
    [InlineData("sep=;\nUnits, as of May, 2024\n\nid;node;capacity;cost;;\nSüd;n1;1200;10.5;;\n;;;;;\nu2;n2;;1.125;;")]
    [InlineData(" Name , Bus ,\"Capacity (MW)\", COST [€/MWh]\n \"Süd\" , N1 ,\"1,200\", 10.5\n\nu2,n2, ,1.125\n\nSource: our own")]
    [InlineData(",cost,id,node,capacity_mw,remark\n0,10.5,Süd,n1,1.2E3,\"old, \"\"big\"\"\nplant\"\n1,1.125,u2,n2,,")]
    public void Csv_AsPeopleSaveIt(string csv) => Assert.Equal(Clean, Dump(Read(csv).Study.Market.Units));

    [Theory]
    [InlineData(1200, "units.csv")]
    [InlineData(1252, "units.csv")]
    [InlineData(850, "{file: units.csv, encoding: ibm850}")]
    public void Csv_OtherEncoding(int codePage, string table)
    {
        using var folder = new ScratchFolder();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllText(folder.PathOf("units.csv"), "id,node,capacity,cost\nSüd,n1,1200,10.5\nu2,n2,,1.125", encoding);
        Assert.Equal(Clean, Dump(StudyFile.Parse($"{TwoNodes}units: {table}", folder: folder.Path).Study.Market.Units));
    }

    [Theory]
    [InlineData("decimal: point", 1.2)]
    [InlineData("decimal: comma", 1200)]
    public void Csv_StatedDecimalMark(string option, double cost) =>
        Assert.Equal(
            cost, Read("id;node;price\nu;n1;1.200", $"{{file: units.csv, columns: {{cost: Price}}, {option}}}").Study.Market.Units[0].Cost);

    [Fact]
    public void Csv_ListsAndMappingsInCells()
    {
        var unit = Read("id;node;cost;cost_steps;bid_prices.day_ahead\nu;n1;1,5;10:2,5 20:3;1,5|2").Study.Market.Units[0];
        Assert.Equal([new(10, 2.5), new(20, 3)], unit.CostSteps);
        Assert.Equal([1.5, 2], unit.BidPrices.DayAhead);
    }

    [Fact]
    public void Csv_ScenariosByFarm()
    {
        var market = Load(
            ("s.yaml", TwoNodes + "wind: [{id: w1, node: n1}]\nscenarios: s.csv"),
            ("s.csv", "id,probability (%),w1,demand.n2\nlow,25,10,90\nhigh,75,30,")).Study.Market;
        Assert.Equal(
            [(0.25, 10, 1), (0.75, 30.0, 0)],
            market.Scenarios.Select(s => (s.Probability.Value, s.WindByFarm["w1"], s.DemandByNode.Count)));
    }

    [Theory]
    [InlineData(TwoNodes + "wind: [{id: w1, node: n1}, {id: w2, node: n1}]\nscenarios: t.csv", "id,w1,w2\nx,1,2\ny,3,", "scenarios: y.")]
    [InlineData("format: 1\nnetwork: {nodes: t.csv}", "id,zone\na,north\nb,", "a zone of its own, 'system': b.")]
    [InlineData("format: 1\nnetwork: {nodes: t.csv}", "id,zone,demand\na,,\nb,,", null)]
    [InlineData(TwoNodes + "consumers: t.csv", "id,node,value,capacity\nc,n1,5,", "An empty capacity")]
    public void Csv_EmptyCellThatMattersWarns(string study, string csv, string? warning) =>
        AssertOnlyWarning(warning, Load(("s.yaml", study), ("t.csv", csv)));

    [Fact]
    public void Csv_OtherColumnWarnsAndFormsFirms()
    {
        var file = Read("id,node,cost,Owner\nu1,n1,1,acme\nu2,n2,2,acme", "units.csv\nfirms: {column: owner}");
        Assert.Equal(["u1", "u2"], Assert.Single(file.Study.Market.Firms).Units);
        Assert.EndsWith(": Owner.", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("id;node;cost\nu;n1;1.200", "units.csv:2: '1.200' may mean 1.2 or 1200")]
    [InlineData("id,node,cost\nu,n1,10,5", "units.csv:2: The value '5' stands under no heading")]
    [InlineData("id,node,cost,capcity\nu,n1,1,1", "units.csv:1: Unknown column 'capcity'. Did you mean 'capacity'?")]
    [InlineData("id,node,cost,capacity (kA)\nu,n1,1,1", "is in 'kA'")]
    [InlineData("id,node,cost,Cost\nu,n1,1,1", "Two columns")]
    [InlineData("id,node,cost\n5\" pipe,n1,1\nu,n1,1", "units.csv:2: A quote is not closed")]
    [InlineData("id,node,cost,capacity\n\nu,n1,1,n/a", "units.csv:3: capacity must be a finite number")]
    [InlineData("id,node,cost,capacity\n\"a\nb\",n1,1,1\nu,n1,1,-1", "units.csv:4: Unit 'u': capacity is -1")]
    [InlineData("u,n1,1", "No header was found")]
    [InlineData("\n\n", "The table is empty")]
    public void Csv_Fault(string csv, string cause) => Assert.Contains(cause, Refusal(() => Read(csv)));

    [Theory]
    [InlineData("Units", "book.xlsx")]
    [InlineData("Plants", "book.xlsx")]
    [InlineData("Plants", "{file: book.xlsx, sheet: plants}")]
    public void Workbook_AsPeopleSaveIt(string sheet, string table) =>
        Assert.Equal(Clean, Dump(ReadBook(sheet, table, _ => { }).Study.Market.Units));

    [Fact]
    public void Workbook_MergedCellHoldsForEachRow() =>
        Assert.Equal(
            ["n1", "n1"],
            ReadBook("Units", "book.xlsx", sheet => sheet.Range("C4:C5").Merge()).Study.Market.Units.Select(unit => unit.Node));

    [Fact]
    public void Workbook_ErrorIsNotAnEmptyCell() => Assert.Contains(
        "book.xlsx[Units]:5: capacity must be a finite number, but is '#N/A'",
        Refusal(() => ReadBook("Units", "book.xlsx", sheet => sheet.Cell("D5").Value = XLError.NoValueAvailable)));

    [Fact]
    public void Workbook_FormulaNeverCalculated() =>
        Assert.Contains("no saved value", Refusal(() => ReadBook("Units", "book.xlsx", sheet => sheet.Cell("D5").FormulaA1 = "D4*2")));

    [Fact]
    public void Workbook_UnknownSheet() =>
        Assert.Contains("Did you mean 'Plants'?", Refusal(() => ReadBook("Plants", "{file: book.xlsx, sheet: plant}", _ => { })));

    [Fact]
    public void Workbook_Damaged() =>
        Assert.Contains("not a workbook", Refusal(() => Load(("s.yaml", TwoNodes + "units: book.xlsx"), ("book.xlsx", "PK and no more"))));

    [Fact]
    public void Limit_WorkbookExpansion()
    {
        using var folder = new ScratchFolder();
        using (var zip = ZipFile.Open(folder.PathOf("book.xlsx"), ZipArchiveMode.Create))
        using (var part = zip.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[1 << 20];
            for (int count = 0; count <= 512; count++)
                part.Write(megabyte);
        }

        Assert.Contains("expands past the limit", Refusal(() => StudyFile.Parse(TwoNodes + "units: book.xlsx", folder: folder.Path)));
    }

    private static StudyFile Read(string csv, string table = "units.csv") =>
        Load(("s.yaml", $"{TwoNodes}units: {table}"), ("units.csv", csv));

    private static StudyFile ReadBook(string name, string table, Action<IXLWorksheet> change)
    {
        using var folder = new ScratchFolder();
        using var book = new XLWorkbook();
        book.AddWorksheet("Cover").Cell("A1").Value = "Our data";
        var sheet = book.AddWorksheet(name);
        sheet.Cell("B1").Value = "Power stations";
        sheet.Cell("B3")
            .InsertData(new object[][] { ["ID", "Node ", "Capacity", "Cost"], ["Süd", "n1", 1200, "10,5"], ["u2", "n2", null, 1.125] });
        change(sheet);
        book.SaveAs(folder.PathOf("book.xlsx"));
        return StudyFile.Parse($"{TwoNodes}units: {table}", folder: folder.Path);
    }
}
