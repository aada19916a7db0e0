namespace GridNash.Formats.Documents;

/// <summary>A column of a <see cref="Table"/>. A null cell is empty.</summary>
internal abstract record Column(string Header)
{
    public abstract ColumnView View(IReadOnlyList<int> rows);
}

internal sealed record TextColumn(string Header, Func<int, string?> Cell) : Column(Header)
{
    public override ColumnView View(IReadOnlyList<int> rows) => new(Header, IsNumber: false, [.. rows.Select(row => Cell(row) ?? "")]);
}

internal sealed record NumberColumn(string Header, Func<int, double?> Cell, Quantity Quantity) : Column(Header)
{
    public override ColumnView View(IReadOnlyList<int> rows)
    {
        // One scale for the column, so that the decimal points line up.
        double scale = 0;
        foreach (int row in rows)
            scale = Math.Max(scale, Math.Abs(Cell(row) ?? 0));
        return new(Header, IsNumber: true, [.. rows.Select(row => Cell(row) is { } value ? Numbers.Format(value, Quantity, scale) : "")]);
    }
}

internal sealed record ColumnView(string Header, bool IsNumber, IReadOnlyList<string> Cells);
