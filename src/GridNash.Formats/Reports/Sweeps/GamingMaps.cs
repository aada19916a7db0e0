using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Charts;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>For each design of one case, a map of the plants that game and the lines that are congested. All share their scales.</summary>
internal sealed class GamingMaps
{
    private const int MostMaps = 6, MostLabels = 4;

    private static readonly Mark Node = new("", "#cbd2d9", Shape.Dot);
    private static readonly Mark Free = new("", "#9aa5b1", Shape.Line);
    private static readonly Mark Full = new("at its limit in some hours", "#f76707", Shape.Line);
    private static readonly Mark Overloaded = new("overloaded day-ahead", "#b80c14", Shape.Line);
    private static readonly Mark Oversold = new("inc-dec game", Palette.Purple, Shape.Down);
    private static readonly Mark Withheld = new("withholding", Palette.Green, Shape.Up);

    private readonly CasePlaces places;
    private readonly MapChart map;
    private readonly double mostGamed, mostOverload;

    private GamingMaps(CasePlaces places, NetworkLayout layout, IEnumerable<Breakdown> designs)
    {
        (this.places, map) = (places, new MapChart(layout));
        mostGamed = designs.SelectMany(Spots).Select(spot => spot.Mwh).DefaultIfEmpty().Max();
        mostOverload = designs.SelectMany(design => design.Lines.Ids().Select(id => Overload(design, id))).DefaultIfEmpty().Max();
    }

    public static IEnumerable<Chart> Draw(SweepView view, CaseTotals totals)
    {
        var busy = totals.Breakdowns!.Where(design => design.Value.Lines.Rows.Count > 0 || Gamed(design.Value) > 0).ToList();
        if (busy.Count == 0)
            return [];
        var shown = busy.Intersect(busy.OrderByDescending(design => Gamed(design.Value)).Take(MostMaps)).ToList();
        var places = new CasePlaces(view.Plan, totals.Case);
        var layout = NetworkLayout.Of(places.Network);
        var maps = new GamingMaps(places, layout, [.. shown.Select(design => design.Value)]);
        string caption = $"In the worst equilibria, {view.Over}{(view.Plan.Cases > 1 ? $", with {view.Describe(totals.Case)}" : "")}. "
            + "A triangle's area grows with the energy gamed at its node, and a red line's width with its overload, alike on every map."
            + (layout.Automatic ? " Nodes are placed by how they connect, not by where they lie." : "")
            + (shown.Count < busy.Count ? $" Only the {MostMaps} designs with the most gaming are mapped." : "");
        return shown.Select(design => maps.Draw(design.Key, design.Value) with { Caption = caption });

        static double Gamed(Breakdown design) => design.Plants.Ids().Sum(id => BreakdownReport.Gamed(design.Plants, id));
    }

    private static double Overload(Breakdown design, string line) => design.Lines[line, LineFigure.OverloadMwh] ?? 0;

    private Chart Draw(string name, Breakdown design)
    {
        var (zones, wires, spots) = (NetworkMaps.ZoneTints(places.Network.Nodes), Wires(design), Spots(design));
        List<NodeMark> pins =
        [
            .. places.Network.Nodes.ExceptBy(spots.Select(spot => spot.Node), node => node.Id)
                .Select(node => new NodeMark(node.Id, Node, 0.5, node.Id, map.Crowded ? null : node.Id)),
            .. spots.Select((spot, i) =>
            {
                string text = $"{Numbers.Mw(spot.Mwh)}h by {Words.List(spot.Plants, 2)}";
                double size = Math.Max(0.7, (map.Crowded ? 4 : 1.6) * Math.Sqrt(spot.Mwh / mostGamed));
                return new NodeMark(
                    spot.Node, spot.Mark, size, $"{spot.Node}: {text}", !map.Crowded || spots.Count - i <= MostLabels ? text : null);
            }),
        ];
        return map.Draw($"Gaming and congestion under {name}", zones, wires, pins) with
        {
            Legend = [.. pins.Concat(zones).Select(pin => pin.Mark).Concat(wires.Select(wire => wire.Mark)).Distinct()],
        };
    }

    // The largest come last, so that they win the room for a label.
    private List<GamedNode> Spots(Breakdown design) =>
    [
        .. from tactic in new[] { (Mark: Oversold, Energy: PlantFigure.IncDecMwh), (Mark: Withheld, Energy: PlantFigure.WithheldMwh) }
           from node in design.Plants.Ids().Where(id => design.Plants[id, tactic.Energy] > 0)
               .OrderByDescending(id => design.Plants[id, tactic.Energy]).GroupBy(places.NodeOf)
           let mwh = node.Sum(id => design.Plants[id, tactic.Energy] ?? 0)
           orderby mwh
           select new GamedNode(node.Key, tactic.Mark, mwh, [.. node]),
    ];

    private List<BranchStroke> Wires(Breakdown design)
    {
        var ids = places.Network.Lines.Select(line => line.Id).Concat(places.Network.Links.Select(link => link.Id))
            .OrderBy(id => (Overload(design, id), design.Lines[id, LineFigure.CongestedHours])).ToList();
        return
        [
            .. ids.Select((id, i) =>
            {
                var (from, to) = places.EndsOf(id);
                double overload = Overload(design, id), hours = design.Lines[id, LineFigure.CongestedHours] ?? 0;
                string line = NetworkMaps.Name("line", id), over = $"{line}: {Numbers.Mw(overload)}h over";
                return overload > 0
                    ? new BranchStroke(
                        from, to, Overloaded, 2 + 5 * overload / mostOverload, over, ids.Count - i <= MostLabels ? over : null)
                    : hours > 0 ? new BranchStroke(from, to, Full, 2, $"{line}: congested for {SweepView.InHours(hours)}")
                    : new BranchStroke(from, to, Free);
            }),
        ];
    }

    private sealed record GamedNode(string Node, Mark Mark, double Mwh, string[] Plants);
}
