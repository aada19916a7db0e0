using System.Text.Json;
using GridNash.Formats.Read.Input;
using GridNash.Grids;

namespace GridNash.Formats.Read.Pandapower;

/// <summary>The buses of a net, and which of them have supply.</summary>
internal sealed class NetBuses(NetFile net)
{
    private readonly Dictionary<long, NetRow> rows = net["bus"].ToDictionary(bus => bus.Index);

    /// <summary>The bus that a column names.</summary>
    public NetRow At(NetRow row, string column = "bus") => rows.GetValueOrDefault(row.Reference(column))
        ?? throw row.Error($"{column} is {row.Reference(column)}, and there is no such bus. Correct it, or add the bus.");

    public static string NodeOf(NetRow bus) => $"{bus.Index}";

    /// <summary>Adds the nodes that lines join to a slack, as pandapower keeps no others, and returns their ids.</summary>
    public HashSet<string> AddNodes(IReadOnlyList<Line> lines, IEnumerable<(string Id, NetRow Bus)> stars, GridBuilder grid)
    {
        (string Id, NetRow Bus)[] nodes = [.. net["bus"].Where(bus => bus.InService).Select(bus => (NodeOf(bus), bus)), .. stars];
        var place = nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        int[] island = ConnectedComponents.Of(nodes.Length, lines.Select(line => (place[line.From], place[line.To])));
        var slacks = net["ext_grid"].Concat(net["gen"].Where(gen => gen.Flag("slack") == true))
            .Where(slack => slack.InService && At(slack).InService)
            .DistinctBy(slack => At(slack))
            .ToLookup(slack => island[place[NodeOf(At(slack))]]);
        foreach (var slack in slacks.SelectMany(own => own.Skip(1)))
            grid.Warnings.Add(net.Where, "The voltage angles of an island's further slacks are free", slack.Id);

        var geodata = net["bus_geodata"].ToDictionary(row => row.Index);
        HashSet<string> supplied = [];
        foreach (var (id, bus) in nodes)
        {
            if (slacks.Count > 0 && !slacks.Contains(island[place[id]]))
            {
                grid.Warnings.Add(net.Where, "Buses that no line joins to an ext_grid or a slack gen were left out, as in pandapower", id);
                continue;
            }

            var (x, y) = Position(bus, grid.Warnings) ?? Position(geodata.GetValueOrDefault(bus.Index), grid.Warnings) ?? (null, null);
            grid.Add(new Node(id) { Zone = bus.Text("zone") ?? Node.DefaultZone, X = x, Y = y }, net.Where);
            foreach (var (column, text) in bus.Texts)
                grid.NodeColumns.Set(column, id, text);
            supplied.Add(id);
        }

        return supplied;
    }

    // A busbar may be drawn as a line, whose first point then stands for it.
    private (double? X, double? Y)? Position(NetRow? row, Warnings warnings)
    {
        JsonElement[] point = [];
        try
        {
            if (row?.Text("geo") is ['{', ..])
                point = PythonJson.Items(PythonJson.Member(row.Nested("geo"), "coordinates"));
        }
        catch (InputException)
        {
            warnings.Add(net.Where, "Buses whose geo is no GeoJSON have no place on maps", $"{row?.Index}");
        }

        if ((point is [{ ValueKind: JsonValueKind.Array } first, ..] ? PythonJson.Items(first) : point) is [var east, var north, ..])
            return (NumberNotation.Plain(east.ToString()), NumberNotation.Plain(north.ToString()));
        return (NumberNotation.Plain(row?.Text("x") ?? ""), NumberNotation.Plain(row?.Text("y") ?? "")) is ({ } x, { } y) ? (x, y) : null;
    }
}
