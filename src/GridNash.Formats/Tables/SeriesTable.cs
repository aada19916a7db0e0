using GridNash.Formats.Input;

namespace GridNash.Formats.Tables;

/// <summary>A table with a row for each hour and a column for each element.</summary>
/// <param name="Labels">The time of each row as the file gives it, or else its position from 0.</param>
/// <param name="Dated">Whether the file gives times.</param>
/// <param name="Columns">The values by id.</param>
internal sealed record SeriesTable(IReadOnlyList<string> Labels, bool Dated, OrderedDictionary<string, double[]> Columns)
{
    private static readonly string[] TimeHeadings =
        ["", "year", "month", "day", "period", "hour", "time", "date", "datetime", "date_time", "timestamp", "snapshot", "snapshots"];

    public static SeriesTable Read(Entry table, IdSet ids, Func<Entry, double> read, ReadContext context)
    {
        var series = Table.IsFile(table)
            ? FromFile(new TableFile(table, heading => IdOf(heading, ids) is not null || IsTime(heading), context), ids, read)
            : FromLists(table, ids, read);
        return series.Labels.Count > 0 ? series : throw table.Error($"The series of {table.Name} have no values. Add some, or remove them.");
    }

    private static SeriesTable FromLists(Entry table, IdSet ids, Func<Entry, double> read)
    {
        OrderedDictionary<string, double[]> columns = [];
        int hours = table.Named() is [var first, ..] ? first.List().Count : 0;
        foreach (var member in table.Named())
        {
            if (!columns.TryAdd(ids.Resolve(member.Name, member.Where), member.Numbers(read)))
                throw member.Error($"{Location.Quote(member.Name)} has two series. Keep one.");
            if (member.List().Count != hours)
                throw member.Error($"{Location.Quote(member.Name)} has {member.List().Count} hours, but the series above have {hours}. Make them equally long.");
        }

        return new SeriesTable([.. Enumerable.Range(0, hours).Select(hour => $"{hour}")], false, columns);
    }

    private static SeriesTable FromFile(TableFile file, IdSet ids, Func<Entry, double> read)
    {
        var sheet = file.Sheet;
        List<int> times = [];
        OrderedDictionary<string, (int Index, Heading Heading, List<double> Values)> columns = [];
        foreach (var (index, text) in file.Columns)
        {
            string? id = IdOf(text, ids);
            var heading = id is null || ids.Find(text) is null ? Heading.Of(text) : new Heading(text, "");
            heading.CheckUnit(sheet.Where(sheet.Header));
            if (id is null && !IsTime(text))
                throw file.HeaderError($"The column {Location.Quote(text)} is unknown. {ids.Suggest(text)} Or list it under 'ignore' or 'columns' beside 'file'.");
            if (id is null)
                times.Add(index);
            else if (!columns.TryAdd(id, (index, heading, [])))
                throw file.HeaderError($"Two columns give {Location.Quote(id)}. Remove one.");
        }

        if (columns.Count == 0)
            throw file.HeaderError($"The header names no series. {ids.Suggest("")}");
        List<string> names = [];
        int last = 0;
        foreach (var row in sheet.Rows())
        {
            // With no time beside it, a missing value looks like a blank row, and would shift every later hour.
            if (sheet.Header.Filled == 1 && last > 0 && row.Line > last + 1)
                throw new Location(sheet.File, last + 1).Error("This hour has no value. Give it one, or delete the row.");
            last = row.Line;
            names.Add(string.Join(' ', times.Select(row.Cells.ElementAtOrDefault)).Trim() is { Length: > 0 } time ? time : $"{names.Count}");
            foreach (var (id, (index, heading, values)) in columns)
                values.Add(read(heading.Read(sheet.Cell(row, index, id))));
        }

        return new SeriesTable(names, times.Count > 0, new(columns.Select(column => KeyValuePair.Create(column.Key, column.Value.Values.ToArray()))));
    }

    private static string? IdOf(string heading, IdSet ids) => ids.Find(heading) ?? ids.Find(Heading.Of(heading).Name);

    private static bool IsTime(string heading) => TimeHeadings.Contains(Heading.Of(heading).Key);
}
