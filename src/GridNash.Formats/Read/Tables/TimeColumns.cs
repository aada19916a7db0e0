using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>Gathers the columns of a series file that may say when each row is, and finds the ones that do.</summary>
/// <param name="sheet">The file.</param>
/// <param name="named">The columns whose headings are words for time, or empty.</param>
/// <param name="others">Columns of text under any other heading.</param>
internal sealed class TimeColumns(Sheet sheet, IReadOnlyList<int> named, IReadOnlyList<int> others)
{
    private static readonly string[] Headings =
    [
        "", "year", "month", "day", "period", "hour", "minute", "time", "date", "datetime", "date_time", "timestamp", "snapshot",
        "snapshots",
    ];

    // Stamps stand near the left, and trying every column of a wide file would be slow.
    private const int MostTried = 8;

    private readonly Dictionary<int, List<string>> cells = named.Concat(others.Take(MostTried))
        .ToDictionary(c => c, _ => new List<string>());
    private readonly List<Location> places = [];

    public static bool IsTime(string heading) => Headings.Contains(ColumnHeading.Of(heading).Key);

    /// <summary>Keeps a row's cells, and returns what its named columns call it.</summary>
    public string Add(SheetRow row)
    {
        places.Add(sheet.Where(row));
        foreach (var (column, texts) in cells)
            texts.Add(row.Cells.ElementAtOrDefault(column) ?? "");
        return Joined(named, places.Count - 1);
    }

    /// <summary>The column, or the neighbouring columns, whose stamps tell the most rows apart; or else the named ones as labels.</summary>
    public (TimeAxis? Axis, IReadOnlyList<int> Columns) Find()
    {
        int[] headed = [.. named.Where(column => sheet.Header.Cells[column].Length > 0)], all = [.. cells.Keys.Order().Take(MostTried)];
        int[][] choices = [headed, .. all.Zip(all.Skip(1), (left, right) => new[] { left, right }), .. all.Select(c => new[] { c })];
        var axes = choices.Where(columns => columns.Length > 0).DistinctBy(columns => string.Join(' ', columns))
            .Select(columns => (Axis: AxisOf(columns), Columns: columns)).ToList();
        var stamped = axes.FindAll(choice => choice.Axis.Stamps is not null);
        if (stamped.Count > 0)
            return stamped.MaxBy(choice => choice.Axis.Stamps?.Distinct().Count());
        return headed.Length > 0 ? axes[0] : (null, []);
    }

    /// <summary>Whether a column holds stamps by itself, as one with the end of each period does.</summary>
    public bool HoldsStamps(int column) => cells.ContainsKey(column) && AxisOf([column]).Stamps is not null;

    private TimeAxis AxisOf(int[] columns) => new([.. places.Select((_, row) => Joined(columns, row))], places);

    private string Joined(IEnumerable<int> columns, int row) => string.Join(' ', columns.Select(column => cells[column][row])).Trim();
}
