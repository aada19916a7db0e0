using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>The tables of a PyPSA network: one for each kind of component, and one for each attribute that varies.</summary>
internal sealed class PypsaFolder
{
    private static readonly string[] CommonColumns =
        ["name", "bus", "bus0", "bus1", "v_nom", "p_nom", "s_nom", "p_set", "x", "carrier", "snapshot", "pypsa_version"];

    private static readonly string[] TextColumns = ["", "name", "bus", "bus0", "bus1", "type", "carrier"];

    private readonly HashSet<string> opened = [];
    private readonly TableSet tables;

    public PypsaFolder(TableSet tables, Warnings warnings)
    {
        (this.tables, Warnings) = (tables, warnings);
        if (Open("snapshots") is not { } snapshots)
            return;
        if (snapshots.Header.Cells.Contains("timestep"))
            throw snapshots.Where(snapshots.Header).Error("The network has investment periods. Export one period as a network of its own.");
        Snapshots = new Snapshots(snapshots, weighted: true) is { Count: > 0 } listed ? listed : null;
    }

    public string Path => tables.Path;

    public Warnings Warnings { get; }

    /// <summary>Null until a file has named any.</summary>
    public Snapshots? Snapshots { get; private set; }

    /// <summary>The first number of the version of PyPSA that wrote the folder, if it says.</summary>
    public int? MajorVersion()
    {
        if (Open("network") is not { } sheet || Array.IndexOf(sheet.Header.Cells, "pypsa_version") is not (>= 0 and var column))
            return null;
        return int.TryParse(sheet.Rows().FirstOrDefault()?.Cells.ElementAtOrDefault(column)?.Split('.')[0], out int major) ? major : null;
    }

    /// <summary>The active rows of a table; none if its file is absent.</summary>
    public List<Component> Components(string table)
    {
        if (Open(table) is not { } sheet)
            return [];
        string[] headings = sheet.Header.Cells;
        var columns = new Dictionary<string, int>();

        // PyPSA tells 'Name' from 'name', and reads only the second.
        foreach (var (index, heading) in headings.Index().OrderBy(column => column.Item != Mapping.KeyOf(column.Item)))
        {
            string key = Mapping.KeyOf(heading);
            if (!columns.TryAdd(key, index) && heading.Length > 0 && (heading == key || headings[columns[key]] != key))
                throw sheet.Where(sheet.Header).Error($"Two columns are called {Location.Quote(heading)}. Remove one.");
        }

        // Some versions head the names with the kind of component, or with nothing.
        if (!columns.ContainsKey("name") && table != "buses" && Mapping.KeyOf(headings[0]) is "bus" or "bus0")
            throw sheet.Where(sheet.Header).Error("The table has no column 'name'. Add it.");
        sheet.FindDecimalMark([.. columns.Where(column => !TextColumns.Contains(column.Key)).Select(column => column.Value)], []);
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
        if (OpenByComponent($"{table}-{attribute}", names) is not { } sheet)
            return [];
        var where = sheet.Where(sheet.Header);
        var columns = sheet.Header.Cells.Index().Skip(1).Where(column => column.Item.Length > 0)
            .Select(column => (column.Index, Name: names.Resolve(column.Item, where))).ToArray();
        double[] Values(SheetRow row) => [.. columns.Select(column => Component.NumberIn(sheet.Cell(row, column.Index, column.Name)))];
        var rows = sheet.Rows().Select(row => (Key: row.Cells[0], Where: sheet.Where(row), Values: Values(row))).ToArray();
        Snapshots ??= new Snapshots(sheet, weighted: false);
        if (rows.Length != Snapshots.Count || rows.Length == 0)
            throw where.Error($"The series have {rows.Length} rows, but there are {Snapshots.Count} snapshots. Export the network again.");
        Array.Sort(Snapshots.Of([.. rows.Select(row => row.Key)], [.. rows.Select(row => row.Where)], Warnings), rows);

        Dictionary<string, double[]> series = [];
        foreach (var (position, (_, name)) in columns.Index())
        {
            if (!series.TryAdd(name, [.. rows.Select(row => row.Values[position])]))
                throw where.Error($"Two columns are called {Location.Quote(name)}. Remove one.");
        }

        return series;
    }

    /// <summary>A file whose columns, after the first, are headed by names of components; null if it is absent.</summary>
    public Sheet? OpenByComponent(string file, IdSet names)
    {
        var sheet = Open(file, heading => names.Find(heading) is not null || Mapping.KeyOf(heading) is "snapshot" or "name");
        sheet?.FindDecimalMark([.. Enumerable.Range(1, sheet.Header.Cells.Length - 1)], []);
        return sheet;
    }

    /// <summary>Warns of files that nothing asked for and that may bear on the dispatch, as a newer PyPSA may write.</summary>
    public void WarnOfUnreadFiles()
    {
        foreach (string name in tables.Names.Except(opened).Where(UnmodelledInput.MayChangeDispatch).Order(StringComparer.Ordinal))
            Warnings.Add(new Location(Path), "These files are not modelled, and were not read", System.IO.Path.GetFileName(FileOf(name)));
    }

    public string FileOf(string table) => tables.FileOf(table);

    private Sheet? Open(string table, Func<string, bool>? isColumn = null)
    {
        opened.Add(table);
        isColumn ??= heading => CommonColumns.Contains(Mapping.KeyOf(heading));
        return tables.Open(table, isColumn, Warnings);
    }
}
