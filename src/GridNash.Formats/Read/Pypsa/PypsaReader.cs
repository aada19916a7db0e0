using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Studies;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>Reads a folder written by PyPSA's <c>export_to_csv_folder</c>, as independent hours.</summary>
internal sealed class PypsaReader
{
    private readonly PypsaFolder folder;
    private readonly ReadContext context;
    private readonly TimeVaryingAttributes variations = new();
    private readonly ElementAttributes nodeColumns = new();

    private PypsaReader(string path, ReadContext context) => (folder, this.context) = (new PypsaFolder(path, context.Warnings), context);

    public static ImportedGrid Read(string path, ReadContext context) => File.Exists(Path.Combine(path, "buses.csv"))
        ? new PypsaReader(path, context).Read()
        : throw new Location(path).Error(
            "The folder has no buses.csv, so it is not a PyPSA CSV folder. Name one, or a study or MATPOWER file.");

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
        folder.WarnOfUnreadFiles();
        return new ImportedGrid(new DirectoryInfo(folder.Path).Name, network, units)
        {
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
