using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>Reads a <see cref="SeriesTable"/> from a CSV file or a sheet.</summary>
internal sealed class SeriesFile
{
    private readonly Sheet sheet;
    private readonly Warnings warnings;
    private readonly List<int> timeColumns = [], textColumns = [];
    private readonly OrderedDictionary<string, SeriesColumn> columns = [];

    public SeriesFile(InputValue table, string key, IdSet ids, ReadContext context)
    {
        var file = new TableFile(table, heading => Recognise(heading, ids) is not null || TimeColumns.IsTime(heading)
            || LongForm.IsIdHeading(heading), context);
        bool isLong = !file.Columns.Any(column => Recognise(column.Heading, ids) is not null) && file.TryWiden();
        (sheet, warnings) = (file.Sheet, context.Warnings);
        string[] first = sheet.Rows().FirstOrDefault()?.Cells ?? [];
        foreach (var (index, text) in file.Columns)
        {
            if (Recognise(text, ids) is { } heading)
            {
                if (!columns.TryAdd(heading.Name, new SeriesColumn(index, file.UnitOf(index, heading, key), [])))
                    throw file.HeaderError($"Two columns give {Location.Quote(heading.Name)}. Remove one.");
            }
            else if (TimeColumns.IsTime(text) || (isLong && LongForm.IsTime(text)))
            {
                timeColumns.Add(index);
            }
            else if (NumberNotation.IsNumber(first.ElementAtOrDefault(index) ?? ""))
            {
                throw file.HeaderError(
                    $"The column {Location.Quote(text)} is unknown. {ids.Suggest(text)} Or name it under 'ignore' or 'columns'.");
            }
            else
            {
                textColumns.Add(index);
            }
        }

        if (columns.Count == 0)
            throw file.HeaderError($"The header names no series. {ids.Suggest("")}");
        sheet.FindDecimalMark([.. columns.Values.Select(column => column.Index)], []);
    }

    public SeriesTable Read(Func<InputValue, double> read)
    {
        void AddValues(SheetRow row)
        {
            foreach (var (id, column) in columns)
                column.Values.Add(read(column.Unit.Apply(sheet.Cell(row, column.Index, id))));
        }

        var clock = new TimeColumns(sheet, timeColumns, textColumns);
        List<string> labels = [];
        List<EmptyRow?> emptyAbove = [];
        OrderedDictionary<int, SheetRow> valueless = [];
        foreach (var (position, row) in sheet.Rows().Index())
        {
            string label = clock.Add(row);
            emptyAbove.Add(row.EmptyAbove);
            if (columns.Values.All(column => MissingHours.IsNoValue(row.Cells.ElementAtOrDefault(column.Index))))
            {
                valueless.Add(position, row);
                continue;
            }

            labels.Add(label.Length > 0 ? label : $"{labels.Count}");
            AddValues(row);
        }

        var (times, used) = clock.Find();
        foreach (int column in textColumns.Where(column => !used.Contains(column) && !clock.HoldsStamps(column)))
            warnings.Add(sheet.Where(sheet.Header), "Columns that do not start with a number were not read", sheet.Header.Cells[column]);
        MissingHours.RefuseEmptyRows(sheet, emptyAbove, times);
        var skipped = MissingHours.SkippedByClock(valueless.Keys, times, string.Join(' ', used.Select(c => sheet.Header.Cells[c])));
        foreach (var (position, row) in valueless)
        {
            // Reading any other such row gives the error that names its first cell.
            if (times is not null && skipped.Contains(position))
                warnings.Add(sheet.Where(row), "Empty rows for the hour that the clock skips were left out", times.Texts[position]);
            else
                AddValues(row);
        }

        var values = columns.Select(column => KeyValuePair.Create(column.Key, column.Value.Values.ToArray()));
        return new SeriesTable(labels, timeColumns.Count > 0, new(values))
        {
            Times = times?.Without(skipped),
            InEnergy = [.. columns.Where(column => column.Value.Unit.IsEnergy).Select(column => column.Key)],
        };
    }

    private static ColumnHeading? Recognise(string text, IdSet ids) => ids.Find(text) is { } whole
        ? new ColumnHeading(whole, "")
        : new[] { ColumnHeading.Of(text), ColumnHeading.WithSuffix(text) }
            .Select(heading => ids.Find(heading.Name) is { } id ? heading with { Name = id } : null)
            .FirstOrDefault(found => found is not null);

    private sealed record SeriesColumn(int Index, UnitConversion Unit, List<double> Values);
}
