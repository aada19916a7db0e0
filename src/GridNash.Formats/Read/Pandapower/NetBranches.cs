using GridNash.Formats.Read.Input;
using GridNash.Grids;

namespace GridNash.Formats.Read.Pandapower;

/// <summary>The lines, transformers, impedances and closed switches of a net, as lines.</summary>
internal sealed class NetBranches
{
    // pandapower's DC OPF gives a switch half as much resistance as reactance.
    private static readonly double SwitchReactanceShare = 1 / Math.Sqrt(1.25);

    private readonly NetFile net;
    private readonly NetBuses buses;
    private readonly GridBuilder grid;
    private readonly NetTransformers transformers;
    private readonly HashSet<(string Branch, NetRow Bus)> open = [];
    private readonly HashSet<string> opened;

    public NetBranches(NetFile net, NetBuses buses, GridBuilder grid)
    {
        (this.net, this.buses, this.grid, transformers) = (net, buses, grid, new NetTransformers(net, grid.Warnings));
        foreach (var row in net["switch"].Where(row => row.Text("et") != "b" && row.Flag("closed") == false))
        {
            string table = row.Text("et") switch
            {
                "l" => "line",
                "t" => "trafo",
                "t3" => "trafo3w",
                _ => throw row.Error("et must be b, l, t or t3. Correct it."),
            };
            open.Add(($"{table}_{row.Reference("element")}", buses.At(row)));
        }

        opened = [.. open.Select(end => end.Branch)];
        Read("line", "from_bus", "to_bus", ReadLine);
        Read("trafo", "hv_bus", "lv_bus", ReadTransformer);
        foreach (var row in net["trafo3w"].Where(row => row.InService))
            ReadThreeWinding(row);
        Read("impedance", "from_bus", "to_bus", (row, from, to) => Between(row.Id, from, to,
            row.Number("xft_pu") * grid.BaseMva / row.Positive("sn_mva")) with
        { Limit = GridBuilder.Limit(row.Positive("sn_mva")) });
        foreach (var row in net["switch"].Where(row => row.Text("et") == "b" && row.Flag("closed") != false))
            Add(row, "bus", "element", (_, from, to) =>
                Between(row.Id, from, to, PerUnit(row.Number("z_ohm", 0) * SwitchReactanceShare, from)));
    }

    public List<Line> Lines { get; } = [];

    /// <summary>The star point of each three-winding transformer, with the bus whose zone and place it shares.</summary>
    public List<(string Id, NetRow Bus)> Stars { get; } = [];

    private static Line Between(string id, NetRow from, NetRow to, double reactance) =>
        new(id, NetBuses.NodeOf(from), NetBuses.NodeOf(to), reactance);

    private void Read(string table, string fromColumn, string toColumn, Func<NetRow, NetRow, NetRow, Line> read)
    {
        foreach (var row in net[table].Where(row => row.InService && !opened.Contains(row.Id)))
            Add(row, fromColumn, toColumn, read);
    }

    private void Add(NetRow row, string fromColumn, string toColumn, Func<NetRow, NetRow, NetRow, Line> read)
    {
        NetRow from = buses.At(row, fromColumn), to = buses.At(row, toColumn);
        if (from.InService && to.InService)
            Lines.Add(read(row, from, to));
        else
            grid.Warnings.Add(net.Where, PandapowerReader.AtDeadBus, row.Id);
    }

    private double PerUnit(double ohm, NetRow bus) => ohm * grid.BaseMva / Math.Pow(bus.Positive("vn_kv"), 2);

    private Line ReadLine(NetRow row, NetRow from, NetRow to)
    {
        double parallel = row.Positive("parallel", 1);
        double mva = Math.Sqrt(3) * from.Positive("vn_kv") * (row.Optional("max_i_ka") ?? 0) * row.Number("df", 1) * parallel;
        return Between(row.Id, from, to,
            PerUnit(row.Number("x_ohm_per_km") * row.Number("length_km") / parallel, from)) with
        { Limit = Limit(row, mva) };
    }

    private Line ReadTransformer(NetRow row, NetRow from, NetRow to)
    {
        double parallel = row.Positive("parallel", 1), mva = row.Positive("sn_mva") * parallel;
        var (reactance, shift) = transformers.TwoWinding(row, from.Positive("vn_kv"), to.Positive("vn_kv"));
        return Between(
            row.Id, from, to, reactance * grid.BaseMva / mva) with
        { PhaseShift = shift, Limit = Limit(row, mva * row.Positive("df", 1)) };
    }

    private void ReadThreeWinding(NetRow row)
    {
        var high = buses.At(row, "hv_bus");
        int before = Lines.Count;
        foreach (var (winding, side) in NetTransformers.Sides.Index())
        {
            var bus = buses.At(row, $"{side}_bus");
            string id = $"{row.Id}_{side}", node = NetBuses.NodeOf(bus);
            if (!bus.InService)
                grid.Warnings.Add(net.Where, PandapowerReader.AtDeadBus, id);
            if (!bus.InService || open.Contains((row.Id, bus)))
                continue;
            double mva = row.Positive($"sn_{side}_mva");
            var (reactance, shift) = transformers.Winding(row, winding, high.Positive("vn_kv"), bus.Positive("vn_kv"));
            var (from, to) = winding == 0 ? (node, row.Id) : (row.Id, node);
            Lines.Add(new Line(id, from, to, reactance * grid.BaseMva / mva) { PhaseShift = shift, Limit = Limit(row, mva) });
        }

        if (Lines.Count > before)
            Stars.Add((row.Id, high));
    }

    private double? Limit(NetRow row, double mva)
    {
        if (row.Optional("max_loading_percent") is { } percent)
            return GridBuilder.Limit(percent / 100 * mva);
        grid.Warnings.Add(net.Where, "Branches without max_loading_percent have no limit, as in pandapower", row.Id);
        return null;
    }
}
