using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>The rows of a table, whether the study lists them or names a CSV file or an Excel sheet.</summary>
internal static class InputTable
{
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["name"] = "id",
        ["bus"] = "node",
        ["from_bus"] = "from",
        ["to_bus"] = "to",
        ["from_node"] = "from",
        ["to_node"] = "to",
        ["load"] = "demand",
        ["marginal_cost"] = "cost",
        ["longitude"] = "x",
        ["latitude"] = "y",
    };

    /// <summary>Reads the rows. An absent table has none.</summary>
    /// <param name="table">The study's entry.</param>
    /// <param name="keys">The keys of a row.</param>
    /// <param name="context">The study being read.</param>
    /// <param name="expand">What a heading that is no key stands for, such as <c>wind.w1</c> for <c>w1</c>; null if nothing.</param>
    public static IReadOnlyList<Mapping> Read(
        InputValue? table, IReadOnlyList<string> keys, ReadContext context, Func<string, string?>? expand = null) =>
        [.. OneByOne(table, keys, context, expand)];

    /// <summary>The same for a caller that goes through them once, so that a long file's cells are never all held.</summary>
    public static IEnumerable<Mapping> OneByOne(
        InputValue? table, IReadOnlyList<string> keys, ReadContext context, Func<string, string?>? expand = null)
    {
        if (table is null)
            return [];
        if (table.Items is { } items)
            return [.. items.Where(item => !item.IsEmpty).Select(item => item.Fields(keys))];
        if (!IsFile(table))
            throw table.Error($"{table.Name} must be a list of rows, each starting with '- ', or the path of a CSV or Excel file.");
        return FromFile(table, keys, context, expand);
    }

    /// <summary>Whether an entry names a file, rather than holding its values itself.</summary>
    public static bool IsFile(InputValue entry) => entry.Scalar is not null || entry.Find("file")?.Scalar is not null;

    private static IEnumerable<Mapping> FromFile(
        InputValue table, IReadOnlyList<string> keys, ReadContext context, Func<string, string?>? expand)
    {
        var file = new TableFile(table, text => Recognise(text, keys, expand) is not null, context);
        var (known, extra) = SortColumns(file, keys, expand, context.Warnings);
        ColumnGroup[] groups = [.. known.GroupBy(column => column.Heading.Key, (key, columns) => new ColumnGroup(key, [.. columns]))];
        var sheet = file.Sheet;
        sheet.FindDecimalMark(
            [.. known.Where(column => MeasuringUnits.IsQuantity(column.Heading.Key)).Select(column => column.Index)],
            [.. extra.Select(column => column.Index)]);
        long count = 0;
        foreach (var row in sheet.Rows())
        {
            if (++count * (known.Count + extra.Count) > InputLimits.LocatedCells)
                throw sheet.Where(row).Error($"The table is past the limit of {InputLimits.LocatedCells:N0} cells. Remove some columns.");
            var members = Array.ConvertAll(groups, group => Gather(sheet, row, group));
            yield return new Mapping(new InputValue(sheet.Where(row), table.Name) { Members = members }, keys)
            {
                Extra = extra.ConvertAll(column => sheet.Cell(row, column.Index, column.Heading.Name)),
                EmptyColumns = known.FindAll(column => column.Index >= row.Cells.Length || row.Cells[column.Index].Length == 0)
                    .ConvertAll(column => column.Heading.Name),
            };
        }
    }

    private static ColumnHeading? Recognise(string text, IReadOnlyList<string> keys, Func<string, string?>? expand) =>
        Recognise(ColumnHeading.Of(text), keys, expand) ?? Recognise(ColumnHeading.WithSuffix(text), keys, expand);

    private static ColumnHeading? Recognise(ColumnHeading heading, IReadOnlyList<string> keys, Func<string, string?>? expand)
    {
        string key = heading.Key;
        string? name = keys.Contains(key) ? heading.Name
            : key.EndsWith("_mw", StringComparison.Ordinal) && keys.Contains(key[..^3]) ? key[..^3]
            : heading.Unit.Length > 0 && keys.Contains($"{key}_mw") ? $"{key}_mw"
            : Synonyms.TryGetValue(key, out string? synonym) && keys.Contains(synonym) ? synonym
            : expand?.Invoke(heading.Name);
        return name is null ? null : heading with { Name = name };
    }

    private static (List<InputColumn> Known, List<InputColumn> Extra) SortColumns(
        TableFile file, IReadOnlyList<string> keys, Func<string, string?>? expand, Warnings warnings)
    {
        if (file.Sheet.Known == 0)
            throw file.HeaderError($"No header was found. A row near the top must name the columns, from: {string.Join(", ", keys)}.");
        var where = file.Sheet.Where(file.Sheet.Header);
        var exact = file.Columns.Select(column => ColumnHeading.Of(column.Heading).Key).ToHashSet();
        List<InputColumn> known = [], extra = [];
        HashSet<(string, string?)> seen = [];
        bool lacksIds = keys.Contains("id") && !file.Columns.Any(column => Recognise(column.Heading, keys, expand)?.Key == "id");

        // pandas writes a table's index first, under no heading, and reads that back as 'Unnamed: 0'.
        var columns = file.Columns.Select(column => lacksIds && column is (0, "" or "Unnamed: 0") ? (Index: 0, Heading: "id") : column);
        foreach (var (index, text) in columns.Where(column => column.Heading.Length > 0))
        {
            var written = ColumnHeading.Of(text);
            var heading = Recognise(text, keys, expand);

            // A synonym yields to the key itself, as a column of names does to one of ids.
            if (heading is null || (heading.Key != written.Key && heading.Member is null && exact.Contains(heading.Key)))
            {
                extra.Add(new InputColumn(index, written, UnitConversion.None));
                continue;
            }

            if (!seen.Add((heading.Key, heading.Member)))
                throw where.Error($"Two columns give {Location.Quote(heading.Name)}. Remove or rename one.");
            known.Add(new InputColumn(index, heading, file.UnitOf(index, heading, heading.Key)));
        }

        string[] absent = [.. keys.Except(known.Select(column => column.Heading.Key)).Where(key => key.Length > 2)];
        foreach (var (_, heading, _) in extra)
        {
            if (Spelling.Nearest(heading.Key, absent) is { } nearest)
            {
                throw where.Error(
                    $"Unknown column {Location.Quote(heading.Name)}. Did you mean '{nearest}'? "
                    + "If not, list it under 'ignore' beside 'file'.");
            }

            warnings.Add(where, "These columns are no keys, and serve at most to choose zones or firms", heading.Name);
        }

        return (known, extra);
    }

    // Columns such as wind.w1 and wind.w2 make up one mapping.
    private static InputValue Gather(Sheet sheet, SheetRow row, ColumnGroup group)
    {
        InputValue Cell(InputColumn column) => column.Unit.Apply(sheet.Cell(row, column.Index, column.Heading.Member ?? group.Key));
        if (group.Columns is [{ Heading.Member: null } only])
            return Cell(only) is { IsEmpty: false } cell ? cell : new InputValue(sheet.Where(row), group.Key);
        var cells = group.Columns
            .Select(column => (column.Heading.Member, Cell: Cell(column)))
            .Where(pair => !pair.Cell.IsEmpty)
            .ToArray();
        return cells switch
        {
            [] => new InputValue(sheet.Where(row), group.Key),
            [(null, var whole)] => whole,
            _ when Array.Exists(cells, pair => pair.Member is null) =>
                throw sheet.Where(row).Error($"The row gives {group.Key} both as one value and by member. Keep one."),
            _ => new InputValue(sheet.Where(row), group.Key) { Members = [.. cells.Select(pair => pair.Cell)] },
        };
    }

    private sealed record ColumnGroup(string Key, InputColumn[] Columns);

    private sealed record InputColumn(int Index, ColumnHeading Heading, UnitConversion Unit);
}
