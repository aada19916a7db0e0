using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Pomato;

/// <summary>A table of a POMATO data set. Its first column holds the ids, under any heading or none.</summary>
internal sealed class PomatoTable
{
    private static readonly string[] Usual = ["index", "timestep", "node", "node_i", "zone", "zone_i", "plant", "g_max", "lat"];

    private readonly Dictionary<string, int> columns = [];

    private PomatoTable(Sheet sheet)
    {
        Sheet = sheet;
        foreach (var (index, heading) in sheet.Header.Cells.Index())
            columns.TryAdd(heading, index);
        sheet.FindDecimalMark([.. Enumerable.Range(1, sheet.Header.Cells.Length - 1)], []);
    }

    public Sheet Sheet { get; }

    public static PomatoTable? Open(TableSet tables, string name, Warnings warnings) =>
        tables.Open(name, Usual.Contains, warnings) is { } sheet ? new PomatoTable(sheet) : null;

    /// <summary>The first of these headings that the table has, or null.</summary>
    public string? Among(params string[] headings) => Array.Find(headings, columns.ContainsKey);

    /// <summary>The first of these headings that the table has.</summary>
    public string Require(params string[] headings) => Among(headings)
        ?? throw Sheet.Where(Sheet.Header).Error($"The table has no column {string.Join(" or ", headings)}. Add it.");

    public string Id(SheetRow row) => Sheet.Cell(row, 0, "The id").Text();

    /// <summary>The cell under a heading; null if it is empty, NaN or not there.</summary>
    public InputValue? Find(SheetRow row, string heading) =>
        columns.TryGetValue(heading, out int column) && Sheet.Cell(row, column, heading) is { IsEmpty: false } cell && !cell.Is("nan")
            ? cell
            : null;

    /// <summary>The cell under the first of these headings that the table has.</summary>
    public InputValue Cell(SheetRow row, params string[] headings)
    {
        string heading = Require(headings);
        return Sheet.Cell(row, columns[heading], heading);
    }

    /// <summary>Keeps every cell of a row as a fact by which zones and firms can be formed.</summary>
    public void Describe(SheetRow row, ElementAttributes attributes)
    {
        foreach (string heading in columns.Keys.Where(heading => heading is not ("" or "geometry")))
            attributes.Set(heading, Id(row), Find(row, heading)?.Scalar);
    }
}
