using System.Text;
using System.Text.RegularExpressions;
using GridNash.Formats.Read.Input;
using nietras.SeparatedValues;

namespace GridNash.Formats.Read.Tables;

/// <summary>Reads delimited text, finding its separator and its decimal mark.</summary>
internal static partial class CsvSheet
{
    private static readonly char[] Separators = ['\t', ';', ',', '|'];

    public static Sheet Read(
        string path, Func<string, bool> isColumn, Warnings warnings, NumberNotation? notation = null, Encoding? encoding = null) =>
        Read(path, isColumn, warnings, notation, encoding, exported: false);

    /// <summary>Reads a program's output, whose first row is its header and whose other rows are all data.</summary>
    public static Sheet ReadExport(string path, Func<string, bool> isColumn, Warnings warnings) =>
        Read(path, isColumn, warnings, null, null, exported: true);

    private static Sheet Read(
        string path, Func<string, bool> isColumn, Warnings warnings, NumberNotation? notation, Encoding? encoding, bool exported)
    {
        string text = TextFile.Read(path, InputLimits.FileBytes, warnings, encoding);
        char separator = FindSeparator(text, isColumn, exported);

        // Plain CSV cannot have a comma in a number, and needs no pass to find its decimal mark.
        bool plain = separator == ',' && (!text.Contains('"', StringComparison.Ordinal) || (exported && !QuotedNumber().IsMatch(text)));
        var style = new SheetStyle(separator, notation ?? (plain ? NumberNotation.Point : null), exported);
        return new Sheet(path, Rows(text, separator, path), style, isColumn, warnings);
    }

    // The separator that reveals the most known headings, or failing that the one on the most lines.
    private static char FindSeparator(string text, Func<string, bool> isColumn, bool exported)
    {
        List<string> lines = [];
        using var reader = new StringReader(text);
        while (lines.Count < Sheet.HeaderDepth && reader.ReadLine() is { } line)
        {
            if (!string.IsNullOrWhiteSpace(line))
                lines.Add(line);
        }

        int Headings(string line, char separator) =>
            Sheet.Score(Array.ConvertAll(line.Split(separator, InputLimits.TableColumns), Unquote), isColumn);
        if (exported && lines is [var header, ..] && Separators.Any(separator => Headings(header, separator) > 0))
            lines = [header];
        int Lines(char separator) => lines.Count(line => line.Contains(separator, StringComparison.Ordinal));
        var (best, most) = (',', -1);
        foreach (char separator in Separators.OrderByDescending(separator => 2 * Lines(separator) + (separator == ',' ? 1 : 0)))
        {
            // A line has no more headings than cells, so a good header spares the rows of a wide table.
            foreach (string line in lines)
            {
                if (line.AsSpan().Count(separator) >= most && Headings(line, separator) is var known && known > most)
                    (best, most) = (separator, known);
            }
        }

        return best;
    }

    private static IEnumerable<SheetRow> Rows(string text, char separator, string path)
    {
        using var reader = Open(text, separator, path);
        long cells = 0;
        EmptyRow? empty = null;
        for (int line = 1; Next(reader, separator, path, ref line) is { } row;)
        {
            cells += row.Cells.Length;
            if (row.Line > InputLimits.TableRows || cells > InputLimits.Cells)
            {
                throw new Location(path).Error(
                    $"The table is past the limit of {InputLimits.TableRows:N0} rows or {InputLimits.Cells:N0} cells. Split it.");
            }

            if (Array.TrueForAll(row.Cells, cell => cell.Length == 0))
            {
                empty = empty is { HasCells: true } || (empty is not null && row.Cells.Length <= 1)
                    ? empty : new(row.Line, row.Cells.Length > 1);
                continue;
            }

            yield return empty is null ? row : row with { EmptyAbove = empty };
            empty = null;
        }
    }

    private static SepReader Open(string text, char separator, string path) => Guarded(
        path, () => new Sep(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).FromText(text));

    private static SheetRow? Next(SepReader reader, char separator, string path, ref int line)
    {
        if (!Guarded(path, reader.MoveNext))
            return null;
        var row = reader.Current;
        var where = new Location(path, line);

        // Without a header, Sep gives its first two rows the same line number.
        line += 1 + row.Span.Count('\n');
        if (row.ColCount > InputLimits.TableColumns)
            throw where.Error($"The row is past the limit of {InputLimits.TableColumns:N0} columns. Check the file's line endings.");
        var (cells, hasQuotes) = (new string[row.ColCount], row.Span.Contains('"'));
        for (int column = 0; column < cells.Length; column++)
        {
            var raw = row[column].Span.Trim();
            if (!hasQuotes)
            {
                cells[column] = TextFile.Trim(raw.ToString());
                continue;
            }

            // A lone quote swallows the separators and lines after it.
            if (raw.Contains('"') && raw.ContainsAny(separator, '\n') && raw is not ['"', .., '"'] || raw.Count('"') % 2 == 1)
                throw where.Error("A quote is not closed, or stands inside a value. Put quotes round the value, and double any within it.");
            cells[column] = Unquote(raw.ToString());
        }

        return new SheetRow(where.Line, cells);
    }

    private static string Unquote(string cell) =>
        TextFile.Trim(cell) is var text && text is ['"', .. var inner, '"']
            ? TextFile.Trim(inner.Replace("\"\"", "\"", StringComparison.Ordinal))
            : text;

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new Location(path).Error("A row is longer than the limit of 16 million characters. Look for a quote that is not closed.");
        }
    }

    [GeneratedRegex("\"[-+]?[0-9][0-9.]*,[0-9.,]+\"")]
    private static partial Regex QuotedNumber();
}
