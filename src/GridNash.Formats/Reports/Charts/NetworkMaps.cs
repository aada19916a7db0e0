using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Plays;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Formats.Reports.Charts;

/// <summary>The network in one play: zones, prices and overloads on one map, and redispatch on another.</summary>
internal sealed class NetworkMaps
{
    private const int LabelsOnLargeMap = 6;

    private static readonly string[] Tints = ["#dcecf7", "#fbeed2", "#d9f1e8", "#f1e0ee", "#e8e8e8", "#fbe0d8", "#e6e3fa", "#eef3cf"];
    private static readonly Mark Line = new("line", "#9aa5b1", Shape.Line);
    private static readonly Mark Link = new("link", "#9aa5b1", Shape.Dashes);
    private static readonly Mark Full = new("at its limit", "#f76707", Shape.Line);
    private static readonly Mark Overloaded = new("overloaded day-ahead", "#b80c14", Shape.Line);
    private static readonly Mark Up = new("regulated up", Palette.Green, Shape.Up);
    private static readonly Mark Down = new("regulated down", Palette.Purple, Shape.Down);

    private readonly GridState grid;
    private readonly MapChart map;
    private readonly List<NodeMark> zones;

    private NetworkMaps(GridState grid, NetworkLayout layout)
    {
        (this.grid, map) = (grid, new MapChart(layout));
        zones = ZoneTints(grid.Nodes.Select(node => node.Node));
    }

    private bool Small => !map.Crowded;

    public static IEnumerable<Block> Of(Market market, Settlement play, NetworkLayout? layout = null)
    {
        layout ??= NetworkLayout.Of(market.Network);
        var maps = new NetworkMaps(new GridState(market, play), layout);
        string expected = play.Scenarios.Count > 1 ? " Figures are expected values over the scenarios." : "";
        yield return maps.DayAhead() with
        {
            Caption = (layout.Automatic ? "Nodes are placed by how they connect, not by where they lie. " : "")
                + (maps.map.HasTips ? "Point at a node or a line for its figures." : "") + expected,
        };
        if (maps.grid.Nodes.Any(Regulated))
            yield return maps.Redispatch() with { Caption = "A triangle's area grows with the node's net regulation." };
    }

    /// <summary>The backdrop that shows a map's zones, if it has several.</summary>
    public static List<NodeMark> ZoneTints(IEnumerable<Node> nodes)
    {
        var groups = nodes.GroupBy(node => node.Zone).OrderBy(zone => zone.Key, StringComparer.Ordinal).ToList();
        return groups.Count == 1 ? [] :
        [
            .. from zone in groups.Index()
               let tint = new Mark(groups.Count <= Tints.Length ? $"zone {zone.Item.Key}" : "", Tints[zone.Index % Tints.Length], Shape.Bar)
               from node in zone.Item
               select new NodeMark(node.Id, tint),
        ];
    }

    private static bool Regulated(NodeState node) => Math.Abs(node.RegulationMw) > Numbers.Negligible;

    // A bare number beside a figure would read as another figure.
    public static string Name(string kind, string id) => id is [>= '0' and <= '9', ..] ? $"{kind} {id}" : id;

    private Chart DayAhead()
    {
        var classes = PriceClasses();
        var ends = new[] { grid.Nodes.MinBy(node => node.Price), grid.Nodes.MaxBy(node => node.Price) };
        bool spread = grid.Nodes.DistinctBy(node => Round(node.Price)).Count() > grid.Nodes.DistinctBy(node => node.Node.Zone).Count();
        List<NodeMark> pins =
        [
            .. grid.Nodes.OrderBy(ends.Contains).Select(node => new NodeMark(
                node.Node.Id,
                classes.Last(band => band.From <= Round(node.Price)).Mark,
                Tip: $"{node.Node.Id}, zone {node.Node.Zone}: price {Numbers.Price(node.Price)}, demand {Numbers.Mw(node.Node.Demand)}",
                Label: Small && classes.Count == 1 ? node.Node.Id
                    : Small || (spread && ends.Contains(node)) ? $"{Name("node", node.Node.Id)}: {Numbers.Price(node.Price)}"
                    : null)),
        ];
        var wires = Wires(labelled: true);
        return map.Draw("Day-ahead prices and overloads", zones, wires, pins) with
        {
            Legend = [.. classes.Select(band => band.Mark), .. Legend(wires)],
        };
    }

    private Chart Redispatch()
    {
        var regulated = grid.Nodes.Where(Regulated).OrderBy(node => Math.Abs(node.RegulationMw)).ToList();
        double most = Math.Abs(regulated[^1].RegulationMw);
        List<NodeMark> pins =
        [
            .. grid.Nodes.Where(node => !Regulated(node))
                .Select(node => new NodeMark(node.Node.Id, new("", "#cbd2d9", Shape.Dot), 0.5, node.Node.Id, Small ? node.Node.Id : null)),
            .. regulated.Select((node, i) =>
            {
                string text = $"{Name("node", node.Node.Id)}: {(node.RegulationMw > 0 ? "+" : "")}{Numbers.Mw(node.RegulationMw)}";
                double size = Math.Max(0.7, (Small ? 1.6 : 4) * Math.Sqrt(Math.Abs(node.RegulationMw) / most));
                bool labelled = Small || regulated.Count - i <= LabelsOnLargeMap;
                return new NodeMark(node.Node.Id, node.RegulationMw > 0 ? Up : Down, size, text, labelled ? text : null);
            }),
        ];
        var wires = Wires(labelled: false);
        return map.Draw("Regulation in real time", zones, wires, pins) with { Legend = [Up, Down, .. Legend(wires)] };
    }

    private IEnumerable<Mark> Legend(List<BranchStroke> wires) =>
        wires.Select(wire => wire.Mark).Where(mark => mark != Line).Concat(zones.Select(pin => pin.Mark)).Distinct();

    // The most overloaded come last, so that they lie on top.
    private List<BranchStroke> Wires(bool labelled) =>
    [
        .. grid.Branches.OrderBy(line => line.OverloadMw).ThenBy(line => line.Full).Select((line, i) => new BranchStroke(
            line.From,
            line.To,
            line.Overloaded ? Overloaded : line.Full ? Full : line.IsLink ? Link : Line,
            line.Overloaded ? 4 : line.Full ? 3 : 1,
            $"{line.Id}, {line.From} to {line.To}: {Numbers.Mw(line.FlowMw)} day-ahead"
                + (line.LimitMw is { } limit ? $", limit {Numbers.Mw(limit)}" : ""),
            !labelled ? null
            : line.Overloaded && (Small || grid.Branches.Count - i <= LabelsOnLargeMap)
                ? $"{Name("line", line.Id)}: {Numbers.Mw(line.OverloadMw)} over"
            : line.Full && Small ? line.Id
            : null)),
    ];

    // Each class holds about as many distinct prices, so that one extreme node does not flatten the rest.
    private List<(double From, Mark Mark)> PriceClasses()
    {
        double[] prices = [.. grid.Nodes.Select(node => Round(node.Price)).Distinct().Order()];
        int count = Math.Min(prices.Length, Palette.Ramp.Count);
        return
        [
            .. Enumerable.Range(0, count).Select(i =>
            {
                double low = prices[i * prices.Length / count], high = prices[(i + 1) * prices.Length / count - 1];
                string name = $"{(i == 0 ? "price " : "")}{Numbers.Price(low)}{(high > low ? $" to {Numbers.Price(high)}" : "")}";
                return (low, new Mark(name, Palette.Ramp[count == 1 ? 3 : i * (Palette.Ramp.Count - 1) / (count - 1)], Shape.Dot));
            }),
        ];
    }

    private static double Round(double price) => Math.Round(price, 2);
}
