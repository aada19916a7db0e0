using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Grids;
using GridNash.Studies;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>Reads the tables of a PyPSA network, from its CSV folder or its netCDF file.</summary>
internal sealed class PypsaReader
{
    private readonly PypsaFolder folder;
    private readonly ReadContext context;
    private readonly TimeVaryingAttributes variations = new();
    private readonly ElementAttributes nodeColumns = new();

    private PypsaReader(TableSet tables, ReadContext context) =>
        (folder, this.context) = (new PypsaFolder(tables, context.Warnings), context);

    public static ImportedGrid Read(TableSet tables, ReadContext context) => new PypsaReader(tables, context).Read();

    private ImportedGrid Read()
    {
        UnmodelledInput.CheckTables(folder);
        var setPoints = new SetPoints(folder.MajorVersion());
        var buses = folder.Components("buses");
        var names = new IdSet("bus", buses.Select(bus => bus.Name));
        var demand = ReadLoads(names);
        var branches = new PypsaBranches(folder, buses.ToDictionary(bus => bus.Name), variations, context);
        var network = new Network
        {
            Nodes = [.. buses.Select(bus => ReadBus(bus, demand.GetValueOrDefault(bus.Name, [0])))],
            Lines = branches.ReadLines(),
            Links = branches.ReadLinks(setPoints),
            BaseMva = PypsaBranches.BaseMva,
        };
        var generators = new PypsaGenerators(folder, names, variations, context);
        var units = generators.Read(setPoints);
        var storage = new PypsaStorage(folder, names, variations, context).Read(units);
        folder.WarnOfUnreadFiles();
        string name = Directory.Exists(folder.Path) ? new DirectoryInfo(folder.Path).Name : Path.GetFileNameWithoutExtension(folder.Path);
        return new ImportedGrid(name, network, units)
        {
            Storage = storage,
            Series = new HourlySeries(folder.Snapshots?.Times.Texts ?? [], variations.Series),
            Times = folder.Snapshots?.Times,
            Weightings = folder.Snapshots?.Weightings,
            ShiftRanges = branches.ShiftRanges,
            NodeColumns = nodeColumns,
            UnitColumns = generators.Columns,
        };
    }

    private Dictionary<string, double[]> ReadLoads(IdSet buses)
    {
        Dictionary<string, double[]> demand = [];
        foreach (var load in folder.Components("loads"))
        {
            string bus = buses.Resolve(load.Cell("bus"));
            if (!load.HasSeries("p_set"))
                load.WarnIfEmpty("p_set");
            double sign = load.Number("sign") ?? -1;
            demand[bus] =
                TimeVaryingAttributes.Zip(demand.GetValueOrDefault(bus, [0]), load.Hourly("p_set", 0), (sum, mw) => sum - sign * mw);
        }

        return demand;
    }

    private Node ReadBus(Component bus, double[] demand)
    {
        context.Mark($"network/nodes/{bus.Name}", bus.Where);
        foreach (var cell in bus.Cells)
            nodeColumns.Set(cell.Name, bus.Name, cell.Scalar);
        double first = variations.Keep(SeriesField.Demand, bus.Name, demand);
        return new Node(bus.Name) { Demand = first, X = bus.Number("x"), Y = bus.Number("y") };
    }
}
