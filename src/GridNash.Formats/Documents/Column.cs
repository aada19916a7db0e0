namespace GridNash.Formats.Documents;

/// <summary>A column of a <see cref="Table"/>. A null cell is empty.</summary>
internal abstract record Column(string Header)
{
    /// <summary>The cells of some rows, in a table of these <paramref name="columns"/>.</summary>
    public abstract ColumnView View(IReadOnlyList<int> rows, IReadOnlyList<Column> columns);
}

internal sealed record TextColumn(string Header, Func<int, string?> Cell) : Column(Header)
{
    public override ColumnView View(IReadOnlyList<int> rows, IReadOnlyList<Column> columns) =>
        new(Header, IsNumber: false, [.. rows.Select(row => Cell(row) ?? "")]);
}

internal sealed record NumberColumn(string Header, Func<int, double?> Cell, Quantity Quantity) : Column(Header)
{
    private const double LeastShared = 1e4, LikeSize = 10;

    public override ColumnView View(IReadOnlyList<int> rows, IReadOnlyList<Column> columns)
    {
        // One scale for the column, so that the decimal points line up, and for columns of like size, such as a range's two ends.
        double own = Scale(rows);
        double scale = columns.OfType<NumberColumn>().Where(other => other.Quantity == Quantity).Select(other => other.Scale(rows))
            .Where(other => own >= LeastShared && other < LikeSize * own).Append(own).Max();
        return new(Header, IsNumber: true, [.. rows.Select(row => Cell(row) is { } value ? Numbers.Format(value, Quantity, scale) : "")]);
    }

    private double Scale(IReadOnlyList<int> rows) => rows.Select(row => Math.Abs(Cell(row) ?? 0)).DefaultIfEmpty().Max();
}

internal sealed record ColumnView(string Header, bool IsNumber, IReadOnlyList<string> Cells);
