using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>A row of a file that is not blank, with its cells trimmed.</summary>
/// <param name="Line">Its line in a CSV file, or its row in a workbook.</param>
/// <param name="Cells">From the first column on.</param>
/// <param name="Numeric">In a workbook, which cells are stored as numbers and so need no decimal mark to be found.</param>
internal sealed record SheetRow(int Line, string[] Cells, bool[]? Numeric = null)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The empty row that stands right above it, if any; of several, the first.</summary>
    public EmptyRow? EmptyAbove { get; init; }

    /// <summary>The line of each cell, if the row was gathered from several.</summary>
    public int[]? Lines { get; init; }
}

/// <summary>A row with nothing in it.</summary>
/// <param name="Line">Its line or row.</param>
/// <param name="HasCells">False for a line of text without even a separator.</param>
internal sealed record EmptyRow(int Line, bool HasCells);

/// <summary>How a file is written, as far as is known before its header is found.</summary>
/// <param name="Separator">Between its cells; a tab for a workbook.</param>
/// <param name="Notation">How it writes numbers, if that is stated or certain.</param>
/// <param name="Exported">Whether a program wrote it, so that it has no notes or totals, whatever its names look like.</param>
internal sealed record SheetStyle(char Separator, NumberNotation? Notation, bool Exported = false);

/// <summary>The header and the rows of a CSV file or of a sheet of a workbook.</summary>
internal sealed class Sheet
{
    /// <summary>How many rows of titles and notes may stand above the header.</summary>
    public const int HeaderDepth = 30;

    private static readonly string[] TotalWords = ["total", "totals", "grand_total", "sum", "summe", "gesamt"];

    private readonly IEnumerable<SheetRow> rows;
    private readonly SheetStyle style;
    private readonly Warnings warnings;
    private NumberNotation notation;

    /// <summary>Takes as the header the first of the rows that name the most known columns, or an export's first row.</summary>
    /// <param name="file">As messages name it.</param>
    /// <param name="rows">Read afresh each time, so that a year of series is never held as text.</param>
    /// <param name="style">How it is written.</param>
    /// <param name="isColumn">Whether a heading is one that the reader knows.</param>
    /// <param name="warnings">Told of rows that are passed over.</param>
    public Sheet(string file, IEnumerable<SheetRow> rows, SheetStyle style, Func<string, bool> isColumn, Warnings warnings)
    {
        (File, this.rows, this.style, this.warnings) = (file, rows, style, warnings);
        notation = style.Notation ?? NumberNotation.UsualWith(style.Separator);
        SheetRow[] top = [.. rows.Take(HeaderDepth)];
        bool IsTitle(SheetRow row) => row.Filled == 1 && row.Cells[0].Length > 0 && Score(row.Cells, isColumn) == 0;
        Header = (style.Exported ? top.MinBy(IsTitle) : BestKnown(top, isColumn))
            ?? throw new Location(file).Error("The table is empty. It needs a header and rows.");
        Known = Score(Header.Cells, isColumn);
        if (top.FirstOrDefault(row => row.Line < Header.Line && row.Filled >= Math.Max(2, Header.Filled)) is { } above)
            warnings.Add(Where(above), $"This row stands above the header on line {Header.Line}, and was not read.");
    }

    public string File { get; }

    public SheetRow Header { get; }

    /// <summary>How many of the header's columns the reader knows.</summary>
    public int Known { get; }

    /// <summary>The rows under the header, without comments, repeats of the header, and notes at the foot.</summary>
    public IEnumerable<SheetRow> Rows()
    {
        int last = Header.Line;
        foreach (var row in rows.Where(row => row.Line > Header.Line))
        {
            bool apart = row.Line > last + 1;
            last = row.Line;
            if (IsNote(row, apart))
                warnings.Add(Where(row), "Rows that look like notes were not read", $"line {row.Line}");
            else if (style.Exported || !row.Cells.SequenceEqual(Header.Cells)
                || Header.Cells.All(cell => NumberNotation.Plain(cell) is not null))
                yield return Checked(row);
        }
    }

    /// <summary>Takes the decimal mark from the columns that are read as numbers. A time or an id such as 0.15 is no evidence.</summary>
    /// <param name="numbers">Those columns.</param>
    /// <param name="unknown">Columns of unknown meaning, which decide, with a warning, only what is otherwise left open.</param>
    public void FindDecimalMark(IReadOnlyCollection<int> numbers, IReadOnlyCollection<int> unknown)
    {
        IEnumerable<string> Texts(IEnumerable<int> columns) =>
            from row in rows
            where row.Line > Header.Line
            from column in columns
            where column < row.Cells.Length && row.Numeric?[column] != true
            select row.Cells[column];
        if ((style.Notation ?? NumberNotation.ShownBy(Texts(numbers))) is { } certain)
        {
            notation = certain;
            return;
        }

        notation = notation.Doubted(NumberNotation.ShownBy(Texts(Enumerable.Range(0, Header.Cells.Length).Except(numbers))));
        if (unknown.Count > 0 && Texts(numbers).FirstOrDefault(notation.LeavesOpen) is { } open
            && NumberNotation.ShownBy(Texts(unknown)) is { PointIsDecimal: not null } hinted)
        {
            notation = hinted;
            warnings.Add(
                Where(Header),
                $"{Location.Quote(open)} was read as {hinted.Parse(open.TrimEnd('%', ' '), Where(Header))}, by the decimal mark in columns "
                + "that are no keys. To be sure, name the table as {file: ..., decimal: point} or with 'decimal: comma'.");
        }
    }

    /// <summary>Other rows from the same file, of which the first is the header and the rest are all data.</summary>
    public Sheet Reshaped(IEnumerable<SheetRow> others) => new(File, others, style with { Exported = true }, _ => true, warnings);

    public Location Where(SheetRow row) => new(File, row.Line);

    public InputValue Cell(SheetRow row, int column, string name) => new(new Location(File, row.Lines?[column] ?? row.Line), name)
    {
        Scalar = column < row.Cells.Length && row.Cells[column].Length > 0 ? row.Cells[column] : null,
        Notation = row.Numeric?.ElementAtOrDefault(column) == true ? NumberNotation.Point : notation,
        SheetColumn = row.Numeric is null ? null : column,
    };

    /// <summary>
    /// How many known headings a row has. An empty corner counts too, lest a row of numbers beat a header of numeric ids.
    /// </summary>
    public static int Score(IReadOnlyList<string> cells, Func<string, bool> isColumn)
    {
        int known = cells.Where(cell => cell.Length > 0).Distinct().Count(isColumn);
        return known > 0 && cells[0].Length == 0 && isColumn("") ? known + 1 : known;
    }

    private static SheetRow? BestKnown(SheetRow[] rows, Func<string, bool> isColumn)
    {
        SheetRow? best = null;
        int most = -1;
        foreach (var row in rows)
        {
            if (row.Cells.Length > most && Score(row.Cells, isColumn) is var known && known > most)
                (best, most) = (row, known);
        }

        return best;
    }

    private bool IsNote(SheetRow row, bool apart)
    {
        string text = row.Cells[0];
        if (InputValue.IsSpreadsheetError(text) || (style.Exported && (row.Cells.Length > 1 || Header.Cells.Length == 1)))
            return false;
        bool prose = text.StartsWith('#') || text.Contains(": ", StringComparison.Ordinal) || (apart && text.AsSpan().Count(' ') > 1);
        return text is ['#'] or ['#', ' ' or '#', ..] || (prose && row.Filled == 1 && Header.Filled > 1);
    }

    private SheetRow Checked(SheetRow row)
    {
        int named = Array.FindLastIndex(Header.Cells, cell => cell.Length > 0) + 1;
        if (row.Cells.Length > named && row.Cells.Skip(named).FirstOrDefault(cell => cell.Length > 0) is { } stray)
        {
            throw Where(row).Error(
                $"The value {Location.Quote(stray)} stands under no heading. "
                + "Name its column, or put quotes round a value that holds the separator.");
        }

        if (!style.Exported && TotalWords.Contains(Mapping.KeyOf(row.Cells[0])) && row.Cells.Skip(1).All(cell => !cell.Any(char.IsLetter)))
            throw Where(row).Error($"The row {Location.Quote(row.Cells[0])} looks like a sum, and would be read as data. Delete it.");
        if (row.Cells.Length < named)
            warnings.Add(Where(row), "Rows with fewer cells than the header were read as if the last ones were empty", $"line {row.Line}");
        return row;
    }
}
