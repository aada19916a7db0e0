using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Zoning;

namespace GridNash.Formats.Reports.Zoning;

/// <summary>The objective against the number of zones, and the maps themselves.</summary>
internal static class ZoningCharts
{
    private static readonly Mark Inner = new("", "#b6bec7", Shape.Line);
    private static readonly Mark Crossing = new("branch across a border", Palette.Red, Shape.Line);

    public static IEnumerable<Block> Of(ZoningView view)
    {
        yield return AgainstCount(view);
        var layout = NetworkLayout.Of(view.Area);
        string? placed = layout.Automatic ? "Nodes are placed by how they connect, not by where they lie." : null;
        var chart = new MapChart(layout);
        foreach (var (name, map) in view.Shown.Where(named => named.Map.Place == 1 || !chart.Crowded || IsHonestBest(view, named.Map)))
        {
            string best = view.Result.Complete ? "the best" : "the best found";
            string role = map.Place == 1 ? best : IsHonestBest(view, map) ? $"{best} under honest bids" : $"number {map.Place}";
            yield return Draw(view, chart, $"Map {name}: {role} with {view.Zones(map.Count)}", map) with { Caption = placed };
        }

        if (view.Result.Today is { Count: > 1 } today)
            yield return Draw(view, chart, "Today's zones", today) with { Caption = placed };
    }

    private static bool IsHonestBest(ZoningView view, JudgedMap map) =>
        view.Result.Counts.Any(count => count.Count == map.Count && count.HonestBest == map.Place);

    private static Chart AgainstCount(ZoningView view)
    {
        var result = view.Result;
        List<(double X, double Y)> best = [.. view.Winners.Select(named => ((double)named.Map.Count, named.Map.Objective))];
        List<(double X, double Y)> honest =
            [.. best.Select(point => (point.X, result.Maps.Where(map => map.Count == point.X).Min(map => map.Honest.Objective)))];
        double first = Math.Min(best[0].X, result.Today?.Count ?? best[0].X), last = Math.Max(best[^1].X, first + 1);
        List<Curve> curves = [.. Points(result.Honest ? "best map" : "best map, worst equilibrium", Palette.Blue, Shape.Dot, best)];
        if (!result.Honest)
            curves.AddRange(Points("best map under honest bids", Palette.Green, Shape.Ring, honest));
        if (result.Today is { } today)
            curves.Add(new(new("today", Palette.Amber, Shape.Dashes), [(first, today.Objective), (last, today.Objective)]));
        if (result.Nodal is { } nodal)
            curves.Add(new(new("nodal pricing", Palette.Grey, Shape.Dashes), [(first, nodal.Objective), (last, nodal.Objective)]));
        string figure = Words.Capitalised(view.Objective);
        return LineChart.Draw($"{figure} against the number of zones", result.Within is { } zone ? $"Parts of {zone}" : "Zones",
            $"{figure} {view.Period}", curves) with
        {
            Caption = (result.Complete ? "Every map was tried." : "These are the best maps found, and better ones may exist.")
                + (result.Honest ? "" : " Today's design and nodal pricing are in their worst equilibria."),
        };

        static Curve[] Points(string name, string colour, Shape shape, List<(double X, double Y)> points) =>
            [new(new("", colour, Shape.Line), points), new(new(name, colour, shape), points)];
    }

    private static Chart Draw(ZoningView view, MapChart chart, string title, JudgedMap map)
    {
        var network = view.Area;
        var marks = view.ZonesInArea(map).Index()
            .ToDictionary(zone => zone.Item, zone => new Mark($"zone {zone.Item}", Palette.Kind(zone.Index), Shape.Dot));
        var zoneOf = map.Zones.SelectMany(zone => zone.Value.Select(node => (node, zone.Key))).ToDictionary();
        List<BranchStroke> wires =
        [
            .. from branch in network.Lines.Select(line => (line.Id, line.From, line.To))
                .Concat(network.Links.Select(link => (link.Id, link.From, link.To)))
               let crosses = zoneOf[branch.From] != zoneOf[branch.To]
               orderby crosses
               select new BranchStroke(
                   branch.From, branch.To, crosses ? Crossing : Inner, crosses ? 2 : 1, $"{branch.Id}, {branch.From} to {branch.To}"),
        ];
        List<NodeMark> pins =
        [
            .. network.Nodes.Select(node => new NodeMark(
                node.Id, marks[zoneOf[node.Id]], Tip: $"{node.Id}, zone {zoneOf[node.Id]}",
                    Label: chart.Crowded ? null : node.Id)),
        ];
        return chart.Draw(title, [], wires, pins) with
        {
            Legend = [.. marks.Values.Concat(wires.Select(wire => wire.Mark)).Distinct()],
        };
    }
}
