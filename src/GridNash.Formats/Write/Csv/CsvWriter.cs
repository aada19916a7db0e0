using System.Buffers;
using GridNash.Formats.Documents;

namespace GridNash.Formats.Write.Csv;

/// <summary>RFC 4180 files with unrounded numbers, and text that a spreadsheet cannot take for a formula.</summary>
internal static class CsvWriter
{
    // Semicolons and tabs too, since many spreadsheets split at them.
    private static readonly SearchValues<char> Quoted = SearchValues.Create(",\";\t\r\n");

    /// <summary>Writes each table whole, as <c>TITLE.csv</c>.</summary>
    public static void Save(string folder, IEnumerable<Table> tables)
    {
        foreach (var table in tables)
            AtomicFile.WriteText(Path.Combine(folder, FileName(table)), writer => Write(writer, table));
    }

    public static string FileName(Table table) => table.Title + ".csv";

    public static void Write(TextWriter writer, Table table)
    {
        WriteRow(writer, table.Columns.Select(column => Text(column.Header)));
        for (int row = 0; row < table.RowCount; row++)
            WriteRow(writer, table.Columns.Select(column => Cell(column, row)));
    }

    /// <summary>Writes cells that came from <see cref="Text"/> and <see cref="Number"/>.</summary>
    public static void WriteRow(TextWriter writer, IEnumerable<string> cells)
    {
        writer.Write(string.Join(',', cells));
        writer.Write('\n');
    }

    public static string Number(double? value) => value is { } number ? Numbers.Unrounded(number) : "";

    public static string Text(string? text)
    {
        text ??= "";
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            || text is ['\t' or '\r' or '\n', ..])
        {
            text = "'" + text;
        }

        return text.AsSpan().IndexOfAny(Quoted) < 0 ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private static string Cell(Column column, int row) =>
        column is NumberColumn numbers ? Number(numbers.Cell(row)) : Text(((TextColumn)column).Cell(row));
}
