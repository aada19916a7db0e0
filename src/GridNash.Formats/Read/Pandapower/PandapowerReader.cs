using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Formats.Read.Pandapower;

/// <summary>Reads a pandapower net as pandapower's DC OPF does.</summary>
internal sealed class PandapowerReader
{
    public const string AtDeadBus = "Elements at buses that are out of service or left out were left out with them";

    // The net's own base is usually 1 MVA and changes no flow.
    private const double BaseMva = 100;

    private readonly NetFile net;
    private readonly GridBuilder grid;
    private readonly NetBuses buses;
    private readonly NetCosts costs;
    private readonly HashSet<string> supplied;

    private PandapowerReader(string path, ReadContext context)
    {
        (net, grid) = (new NetFile(path, context.Warnings), new GridBuilder(path, BaseMva, context));
        (buses, costs) = (new NetBuses(net), new NetCosts(net, context.Warnings));
        var branches = new NetBranches(net, buses, grid);
        supplied = buses.AddNodes(branches.Lines, branches.Stars, grid);
        foreach (var line in branches.Lines)
        {
            if (supplied.Contains(line.From))
                grid.Add(line, net.Where);
            else
                Warn(AtDeadBus, line.Id);
        }
    }

    public static ImportedGrid Read(string path, ReadContext context)
    {
        try
        {
            return new PandapowerReader(path, context).Read();
        }
        catch (InvalidOperationException error) when (error.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            // The parser finds a broken escape only when the text that holds it is used.
            throw new Location(path).Error("A text in the JSON has a broken \\u escape. Copy or save the file again.");
        }
    }

    private ImportedGrid Read()
    {
        foreach (string table in (string[])["ext_grid", "gen", "sgen", "load", "storage"])
        {
            foreach (var row in net[table])
                ReadInjection(table, row);
        }

        AddDemand("motor", row => row.Number("pn_mech_mw") * row.Number("loading_percent", 100) / row.Positive(
            "efficiency_percent", 100) * row.Number("scaling", 1));
        AddDemand("shunt", ShuntMw);
        AddDemand("ward", row => row.Number("ps_mw", 0) + row.Number("pz_mw", 0));
        AddDemand("xward", row => row.Number("ps_mw", 0) + row.Number("pz_mw", 0));
        foreach (var row in net["dcline"].Where(row => row.InService))
            ReadLink(row);
        foreach (string table in net.Unread.ToArray().Where(net.HasRowsInService))
            Warn("These tables are not modelled, and were left out", table);
        return grid.Build();
    }

    private void Warn(string message, string id) => grid.Warnings.Add(net.Where, message, id);

    /// <summary>The node of an element, or null if it is out of service or its bus is left out.</summary>
    private string? NodeOf(NetRow row, string column = "bus")
    {
        if (!row.InService)
            return null;
        string node = NetBuses.NodeOf(buses.At(row, column));
        if (supplied.Contains(node))
            return node;
        Warn(AtDeadBus, row.Id);
        return null;
    }

    private void AddDemand(string table, Func<NetRow, double> mw)
    {
        foreach (var row in net[table])
        {
            if (NodeOf(row) is { } node)
                grid.AddDemand(node, mw(row));
        }
    }

    private double ShuntMw(NetRow row)
    {
        if (row.Flag("step_dependency_table") == true)
            Warn("Tables of shunt steps were left out, so these draw p_mw for each step", row.Id);
        double busKv = buses.At(row).Positive("vn_kv");
        return row.Number("p_mw", 0) * row.Number("step", 1) * Math.Pow(busKv / row.Positive("vn_kv", busKv), 2);
    }

    private void ReadInjection(string table, NetRow row)
    {
        bool draws = table is "load" or "storage", controllable = table == "ext_grid" || (row.Flag("controllable") ?? table == "gen");
        if (NodeOf(row) is not { } node)
        {
            if (controllable || table == "gen")
                grid.AddOutOfService(row.Id);
            return;
        }

        if (table == "storage")
            Warn("Storage has no energy limit here: as in pandapower's OPF, it runs at p_mw, or within its MW if controllable", row.Id);
        bool negated = draws || row.IsVersion1;
        double Output(double mw) => negated ? 0 - mw : mw;
        if (controllable)
        {
            double least = row.Optional("min_p_mw") ?? double.NegativeInfinity, most = row.Optional("max_p_mw") ?? double.PositiveInfinity;
            if (table != "ext_grid" && double.IsInfinity(most - least))
                Warn("Controllable elements without min_p_mw or max_p_mw have no limit on that side, as in pandapower", row.Id);
            AddUnit(table, row, node, Output(negated ? most : least), Output(negated ? least : most));
        }
        else if (table == "gen")
        {
            // pandapower's OPF does not scale this one.
            AddUnit(table, row, node, Output(row.Number("p_mw")), Output(row.Number("p_mw")));
        }
        else
        {
            grid.AddDemand(node, -Output(row.Number("p_mw") * row.Number("scaling", 1)));
            if (costs.Has(row.Id))
                Warn("The costs of elements that are not controllable were left out, as in pandapower", row.Id);
        }
    }

    private void AddUnit(string table, NetRow row, string node, double least, double most)
    {
        var free = new Unit(row.Id, node, costs.IsEmpty && least != most ? double.NaN : 0);
        var unit = costs.Apply(free, draws: table is "load" or "storage");
        if (unit is null && !costs.IsEmpty && least != most)
            Warn("Units without a cost in the net cost nothing, as in pandapower", row.Id);
        grid.Add(unit ?? free, least, most, net.Where);
        grid.UnitColumns.Set("table", row.Id, table);
        foreach (var (column, text) in row.Texts)
            grid.UnitColumns.Set(column, row.Id, text);
    }

    // In pandapower's OPF, sent = (1 + loss share) × received + fixed loss, and neither is negative.
    private void ReadLink(NetRow row)
    {
        if ((NodeOf(row, "from_bus"), NodeOf(row, "to_bus")) is not ({ } from, { } to))
            return;
        if (row.Number("p_mw", 0) < 0)
            (from, to) = (to, from);
        double efficiency = 1 / (1 + row.Number("loss_percent", 0) / 100), loss = row.Number("loss_mw", 0);
        var link = new Link(row.Id, from, to, Math.Max(0, loss), GridBuilder.Bounded(row.Optional("max_p_mw") ?? double.PositiveInfinity))
        {
            Efficiency = efficiency,
            FixedLossMw = loss * efficiency,
            Cost = costs.OfLink(row.Id),
        };
        grid.Add(link, net.Where);
    }
}
