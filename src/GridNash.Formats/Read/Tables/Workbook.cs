using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>Reads the sheets of an Excel workbook: the values that it last saved, never its formulas or macros.</summary>
internal static class Workbook
{
    /// <summary>The rows of each sheet that has any, or only of the sheet called <paramref name="preferred"/> if there is one.</summary>
    public static List<(string Name, List<SheetRow> Rows)> Read(string path, string? preferred)
    {
        byte[] bytes = TextFile.ReadBytes(path, InputLimits.FileBytes);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var zip = bytes is [(byte)'P', (byte)'K', ..] ? new ZipArchive(new MemoryStream(bytes)) : null;
            if (zip?.Entries.Sum(entry => (double)entry.Length) > InputLimits.WorkbookExpandedBytes)
            {
                throw new Location(path).Error(
                    $"The workbook expands past the limit of {InputLimits.WorkbookExpandedBytes >> 20} MB. Save the sheet as CSV.");
            }

            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            return Sheets(reader, zip, path, preferred);
        }
        catch (Exception error) when (error is not InputException)
        {
            // A damaged workbook can fail anywhere in the zip, XML and Excel layers, each with exceptions of its own.
            throw new Location(path).Error(
                $"This is not a workbook that can be read ({error.Message.TrimEnd('.')}). Save it again as .xlsx or CSV.");
        }
    }

    private static List<(string, List<SheetRow>)> Sheets(IExcelDataReader reader, ZipArchive? zip, string path, string? preferred)
    {
        List<string> names = [];
        do
            names.Add(reader.Name);
        while (reader.NextResult());
        string? chosen = names.Find(name => preferred is not null && Mapping.KeyOf(name) == Mapping.KeyOf(preferred));

        reader.Reset();
        List<(string, List<SheetRow>)> sheets = [];
        long cells = 0;
        foreach (string name in names)
        {
            if (chosen is null || name == chosen)
            {
                cells += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
                if (cells > InputLimits.Cells)
                {
                    throw new Location($"{path}[{name}]").Error(
                        $"The sheet is past the limit of {InputLimits.Cells:N0} cells. Delete unused rows and columns.");
                }

                if (Rows(reader, zip is null ? [] : BrokenCells.Find(zip, name)) is { Count: > 0 } rows)
                    sheets.Add((name, rows));
            }

            reader.NextResult();
        }

        return sheets;
    }

    private static List<SheetRow> Rows(IExcelDataReader reader, Dictionary<(int Row, int Column), string> broken)
    {
        // A cell merged down a column, such as one zone beside several nodes, belongs to each of its rows.
        var merged = (reader.MergeCells ?? []).Where(range => range.FromColumn < reader.FieldCount).ToLookup(range => range.FromRow);
        var mergedUntil = new int[reader.FieldCount];
        List<SheetRow> rows = [];
        for (int index = 0; reader.Read(); index++)
        {
            var row = new SheetRow(index + 1, new string[reader.FieldCount], new bool[reader.FieldCount]);
            for (int column = 0; column < row.Cells.Length; column++)
            {
                string? fault = broken.GetValueOrDefault((index, column));
                (row.Cells[column], row.Numeric![column]) = (fault ?? TextOf(reader, column), reader.GetValue(column) is double or int);
            }

            foreach (var range in merged[index])
                mergedUntil[range.FromColumn] = row.Cells[range.FromColumn].Length > 0 ? range.ToRow : 0;
            if (row.Filled == 0)
                continue;
            for (int column = 0; column < row.Cells.Length && rows.Count > 0; column++)
            {
                if (index <= mergedUntil[column] && row.Cells[column].Length == 0)
                    (row.Cells[column], row.Numeric![column]) = (rows[^1].Cells[column], rows[^1].Numeric![column]);
            }

            rows.Add(rows.Count > 0 && rows[^1].Line < index ? row with { EmptyAbove = new(rows[^1].Line + 1, HasCells: true) } : row);
        }

        return rows;
    }

    private static string TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        double share when reader.GetNumberFormatString(column)?.EndsWith('%') == true && Math.Abs(share) < 1e9 =>
            $"{(decimal)share * 100:G29}%",
        var value => TextFile.Trim(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };
}
