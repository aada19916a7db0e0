using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>A table with a row for each hour and a column for each element.</summary>
/// <param name="Labels">The time of each row as the file gives it, or else its position from 0.</param>
/// <param name="Dated">Whether the file gives times.</param>
/// <param name="Columns">The values by id.</param>
internal sealed record SeriesTable(IReadOnlyList<string> Labels, bool Dated, OrderedDictionary<string, double[]> Columns)
{
    private static readonly string[] TimeHeadings =
        ["", "year", "month", "day", "period", "hour", "time", "date", "datetime", "date_time", "timestamp", "snapshot", "snapshots"];

    public static SeriesTable Read(InputValue table, IdSet ids, Func<InputValue, double> read, ReadContext context)
    {
        bool IsColumn(string heading) => IdOf(heading, ids) is not null || IsTime(heading);
        var series = InputTable.IsFile(table)
            ? FromFile(new TableFile(table, IsColumn, context), ids, read, context.Warnings)
            : FromLists(table, ids, read);
        return series.Labels.Count > 0
            ? series
            : throw table.Error($"The series of {table.Name} have no values. Add some, or remove them.");
    }

    private static SeriesTable FromLists(InputValue table, IdSet ids, Func<InputValue, double> read)
    {
        OrderedDictionary<string, double[]> columns = [];
        int hours = table.Named() is [var first, ..] ? first.List().Count : 0;
        foreach (var member in table.Named())
        {
            if (!columns.TryAdd(ids.Resolve(member.Name, member.Where), member.Numbers(read)))
                throw member.Error($"{Location.Quote(member.Name)} has two series. Keep one.");
            if (member.List().Count != hours)
            {
                throw member.Error(
                    $"{Location.Quote(member.Name)} has {member.List().Count} hours, but the series above have {hours}. "
                    + "Make them equally long.");
            }
        }

        return new SeriesTable([.. Enumerable.Range(0, hours).Select(hour => $"{hour}")], false, columns);
    }

    private static SeriesTable FromFile(TableFile file, IdSet ids, Func<InputValue, double> read, Warnings warnings)
    {
        var sheet = file.Sheet;
        var (times, columns) = SortColumns(file, ids, warnings);
        List<string> labels = [];
        int last = 0;
        foreach (var row in sheet.Rows())
        {
            // With no time beside it, a missing value looks like a blank row, and would shift every later hour.
            if (sheet.Header.Filled == 1 && last > 0 && row.Line > last + 1)
                throw new Location(sheet.File, last + 1).Error("This hour has no value. Give it one, or delete the row.");
            last = row.Line;
            string time = string.Join(' ', times.Select(row.Cells.ElementAtOrDefault)).Trim();
            labels.Add(time.Length > 0 ? time : $"{labels.Count}");
            foreach (var (id, column) in columns)
                column.Values.Add(read(column.Heading.Read(sheet.Cell(row, column.Index, id))));
        }

        var values = columns.Select(column => KeyValuePair.Create(column.Key, column.Value.Values.ToArray()));
        return new SeriesTable(labels, times.Count > 0, new(values));
    }

    private static (List<int> Times, OrderedDictionary<string, SeriesColumn> Series) SortColumns(
        TableFile file, IdSet ids, Warnings warnings)
    {
        var sheet = file.Sheet;
        string[] first = sheet.Rows().FirstOrDefault()?.Cells ?? [];
        List<int> times = [];
        OrderedDictionary<string, SeriesColumn> series = [];
        foreach (var (index, text) in file.Columns)
        {
            if (IdOf(text, ids) is { } id)
            {
                var heading = ids.Find(text) is null ? ColumnHeading.Of(text) : new ColumnHeading(text, "");
                heading.CheckUnit(sheet.Where(sheet.Header));
                if (!series.TryAdd(id, new SeriesColumn(index, heading, [])))
                    throw file.HeaderError($"Two columns give {Location.Quote(id)}. Remove one.");
            }
            else if (IsTime(text))
            {
                times.Add(index);
            }
            else if (NumberNotation.IsNumber(first.ElementAtOrDefault(index) ?? ""))
            {
                throw file.HeaderError(
                    $"The column {Location.Quote(text)} is unknown. {ids.Suggest(text)} Or name it under 'ignore' or 'columns'.");
            }
            else
            {
                warnings.Add(sheet.Where(sheet.Header), "Columns that do not start with a number were not read", text);
            }
        }

        return series.Count > 0 ? (times, series) : throw file.HeaderError($"The header names no series. {ids.Suggest("")}");
    }

    private static string? IdOf(string heading, IdSet ids) => ids.Find(heading) ?? ids.Find(ColumnHeading.Of(heading).Name);

    private static bool IsTime(string heading) => TimeHeadings.Contains(ColumnHeading.Of(heading).Key);

    private sealed record SeriesColumn(int Index, ColumnHeading Heading, List<double> Values);
}
