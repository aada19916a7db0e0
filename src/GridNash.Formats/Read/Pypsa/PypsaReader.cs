using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>Reads a folder written by PyPSA's <c>export_to_csv_folder</c>, as independent hours.</summary>
internal sealed class PypsaReader
{
    private static readonly (string Table, string Warning)[] LeftOut =
    [
        ("storage_units", "Storage is left out, since each hour is cleared by itself"),
        ("stores", "Storage is left out, since each hour is cleared by itself"),
        ("global_constraints", "Global constraints are left out, since each hour is cleared by itself"),
        ("shunt_impedances", "Shunt impedances are left out, as in PyPSA's linear optimisation"),
    ];

    private static readonly string[] AcrossHours = ["ramp_limit_up", "ramp_limit_down", "e_sum_min", "e_sum_max"];

    private readonly PypsaFolder folder;
    private readonly ReadContext context;
    private readonly TimeVaryingAttributes variations = new();
    private readonly ElementAttributes nodeColumns = new(), unitColumns = new();

    private PypsaReader(string path, ReadContext context) => (folder, this.context) = (new PypsaFolder(path, context.Warnings), context);

    public static ImportedGrid Read(string path, ReadContext context) => File.Exists(Path.Combine(path, "buses.csv"))
        ? new PypsaReader(path, context).Read()
        : throw new Location(path).Error(
            "The folder has no buses.csv, so it is not a PyPSA CSV folder. Name one, or a study or MATPOWER file.");

    /// <summary>Warns of what ties a generator or a link to other hours, or fixes it, since neither is modelled.</summary>
    public static void WarnOfOperation(Component row)
    {
        if (AcrossHours.Any(column => double.IsFinite(row.Number(column) ?? double.NaN)))
            row.Warn("Ramp and energy limits are left out, since each hour is cleared by itself");
        if (row.Flag("committable"))
            row.Warn("There is no unit commitment, so committable components may run anywhere from zero up");
        if (row.Hourly("p_set", 0).Any(mw => mw != 0))
            row.Warn("Set points (p_set) are left out, since the market decides the dispatch");
    }

    public static double[] MinimumShare(Component row) =>
        Array.ConvertAll(row.Hourly("p_min_pu", 0), share => row.Flag("committable") ? Math.Min(share, 0) : share);

    private ImportedGrid Read()
    {
        RefuseOrWarn();
        var buses = folder.Components("buses");
        var names = new IdSet("bus", buses.Select(bus => bus.Name));
        var demand = ReadLoads(names);
        var branches = new PypsaBranches(folder, buses.ToDictionary(bus => bus.Name), variations, context);
        var network = new Network
        {
            Nodes = [.. buses.Select(bus => ReadBus(bus, demand.GetValueOrDefault(bus.Name, [0])))],
            Lines = branches.ReadLines(),
            Links = branches.ReadLinks(),
            BaseMva = PypsaBranches.BaseMva,
        };
        List<Unit> units = [.. folder.Components("generators").Select(row => ReadGenerator(row, names))];
        folder.WarnOfUnreadFiles();
        return new ImportedGrid(new DirectoryInfo(folder.Path).Name, network, units)
        {
            Series = new HourlySeries(folder.Labels, variations.Series),
            NodeColumns = nodeColumns,
            UnitColumns = unitColumns,
        };
    }

    private void RefuseOrWarn()
    {
        if (folder.Components("scenarios") is [var scenario, ..])
            throw scenario.Where.Error("The network is stochastic. Export one scenario as a network of its own.");
        if (folder.Components("processes") is [var process, ..])
            throw process.Where.Error("Processes are not modelled. Export the power sector alone, with links between two buses.");
        foreach (var (table, warning) in LeftOut)
        {
            foreach (var row in folder.Components(table))
                row.Warn(warning);
        }
    }

    private Dictionary<string, double[]> ReadLoads(IdSet buses)
    {
        Dictionary<string, double[]> demand = [];
        foreach (var load in folder.Components("loads"))
        {
            string bus = buses.Resolve(load.Cell("bus"));
            double sign = load.Number("sign") ?? -1;
            demand[bus] =
                TimeVaryingAttributes.Add(demand.GetValueOrDefault(bus, [0]), Array.ConvertAll(load.Hourly("p_set", 0), mw => -sign * mw));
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

    // The bus receives sign × p, so a sign other than 1 changes the unit of power or turns the generator into a buyer.
    private Unit ReadGenerator(Component row, IdSet buses)
    {
        string id = row.Name;
        context.Mark($"units/{id}", row.Where);
        foreach (var cell in row.Cells)
            unitColumns.Set(cell.Name, id, cell.Scalar);
        WarnOfOperation(row);
        double sign = row.Number("sign") ?? 1, size = sign * row.Size("p_nom");
        if (sign == 0)
            throw row.Error("sign is 0. Use 1 for a generator.");
        double[] least = TimeVaryingAttributes.Megawatts(size, MinimumShare(row)),
            most = TimeVaryingAttributes.Megawatts(size, row.Hourly("p_max_pu", 1));
        if (sign < 0)
            (least, most) = (most, least);
        double cost = variations.Keep(SeriesField.Cost, id, Array.ConvertAll(row.Hourly("marginal_cost", 0), price => price / sign));
        return Sized(new Unit(id, buses.Resolve(row.Cell("bus")), cost), row, size, most) with
        {
            MinimumOutput = variations.Keep(SeriesField.MinimumOutput, id, least),
            CostSlope = 2 * row.Constant("marginal_cost_quadratic", 0) / (sign * sign),
        };
    }

    private Unit Sized(Unit unit, Component row, double size, double[] most)
    {
        if (most is [var only] && only is < 0 or >= StudyValidator.UnlimitedMw)
            return unit with { Capacity = only < 0 ? only : null };
        if (most.Min() < 0)
            throw row.Error("its largest output changes by the hour and is sometimes below 0, which is not modelled. Make it a load.");
        double capacity = Math.Min(Math.Max(size, most.Max()), StudyValidator.UnlimitedMw);
        double[] shares = capacity == 0 ? [1] : Array.ConvertAll(most, mw => mw / capacity);
        return unit with { Capacity = capacity, Availability = variations.Keep(SeriesField.Availability, unit.Id, shares) };
    }
}
