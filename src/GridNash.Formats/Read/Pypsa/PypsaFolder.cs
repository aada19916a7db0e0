using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>The files of a PyPSA CSV folder: a table for each kind of component, and one for each attribute that varies.</summary>
internal sealed class PypsaFolder
{
    private static readonly string[] CommonColumns =
        ["name", "bus", "bus0", "bus1", "v_nom", "p_nom", "s_nom", "p_set", "x", "carrier", "snapshot"];

    private static readonly string[] Modelled = ["generators", "loads", "lines", "transformers", "links"];

    // What a solved network holds beside its input, and reactive power.
    private static readonly string[] Results = ["p", "p0", "p1", "q", "q0", "q1", "q_set", "loss", "status", "start_up", "shut_down"];

    private readonly HashSet<string> opened = [];
    private readonly Dictionary<string, int> hourOf = [];

    public PypsaFolder(string path, Warnings warnings)
    {
        (Path, Warnings) = (path, warnings);
        if (Open("snapshots") is not { } snapshots)
            return;
        if (snapshots.Header.Cells.Contains("timestep"))
            throw snapshots.Where(snapshots.Header).Error("The network has investment periods. Export one period as a network of its own.");

        // Series name their rows by time in older versions, and by position in newer ones.
        int time = Math.Max(0, Array.FindIndex(snapshots.Header.Cells, heading => Mapping.KeyOf(heading) == "snapshot"));
        foreach (var row in snapshots.Rows())
        {
            string label = row.Cells.ElementAtOrDefault(time) ?? "";
            hourOf.TryAdd(row.Cells[0], Labels.Count);
            hourOf.TryAdd(label, Labels.Count);
            Labels.Add(label);
        }
    }

    public string Path { get; }

    public Warnings Warnings { get; }

    /// <summary>The snapshots.</summary>
    public List<string> Labels { get; } = [];

    /// <summary>The active rows of a table; none if its file is absent.</summary>
    public List<Component> Components(string table)
    {
        if (Open(table) is not { } sheet)
            return [];
        var columns = new Dictionary<string, int>();
        foreach (var (index, heading) in sheet.Header.Cells.Index())
        {
            if (!columns.TryAdd(Mapping.KeyOf(heading), index) && heading.Length > 0)
                throw sheet.Where(sheet.Header).Error($"Two columns are called {Location.Quote(heading)}. Remove one.");
        }

        // Some versions head the names with the kind of component, or with nothing.
        if (!columns.ContainsKey("name") && table != "buses" && Mapping.KeyOf(sheet.Header.Cells[0]) is "bus" or "bus0")
            throw sheet.Where(sheet.Header).Error("The table has no column 'name'. Add it.");
        var source = new ComponentTable(this, table, sheet, columns);
        List<Component> components = [.. sheet.Rows().Select(row => new Component(source, row))];
        HashSet<string> names = [];
        if (components.Find(component => !names.Add(component.Name)) is { } twice)
            throw twice.Where.Error($"The name {Location.Quote(twice.Name)} is used twice. Rename one.");
        source.Names = new IdSet($"row in {table}.csv named", names);
        return components.FindAll(component => component.Flag("active", true));
    }

    /// <summary>The series of one attribute, by component. An empty cell is NaN.</summary>
    public Dictionary<string, double[]> Series(string table, string attribute, IdSet names)
    {
        bool IsColumn(string heading) => names.Find(heading) is not null || Mapping.KeyOf(heading) is "snapshot" or "name";
        if (Open($"{table}-{attribute}", IsColumn) is not { } sheet)
            return [];
        var where = sheet.Where(sheet.Header);
        var columns = sheet.Header.Cells.Index().Skip(1).Where(column => column.Item.Length > 0)
            .Select(column => (column.Index, Name: names.Resolve(column.Item, where))).ToArray();
        double[] Values(SheetRow row) => [.. columns.Select(column => Component.NumberIn(sheet.Cell(row, column.Index, column.Name)))];
        List<(string Key, double[] Values)> rows = [.. sheet.Rows().Select(row => (row.Cells[0], Values(row)))];
        if (Labels.Count == 0)
            Labels.AddRange(rows.Select(row => row.Key));
        if (rows.Count != Labels.Count || rows.Count == 0)
            throw where.Error($"The series have {rows.Count} rows, but there are {Labels.Count} snapshots. Export the network again.");
        if (rows.Select(row => hourOf.GetValueOrDefault(row.Key, -1)).Where(hour => hour >= 0).Distinct().Count() == rows.Count)
            rows = [.. rows.OrderBy(row => hourOf[row.Key])];

        Dictionary<string, double[]> series = [];
        foreach (var (position, (_, name)) in columns.Index())
        {
            if (!series.TryAdd(name, [.. rows.Select(row => row.Values[position])]))
                throw where.Error($"Two columns are called {Location.Quote(name)}. Remove one.");
        }

        return series;
    }

    /// <summary>Warns of files about the components that nothing asked for, as a newer PyPSA may write.</summary>
    public void WarnOfUnreadFiles()
    {
        var files = Directory.EnumerateFiles(Path, "*-*.csv").Select(System.IO.Path.GetFileNameWithoutExtension).OfType<string>();
        foreach (string name in files.Except(opened).Order(StringComparer.Ordinal))
        {
            if (name.Split('-', 2) is [var table, var attribute] && Modelled.Contains(table) && !IsResult(attribute))
                Warnings.Add(new Location(Path), "These files are not modelled, and were not read", $"{name}.csv");
        }
    }

    private static bool IsResult(string attribute) => Results.Contains(attribute) || attribute.StartsWith("mu_", StringComparison.Ordinal);

    private Sheet? Open(string table, Func<string, bool>? isColumn = null)
    {
        opened.Add(table);
        string file = System.IO.Path.Combine(Path, $"{table}.csv");
        isColumn ??= heading => CommonColumns.Contains(Mapping.KeyOf(heading));
        return File.Exists(file) ? CsvSheet.Read(file, isColumn, Warnings) : null;
    }
}
