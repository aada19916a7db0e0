using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>A table that a study names by its path, or by a mapping that also says how to read it.</summary>
internal sealed class TableFile
{
    public static readonly string[] Keys = ["file", "sheet", "decimal", "encoding", "columns", "ignore"];

    private readonly InputValue table;
    private readonly Warnings warnings;
    private readonly Mapping? options;
    private readonly Dictionary<string, InputValue> renamed = [];
    private readonly HashSet<string> ignored;

    /// <summary>Opens the file and finds its header.</summary>
    /// <param name="table">The study's entry.</param>
    /// <param name="isColumn">Whether a heading is one that the reader knows.</param>
    /// <param name="context">The study being read.</param>
    public TableFile(InputValue table, Func<string, bool> isColumn, ReadContext context)
    {
        (this.table, warnings, options) = (table, context.Warnings, table.Members is null ? null : table.Fields(Keys));
        ignored = [.. options?["ignore"]?.List().Select(heading => Mapping.KeyOf(heading.Text())) ?? []];
        foreach (var column in options?["columns"]?.Named() ?? [])
        {
            if (!renamed.TryAdd(Mapping.KeyOf(column.Text()), column))
                throw column.Error($"The column {Location.Quote(column.Text())} is named twice. Use it once.");
        }

        Sheet = Open(context, heading => renamed.ContainsKey(Mapping.KeyOf(heading)) || ignored.Contains(Mapping.KeyOf(heading))
            || isColumn(heading));
        string[] headings = Sheet.Header.Cells;
        if (renamed.Values.ExceptBy(headings.Select(Mapping.KeyOf), column => Mapping.KeyOf(column.Text())).FirstOrDefault() is { } absent)
            throw absent.Error($"{Sheet.File} has no column {Location.Quote(absent.Text())}. {Spelling.Suggest(absent.Text(), headings)}");
    }

    public Sheet Sheet { get; private set; }

    /// <summary>The columns that are not ignored, each under the name that the study gives it, or else its own.</summary>
    public IEnumerable<(int Index, string Heading)> Columns => Sheet.Header.Cells.Index()
        .Where(column => !ignored.Contains(Mapping.KeyOf(column.Item)))
        .Select(column => (column.Index, renamed.GetValueOrDefault(Mapping.KeyOf(column.Item))?.Name ?? column.Item));

    /// <summary>The conversion for a column that is read under a key. One that the study renames keeps the unit of its heading.</summary>
    public UnitConversion UnitOf(int column, ColumnHeading heading, string key)
    {
        string written = Sheet.Header.Cells[column];
        if (heading.Unit.Length == 0 && renamed.ContainsKey(Mapping.KeyOf(written)))
            heading = new ColumnHeading(written, ColumnHeading.UnitIn(written));
        return MeasuringUnits.For(key, heading, Sheet.Where(Sheet.Header), warnings);
    }

    /// <summary>Gives each element a column of its own, if the table holds series in long form.</summary>
    public bool TryWiden()
    {
        var wide = LongForm.Widen(Sheet, [.. Columns]);
        Sheet = wide ?? Sheet;
        return wide is not null;
    }

    public InputException HeaderError(string message) => Sheet.Where(Sheet.Header).Error(message);

    private Sheet Open(ReadContext context, Func<string, bool> isColumn)
    {
        var file = options?.Required("file") ?? table;
        string path = context.PathOf(file);
        string? mark = options?["decimal"]?.OneOf("point", "comma");
        var notation = mark is null ? null : mark == "point" ? NumberNotation.Point : NumberNotation.Comma;
        if (!InputPath.IsFile(path))
            throw file.Error($"'{path}' is a folder. Name a CSV file or an Excel workbook.");
        if (Path.GetExtension(path).Equals(".zip", StringComparison.OrdinalIgnoreCase))
            throw file.Error(
                $"'{path}' is an archive. Name a file in it, such as '{file.Text()}/{InputPath.FilesBelow(path).FirstOrDefault()}'.");
        if (Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLSM" or ".XLSB" or ".XLS" or ".ODS")
            return OpenWorkbook(path, notation, isColumn);
        if (options?["sheet"] is { } sheet)
            throw sheet.Error($"'{path}' is not a workbook, so it has no sheets. Remove 'sheet'.");
        var encoding = options?["encoding"] is { } name
            ? TextFile.EncodingNamed(name.Text())
                ?? throw name.Error($"There is no encoding {Location.Quote(name.Text())}. Use a name such as windows-1250.")
            : null;
        return CsvSheet.Read(path, isColumn, warnings, notation, encoding);
    }

    private Sheet OpenWorkbook(string path, NumberNotation? notation, Func<string, bool> isColumn)
    {
        var named = options?["sheet"];
        var sheets = Workbook.Read(path, named?.Text() ?? table.Name);
        if (named is not null && !sheets.Exists(sheet => Mapping.KeyOf(sheet.Name) == Mapping.KeyOf(named.Text())))
        {
            throw named.Error(
                $"{path} has no sheet {Location.Quote(named.Text())} with values. "
                + $"{Spelling.Suggest(named.Text(), sheets.Select(sheet => sheet.Name))}");
        }

        var fitting = sheets.Count == 1
            ? sheets
            : sheets.FindAll(sheet => sheet.Rows.Take(Sheet.HeaderDepth).Any(row => Sheet.Score(row.Cells, isColumn) > 1));
        if (fitting is not [var (name, rows)])
        {
            throw table.Error(
                $"Say which sheet of {path} holds {table.Name}, with {{file: ..., sheet: ...}}. "
                + $"{Spelling.Suggest(table.Name, sheets.Select(sheet => sheet.Name))}");
        }

        return new Sheet($"{path}[{name}]", rows, new SheetStyle('\t', notation), isColumn, warnings);
    }
}
