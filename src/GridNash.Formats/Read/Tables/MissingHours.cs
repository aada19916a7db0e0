using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>Judges the rows of a series file that have no values. Dropping one unseen would shift every later hour.</summary>
internal static class MissingHours
{
    private static readonly string[] NoValue = ["", "-", "N/A", "N/E", "NAN"];

    public static bool IsNoValue(string? cell) => cell is null || NoValue.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>Refuses an empty row, unless it is plainly layout.</summary>
    /// <param name="sheet">The file.</param>
    /// <param name="above">For each row that was read, the empty row above it, if any.</param>
    /// <param name="times">Their times, if the file gives any.</param>
    public static void RefuseEmptyRows(Sheet sheet, IReadOnlyList<EmptyRow?> above, TimeAxis? times)
    {
        if (above.All(empty => empty is { HasCells: false }) || above.All(empty => empty is null))
            return;
        double usual = Enumerable.Range(1, above.Count - 1).Where(row => above[row] is null)
            .Select(row => times?.StepTo(row)).Where(step => step > 0).Min() ?? 1;
        bool IsLayout(int row, EmptyRow empty) => times is null
            ? row == 0 && !empty.HasCells && sheet.Header.Cells.Length > 1
            : row == 0 || !empty.HasCells || times.StepTo(row) <= usual;
        foreach (var (row, empty) in above.Index())
        {
            if (empty is not null && !IsLayout(row, empty))
                throw new Location(sheet.File, empty.Line).Error("This hour has no value. Give it one, or delete the row.");
        }
    }

    /// <summary>Those of the rows without values that make up an hour which the clock skips: all of that hour, and one in a day.</summary>
    public static HashSet<int> SkippedByClock(IReadOnlyCollection<int> valueless, TimeAxis? times, string heading)
    {
        if (times?.Stamps is not { } stamps || valueless.Count == 0)
            return [];
        var hours = stamps.Index().ToLookup(row => (row.Item.Clock.Date, row.Item.Clock.Hour), row => row.Index);
        HashSet<int> empty = [.. valueless];
        return
        [
            .. hours.Where(hour => hour.All(row => empty.Contains(row) && stamps[row].IsSkippedByClock(heading)))
                .DistinctBy(hour => hour.Key.Date).SelectMany(hour => hour),
        ];
    }
}
