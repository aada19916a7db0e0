using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>A table with a row for each period and a column for each element.</summary>
/// <param name="Labels">The time of each row as the file gives it, or else its position from 0.</param>
/// <param name="Dated">Whether the file has a column that is headed as time.</param>
/// <param name="Columns">The values by id.</param>
internal sealed record SeriesTable(IReadOnlyList<string> Labels, bool Dated, OrderedDictionary<string, double[]> Columns)
{
    public TimeAxis? Times { get; init; }

    /// <summary>The ids whose values are MWh in the period, not MW.</summary>
    public IReadOnlyCollection<string> InEnergy { get; init; } = [];

    /// <summary>Reads lists or a file.</summary>
    /// <param name="table">The study's entry.</param>
    /// <param name="key">Its key, which says what the values measure.</param>
    /// <param name="ids">What may head a column.</param>
    /// <param name="read">Reads one value.</param>
    /// <param name="context">The study being read.</param>
    public static SeriesTable Read(InputValue table, string key, IdSet ids, Func<InputValue, double> read, ReadContext context)
    {
        var series = InputTable.IsFile(table) ? new SeriesFile(table, key, ids, context).Read(read) : FromLists(table, ids, read);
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
            if (!columns.TryAdd(ids.Resolve(member.Name, member.Where), member.Numbers(item => read(item with { Name = member.Name }))))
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
}
