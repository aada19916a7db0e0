using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Pomato;

/// <summary>Reads the series of a POMATO data set, in wide or in long form, and lines them up by their timesteps.</summary>
internal sealed class PomatoSeries(TableSet tables, Warnings warnings)
{
    private const string Step = "timestep", Stamp = "utc_timestamp", NoSeries = "These tables give no series";

    private string[]? steps;

    /// <summary>The time stamps of the first series that was read, or else its timesteps.</summary>
    public TimeAxis? Times { get; private set; }

    /// <summary>By element, in the order of the timesteps. None if the table is absent.</summary>
    /// <param name="name">The table. Its day-ahead form is taken if there is one.</param>
    /// <param name="kind">The heading of the elements in long form.</param>
    /// <param name="ids">The elements that are modelled.</param>
    /// <param name="read">Reads a value, which is named after its element.</param>
    public Dictionary<string, double[]> Read(string name, string kind, IdSet ids, Func<InputValue, double> read)
    {
        if (Open(name, kind) is not { } sheet)
            return [];
        string[] headings = sheet.Header.Cells;
        int step = Math.Max(0, Array.IndexOf(headings, Step)), stamp = Array.IndexOf(headings, Stamp);
        Dictionary<string, int> columns = [];
        foreach (var (column, heading) in headings.Index()
            .Where(column => column.Index != step && column.Index != stamp && column.Item != ""))
        {
            if (ids.Find(heading) is not { } id)
                warnings.Add(sheet.Where(sheet.Header), $"Series for no {kind} of the model were left out", heading);
            else if (!columns.TryAdd(id, column))
                throw sheet.Where(sheet.Header).Error($"Two columns give {Location.Quote(id)}. Remove one.");
        }

        if (columns.Count == 0)
            warnings.Add(new Location(tables.Path), NoSeries, name);
        sheet.FindDecimalMark(columns.Values, []);
        var rows = InOrder(sheet, step, stamp);
        return columns.ToDictionary(column => column.Key, column =>
            Array.ConvertAll(rows, row => read(sheet.Cell(row, column.Value, column.Key))));
    }

    private Sheet? Open(string name, string kind)
    {
        string? chosen = Array.Find([$"{name}_da", name, $"{name}_rt"], tables.Names.Contains);
        if (chosen is null || PomatoTable.Open(tables, chosen, warnings) is not { } table)
            return null;
        if (!table.Sheet.Rows().Any())
        {
            warnings.Add(new Location(tables.Path), NoSeries, chosen);
            return null;
        }

        string[] headings = table.Sheet.Header.Cells;
        bool isLong = table.Among(kind) is not null;
        string value = !isLong ? "" : table.Require($"{name}_da", name, name.TrimEnd('s'));
        if (chosen.EndsWith("_da", StringComparison.Ordinal) || value.EndsWith("_da", StringComparison.Ordinal))
            warnings.Add(new Location(tables.Path), "The day-ahead series were read, and the real-time ones left out", name);
        if (!isLong)
            return table.Sheet;
        string[] used = [table.Require(Step), .. headings.Intersect([Stamp]), kind, value];
        return LongForm.Widen(
            table.Sheet, [.. used.Select(heading => (Array.IndexOf(headings, heading), heading == value ? "value" : heading))]);
    }

    private SheetRow[] InOrder(Sheet sheet, int step, int stamp)
    {
        Dictionary<string, SheetRow> rows = [];
        foreach (var row in sheet.Rows())
        {
            if (!rows.TryAdd(sheet.Cell(row, step, Step).Text(), row))
                throw sheet.Where(row).Error($"The timestep {Location.Quote(row.Cells[step])} is listed twice. Keep one.");
        }

        // Timesteps count up as t0001, t0002; shorter names come first in case they are not padded.
        steps ??= [.. rows.Keys.OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)];
        var ordered = Array.ConvertAll(steps, name => rows.GetValueOrDefault(name)
            ?? throw new Location(sheet.File).Error($"There is no row for the timestep {Location.Quote(name)} of the demand. Add it."));
        if (rows.Count > steps.Length)
            warnings.Add(new Location(sheet.File), "Timesteps that the demand does not have were left out.");
        Times ??= new TimeAxis(
            [.. ordered.Select(row => sheet.Cell(row, stamp < 0 ? step : stamp, Stamp).Text())], [.. ordered.Select(sheet.Where)]);
        return ordered;
    }
}
