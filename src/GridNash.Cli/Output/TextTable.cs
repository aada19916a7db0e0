using GridNash.Formats.Documents;

namespace GridNash.Cli.Output;

/// <summary>Lays a table out in lines. No cell is ever wrapped or cut: one that is too wide goes on below, keys repeated.</summary>
internal static class TextTable
{
    private const string Gap = "  ";

    public static IEnumerable<string> Lines(TableView table, int keyColumns, int width)
    {
        var columns = table.Columns.Select(column => new FittedColumn(column)).ToList();
        var keys = columns[..Math.Min(keyColumns, columns.Count)];
        List<FittedColumn> panel = [.. keys];
        foreach (var column in columns.Skip(keys.Count))
        {
            if (panel.Count > keys.Count && !Fits([.. panel, column], width))
            {
                // A last column by itself would be hard to make sense of, so it takes its neighbour along.
                int along = column == columns[^1] && panel.Count > keys.Count + 2 && Fits([.. keys, panel[^1], column], width) ? 1 : 0;
                foreach (string line in Panel(panel[..^along]).Append(""))
                    yield return line;
                panel = [.. keys, .. panel[^along..]];
            }

            panel.Add(column);
        }

        foreach (string line in Panel(panel))
            yield return line;
    }

    private static bool Fits(List<FittedColumn> columns, int width) =>
        columns.Sum(column => column.Width + Gap.Length) - Gap.Length <= width;

    private static IEnumerable<string> Panel(List<FittedColumn> columns)
    {
        for (int above = columns.Max(column => column.Header.Count); above > 0; above--)
            yield return Line(columns, column => above <= column.Header.Count ? column.Header[^above] : "");
        yield return Line(columns, column => new string('-', column.Width));
        for (int row = 0; row < columns[0].Cells.Count; row++)
            yield return Line(columns, column => column.Cells[row]);
    }

    private static string Line(List<FittedColumn> columns, Func<FittedColumn, string> cell) =>
        string.Join(Gap, columns.Select(column => TextLayout.Pad(cell(column), column.Width, column.Right))).TrimEnd();

    /// <summary>A column, made as narrow as its cells and a header of two lines allow.</summary>
    private sealed class FittedColumn
    {
        public FittedColumn(ColumnView column)
        {
            string header = Words.Visible(column.Header);
            Cells = [.. column.Cells.Select(Words.Visible)];
            Right = column.IsNumber;
            Width = Cells.Concat(header.Split(' ')).Max(TextLayout.Width);
            while (TextLayout.Wrap(header, Width).Count > 2)
                Width++;
            Header = TextLayout.Wrap(header, Width);
        }

        public List<string> Header { get; }

        public List<string> Cells { get; }

        public bool Right { get; }

        public int Width { get; }
    }
}
