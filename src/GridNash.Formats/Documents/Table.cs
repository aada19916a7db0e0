namespace GridNash.Formats.Documents;

/// <summary>Rows and columns for a terminal, a page or a CSV file. Cells are computed when they are read.</summary>
/// <example><c>Table.Of("Units", units).Text("Unit", unit => unit.Id).Number("Cost", unit => unit.Cost, Quantity.Price)</c></example>
internal abstract record Table(string Title) : Block
{
    public abstract int RowCount { get; }

    public IReadOnlyList<Column> Columns { get; protected init; } = [];

    /// <summary>How many of the first columns name a row. A terminal repeats them when it has to split the table.</summary>
    public int KeyColumns { get; protected init; } = 1;

    /// <summary>What explains the columns to a reader.</summary>
    public string? Footnote { get; protected init; }

    protected Func<int, double>? Importance { get; init; }

    protected string? ImportanceInWords { get; init; }

    /// <summary>Starts a table. For a CSV file, the title is the file's name without its ending.</summary>
    public static Table<T> Of<T>(string title, IEnumerable<T> rows) => new(title, rows as IReadOnlyList<T> ?? [.. rows]);

    /// <summary>The table as a reader sees it: rounded, without empty columns, and cut to the rows that matter most.</summary>
    public TableView View(int rowLimit)
    {
        var all = Enumerable.Range(0, RowCount);
        bool cut = RowCount > rowLimit;
        int[] rows = [.. (cut && Importance is not null ? all.OrderByDescending(Importance) : all).Take(rowLimit)];

        // Idle units and the like would only fill the space.
        if (cut && Importance?.Invoke(rows[0]) > Numbers.Negligible)
            rows = [.. rows.TakeWhile(row => Importance(row) > Numbers.Negligible)];
        string which = ImportanceInWords is null ? $"the first {rows.Length}" : $"the {rows.Length} {ImportanceInWords}";
        return new TableView(
            [.. Columns.Select(column => column.View(rows, Columns))
                .Where((column, i) => i < KeyColumns || column.Cells.Any(cell => cell != ""))],
            cut ? $"Of {Words.Count(RowCount, "row")}, these are {which}." : null);
    }
}

/// <summary>A table with a row for each item. Each method returns a new table.</summary>
internal sealed record Table<T>(string Title, IReadOnlyList<T> Rows) : Table(Title)
{
    public override int RowCount => Rows.Count;

    public Table<T> Text(string header, Func<T, string?> cell) =>
        this with { Columns = [.. Columns, new TextColumn(header, row => cell(Rows[row]))] };

    public Table<T> Number(string header, Func<T, double?> cell, Quantity quantity = Quantity.Money) =>
        this with { Columns = [.. Columns, new NumberColumn(header, row => cell(Rows[row]), quantity)] };

    /// <summary>A column that says <c>true</c> or <c>false</c>, for programs to read.</summary>
    public Table<T> Flag(string header, Func<T, bool?> cell) =>
        Text(header, row => cell(row) switch { true => "true", false => "false", null => null });

    /// <summary>Adds columns for each of <paramref name="keys"/>, such as one for each firm.</summary>
    public Table<T> Each<TKey>(IEnumerable<TKey> keys, Func<Table<T>, TKey, Table<T>> add) => keys.Aggregate(this, add);

    /// <summary>Makes the columns so far the ones that name a row.</summary>
    public Table<T> Keys() => this with { KeyColumns = Columns.Count };

    /// <summary>Says which rows to keep when there are too many, in words that follow a number: "most loaded".</summary>
    public Table<T> Prefer(string inWords, Func<T, double> importance) =>
        this with { ImportanceInWords = inWords, Importance = row => importance(Rows[row]) };

    public Table<T> Explain(string? footnote) => this with { Footnote = footnote };
}

/// <summary>The cells that a reader sees, and a sentence on the rows that were left out.</summary>
internal sealed record TableView(IReadOnlyList<ColumnView> Columns, string? LeftOut);
