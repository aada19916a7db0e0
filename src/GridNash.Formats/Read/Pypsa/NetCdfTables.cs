using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using PureHDF;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>
/// A file from PyPSA's <c>export_to_netcdf</c>, as the tables of its CSV folder. There, <c>lines_i</c> holds the names of lines,
/// <c>lines_x</c> a column, and <c>lines_t_s_max_pu</c> a series for the lines in <c>lines_t_s_max_pu_i</c>.
/// </summary>
internal sealed class NetCdfTables : TableSet
{
    private const string Snapshots = "snapshots", Index = "_i", Varying = "_t_";

    private readonly Dictionary<string, IH5Dataset> variables;
    private readonly Dictionary<string, Func<IEnumerable<string[]>>> tables = [];

    public NetCdfTables(string path)
        : base(path)
    {
        byte[] bytes = TextFile.ReadBytes(path, InputLimits.FileBytes);
        if (!bytes.AsSpan().StartsWith(Signature))
        {
            throw new Location(path).Error(
                "This is not a netCDF 4 file. In PyPSA, with the package netCDF4 installed, call export_to_netcdf or "
                    + "export_to_csv_folder.");
        }

        // The file lies in memory, so there is nothing to close.
        var file = Guarded(() => H5File.Open(new MemoryStream(bytes)));
        variables = Guarded(() => file.Children().OfType<IH5Dataset>().ToDictionary(data => data.Name));
        if (!variables.ContainsKey("buses" + Index))
            throw new Location(path)
                .Error("The file has no buses_i, so it is not from PyPSA's export_to_netcdf. Export the network with that.");
        if (Guarded(() => NetCdfVariable.Text(file, "network_pypsa_version")) is { } version)
            tables["network"] = () => [["pypsa_version"], [version]];
        if (variables.ContainsKey(Snapshots))
            tables[Snapshots] = () => Table("", Snapshots, $"{Snapshots}_");
        if (variables.ContainsKey("scenario"))
            tables["scenarios"] = () => Table("name", "scenario", "scenario_");
        foreach (string name in variables.Keys.Where(name => name.EndsWith(Index, StringComparison.Ordinal)).Select(name => name[..^2]))
        {
            if (name.Split(Varying, 2) is [var component, var attribute])
                tables[$"{component}-{attribute}"] = () => Series(name);
            else
                tables[name] = () => Table("name", name + Index, $"{name}_");
        }
    }

    /// <summary>How an HDF5 file starts, and so one of netCDF 4.</summary>
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public override IReadOnlyCollection<string> Names => tables.Keys;

    public override Sheet? Open(string table, Func<string, bool> isColumn, Warnings warnings)
    {
        if (!tables.TryGetValue(table, out var read))
            return null;
        var rows = Guarded(read).Select((cells, row) => new SheetRow(row + 1, cells));
        return new Sheet(FileOf(table), rows, new SheetStyle(',', NumberNotation.Point, Exported: true), isColumn, warnings);
    }

    private IEnumerable<string[]> Table(string heading, string index, string prefix)
    {
        string[] names = [.. variables.Keys.Order(StringComparer.Ordinal).Where(name => name != index
            && name.StartsWith(prefix, StringComparison.Ordinal) && !name.AsSpan(prefix.Length - 1).StartsWith(Varying))];
        NetCdfVariable[] columns = [.. names.Prepend(index).Select(Read)];
        if (Array.FindIndex(columns, column => column.Shape is not [var length] || length != columns[0].Shape[0]) is >= 0 and int odd)
            throw Unfit(odd == 0 ? index : names[odd - 1]);
        var rows = Enumerable.Range(0, columns[0].Shape[0]).Select(row => Array.ConvertAll(columns, column => column.Cell(row)));
        return [[heading, .. names.Select(name => name[prefix.Length..])], .. rows];
    }

    private IEnumerable<string[]> Series(string name)
    {
        NetCdfVariable times = Read(Snapshots), elements = Read(name + Index), values = Read(name);
        if (times.Shape is not [var count] || elements.Shape is not [var width] || !values.Shape.SequenceEqual([count, width]))
            throw Unfit(name);
        string[] header = ["", .. Enumerable.Range(0, width).Select(elements.Cell)],
            labels = [.. Enumerable.Range(0, count).Select(times.Cell)];
        return labels.Select(string[] (label, t) => [label, .. Enumerable.Range(t * width, width).Select(values.Cell)]).Prepend(header);
    }

    private NetCdfVariable Read(string name) => variables.TryGetValue(name, out var data)
        ? NetCdfVariable.Read(data, new Location(Path))
        : throw new Location(Path).Error($"The variable {name} is missing. Export the network again.");

    private InputException Unfit(string name) => new Location(Path).Error(
        $"The variable {name} has other dimensions than its table. Export one scenario and one period as a network of its own.");

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            // A damaged file can fail anywhere in the HDF5 reader, with any exception.
            throw new Location(Path).Error(
                $"The netCDF file cannot be read ({error.Message.TrimEnd('.')}). It may be cut short; fetch or export it again.");
        }
    }
}
