using GridNash.Formats.Read.Input;
using GridNash.Studies;

namespace GridNash.Formats.Read.Studies;

/// <summary>The fields that a study states itself, which the series of its grid file must not overwrite.</summary>
internal sealed class StatedFields
{
    private readonly HashSet<(SeriesField, string)> stated = [];

    public void Note(string id, Mapping row, params ReadOnlySpan<(string Key, SeriesField Field)> fields)
    {
        foreach (var (key, field) in fields)
        {
            if (row[key] is not null)
                stated.Add((field, id));
        }
    }

    public HourlySeries RemoveFrom(HourlySeries series) => series with
    {
        Columns = [.. series.Columns.Where(column => !column.Scales.Keys.Any(id => stated.Contains((column.Field, id))))],
    };
}
