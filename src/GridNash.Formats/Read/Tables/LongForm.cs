using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>Series with a row for each period and element: columns for the time, one for the id, and one for the value.</summary>
internal static class LongForm
{
    private static readonly string[] IdHeadings =
        ["id", "name", "node", "bus", "zone", "unit", "plant", "generator", "storage", "variable"];

    public static bool IsIdHeading(string heading) => IdHeadings.Contains(Mapping.KeyOf(heading));

    public static bool IsTime(string heading) => TimeColumns.IsTime(heading) || heading is "timestep" or "utc_timestamp";

    /// <summary>
    /// The same series with a column for each element, headed by its id and the values' unit. Periods keep the order in which they first
    /// appear. Null if the columns are not those of the long form.
    /// </summary>
    public static Sheet? Widen(Sheet sheet, IReadOnlyList<(int Index, string Heading)> columns)
    {
        // A column without a heading is a row number here.
        var named = columns.Where(column => column.Heading.Length > 0).ToList();
        var times = named.FindAll(column => IsTime(column.Heading));
        var ids = named.FindAll(column => IsIdHeading(column.Heading));
        if (ids is not [var id] || named.Except(times).Except(ids).ToList() is not [var value])
            return null;
        if (times.Count == 0)
            throw sheet.Where(sheet.Header).Error("Series in long form need a column for the time, such as 'time' or 'hour'. Add one.");

        OrderedDictionary<string, int> elements = [];
        OrderedDictionary<string, Dictionary<string, SheetRow>> periods = [];
        foreach (var row in sheet.Rows())
        {
            string element = sheet.Cell(row, id.Index, id.Heading).Text();
            string time = string.Join(' ', times.Select(column => sheet.Cell(row, column.Index, column.Heading).Text()));
            elements.TryAdd(element, row.Line);
            if (!periods.TryGetValue(time, out var period))
                periods[time] = period = [];
            if (!period.TryAdd(element, row))
            {
                throw sheet.Where(row).Error(
                    $"{Location.Quote(element)} has two rows for {Location.Quote(time)} (first on line {period[element].Line}). "
                    + "Keep one; where the clock repeats an hour, add the offset from UTC.");
            }
        }

        string unit = ColumnHeading.UnitIn(value.Heading) is { Length: > 0 } stated ? $" ({stated})" : "";
        string[] headings = [.. times.Select(column => column.Heading), .. elements.Keys.Select(element => element + unit)];
        return sheet.Reshaped([new SheetRow(sheet.Header.Line, headings), .. periods.Select(period => Gather(period.Key, period.Value))]);

        SheetRow Gather(string time, Dictionary<string, SheetRow> rows)
        {
            var first = rows.Values.MinBy(row => row.Line)!;
            (SheetRow Row, int Column)[] cells =
            [
                .. times.Select(column => (first, column.Index)),
                .. elements.Keys.Select(element => (
                    rows.GetValueOrDefault(element) ?? throw sheet.Where(first).Error(
                        $"{Location.Quote(element)} has no row for {Location.Quote(time)}. Give every element a row for every period."),
                    value.Index)),
            ];
            return new SheetRow(
                first.Line,
                Array.ConvertAll(cells, cell => cell.Row.Cells.ElementAtOrDefault(cell.Column) ?? ""),
                first.Numeric is null ? null : Array.ConvertAll(cells, cell => cell.Row.Numeric?.ElementAtOrDefault(cell.Column) == true))
            {
                Lines = Array.ConvertAll(cells, cell => cell.Row.Line),
            };
        }
    }
}
