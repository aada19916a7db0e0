using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>Named tables that a program wrote together: each has its header in the first row, and only data below.</summary>
/// <param name="path">What holds them.</param>
internal abstract class TableSet(string path)
{
    public string Path => path;

    public abstract IReadOnlyCollection<string> Names { get; }

    /// <summary>What messages call a table.</summary>
    public virtual string FileOf(string table) => $"{path}[{table}]";

    /// <summary>Null if there is no such table.</summary>
    public abstract Sheet? Open(string table, Func<string, bool> isColumn, Warnings warnings);
}

/// <summary>The CSV files of a folder, on disk or in an archive.</summary>
internal sealed class CsvFolder(string path) : TableSet(path)
{
    public override IReadOnlyCollection<string> Names { get; } = [.. InputPath.FilesBelow(path)
        .Where(file => file.EndsWith(".csv", StringComparison.Ordinal) && !file.Contains('/', StringComparison.Ordinal))
        .Select(file => file[..^".csv".Length])];

    /// <summary>The folder that has a table: this one, or the only one within an archive. Null if there is none.</summary>
    public static CsvFolder? Holding(string path, string table) => InputPath.FilesBelow(path)
        .Where(file => $"/{file}".EndsWith($"/{table}.csv", StringComparison.Ordinal)).OrderBy(file => file.Length).ToList() switch
    {
        [var top, ..] when top == $"{table}.csv" => new CsvFolder(path),
        [var only] => new CsvFolder(System.IO.Path.Combine(path, only[..only.LastIndexOf('/')])),
        _ => null,
    };

    public override string FileOf(string table) => System.IO.Path.Combine(Path, $"{table}.csv");

    public override Sheet? Open(string table, Func<string, bool> isColumn, Warnings warnings) =>
        Names.Contains(table) ? CsvSheet.ReadExport(FileOf(table), isColumn, warnings) : null;
}

/// <summary>The sheets of a workbook.</summary>
internal sealed class WorkbookTables(string path) : TableSet(path)
{
    private readonly Dictionary<string, List<SheetRow>> sheets = Workbook.Read(path, null).DistinctBy(sheet => sheet.Name).ToDictionary();

    public override IReadOnlyCollection<string> Names => sheets.Keys;

    public override Sheet? Open(string table, Func<string, bool> isColumn, Warnings warnings) => sheets.TryGetValue(table, out var rows)
        ? new Sheet(FileOf(table), rows, new SheetStyle('\t', null, Exported: true), isColumn, warnings)
        : null;
}
