using GridNash.Formats.Documents;
using OxyPlot;

namespace GridNash.Formats.Render.Drawing;

/// <summary>A mark at a node, <paramref name="Size"/> times as large as usual.</summary>
internal sealed record NodeMark(string Node, Mark Mark, double Size = 1, string? Tip = null, string? Label = null);

/// <summary>A stroke between two nodes, <paramref name="Size"/> times as thick as usual.</summary>
internal sealed record BranchStroke(string From, string To, Mark Mark, double Size = 1, string? Tip = null, string? Label = null);

/// <summary>The network, drawn to scale. Marks shrink as nodes grow many.</summary>
internal sealed class MapChart
{
    /// <summary>Keeps the scale finite when all nodes lie in a row.</summary>
    private const double LeastExtent = 1e-12;

    private const int MostNodesAtHalfWidth = 12;
    private const int MostNodesLabelled = 30;
    private const int MostNodesWithTips = 3000;

    private readonly Dictionary<string, ScreenPoint> places;
    private readonly double width;
    private readonly double height;
    private readonly double radius;

    public MapChart(NetworkLayout layout)
    {
        var all = layout.Places.Values.ToList();
        width = all.Count <= MostNodesAtHalfWidth ? ChartStyle.Width / 2 - 20 : ChartStyle.Width;
        radius = Math.Clamp(60 / Math.Sqrt(all.Count) + 1, 1.6, 9);
        double margin = 20 + 3 * radius, tallest = all.Count <= 60 ? 520 : 900;
        double left = all.Min(p => p.X), top = all.Max(p => p.Y);
        double across = all.Max(p => p.X) - left, down = top - all.Min(p => p.Y);
        double side = all.Count > MostNodesLabelled ? 150 : 80;
        double scale = Math.Min((width - 2 * side) / Math.Max(across, LeastExtent), (tallest - 2 * margin) / Math.Max(down, LeastExtent));
        height = 2 * margin + scale * down;
        places = layout.Places.ToDictionary(
            p => p.Key, p => new ScreenPoint(width / 2 + scale * (p.Value.X - left - across / 2), margin + scale * (top - p.Value.Y)));
    }

    /// <summary>Whether there is room for a few labels only, which then stand in the margins.</summary>
    public bool Crowded => places.Count > MostNodesLabelled;

    /// <summary>Whether pointing at a mark shows its tip. On the largest grids that would only swell the page.</summary>
    public bool HasTips => places.Count <= MostNodesWithTips;

    /// <summary>Draws the backdrop, the wires and then the pins. Later items cover earlier ones, and win the room for a label.</summary>
    public Chart Draw(string title, IReadOnlyList<NodeMark> backdrop, IReadOnlyList<BranchStroke> wires, IReadOnlyList<NodeMark> pins)
    {
        string svg = SvgCanvas.Draw(title, width, height, canvas =>
        {
            DrawBackdrop(canvas, backdrop, wires);
            foreach (var wire in wires)
            {
                canvas.SetToolTip(HasTips ? wire.Tip : null);
                MarkDrawing.Stroke(canvas, wire.Mark, places[wire.From], places[wire.To], wire.Size * Math.Clamp(radius / 4, 0.8, 1.6));
            }

            foreach (var pin in pins)
            {
                canvas.SetToolTip(HasTips ? pin.Tip : null);
                MarkDrawing.Point(canvas, pin.Mark, places[pin.Node], pin.Size * radius);
            }

            var labels = new MapLabels(canvas, width, height);
            if (Crowded)
                labels.InMargins([.. Labels(wires, pins)]);
            else
                labels.InPlace([.. Labels(wires, pins)]);
        });
        return new Chart(title, svg, []) { Half = width < ChartStyle.Width };
    }

    private IEnumerable<MapLabel> Labels(IReadOnlyList<BranchStroke> wires, IReadOnlyList<NodeMark> pins) =>
    [
        .. from pin in pins.Reverse()
           where pin.Label is not null
           select new MapLabel(ChartStyle.Label(pin.Label!), places[pin.Node], pin.Size * radius + 3),
        .. from wire in wires.Reverse()
           where wire.Label is not null
           let along = places[wire.To] - places[wire.From]
           select new MapLabel(ChartStyle.Label(wire.Label!), places[wire.From] + along * 0.5, Gap: 6, Bold: true) { Along = along },
    ];

    // A zone's tint runs under its nodes and along the wires within it, so that it reads as one region.
    private void DrawBackdrop(SvgCanvas canvas, IReadOnlyList<NodeMark> backdrop, IReadOnlyList<BranchStroke> wires)
    {
        double reach = 2 + 2 * radius;
        var tints = backdrop.ToDictionary(pin => pin.Node, pin => pin.Mark);
        foreach (var wire in wires)
        {
            if (tints.GetValueOrDefault(wire.From) is { } tint && tint == tints.GetValueOrDefault(wire.To))
                MarkDrawing.Stroke(canvas, tint, places[wire.From], places[wire.To], 2 * reach);
        }

        foreach (var pin in backdrop)
        {
            var box = new OxyRect(places[pin.Node].X - reach, places[pin.Node].Y - reach, 2 * reach, 2 * reach);
            canvas.DrawEllipse(box, OxyColor.Parse(pin.Mark.Colour), OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
        }
    }
}
