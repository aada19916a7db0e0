using OxyPlot;

namespace GridNash.Formats.Html.Drawing;

/// <summary>A mark at a node, <paramref name="Size"/> times as large as usual.</summary>
internal sealed record Pin(string Node, Mark Mark, double Size = 1, string? Tip = null, string? Label = null);

/// <summary>A stroke between two nodes, <paramref name="Size"/> times as thick as usual.</summary>
internal sealed record Wire(string From, string To, Mark Mark, double Size = 1, string? Tip = null, string? Label = null);

/// <summary>The network, drawn to scale. Marks shrink as nodes grow many, and labels are dropped where they would collide.</summary>
internal sealed class MapChart
{
    private const int MostNodesAtHalfWidth = 12;
    private const int MostNodesWithTips = 3000;

    private readonly Dictionary<string, ScreenPoint> places;
    private readonly double width;
    private readonly double height;
    private readonly double radius;

    public MapChart(NetworkLayout layout)
    {
        var all = layout.Places.Values.ToList();
        width = all.Count <= MostNodesAtHalfWidth ? Plots.Width / 2 - 20 : Plots.Width;
        radius = Math.Clamp(60 / Math.Sqrt(all.Count) + 1, 1.6, 9);
        double margin = 20 + 3 * radius, tallest = all.Count <= 60 ? 520 : 900;
        double left = all.Min(p => p.X), top = all.Max(p => p.Y);
        double across = all.Max(p => p.X) - left, down = top - all.Min(p => p.Y);
        double scale = Math.Min((width - 2 * margin) / Math.Max(across, 1e-12), (tallest - 2 * margin) / Math.Max(down, 1e-12));
        height = 2 * margin + scale * down;
        places = layout.Places.ToDictionary(
            p => p.Key, p => new ScreenPoint(width / 2 + scale * (p.Value.X - left - across / 2), margin + scale * (top - p.Value.Y)));
    }

    /// <summary>Draws the backdrop, the wires and then the pins. Later items cover earlier ones, and win the room for a label.</summary>
    public Chart Draw(string title, IReadOnlyList<Pin> backdrop, IReadOnlyList<Wire> wires, IReadOnlyList<Pin> pins)
    {
        bool tips = places.Count <= MostNodesWithTips;
        string svg = SvgCanvas.Draw(title, width, height, canvas =>
        {
            DrawBackdrop(canvas, backdrop, wires);
            foreach (var wire in wires)
            {
                canvas.SetToolTip(tips ? wire.Tip : null);
                Marks.Stroke(canvas, wire.Mark, places[wire.From], places[wire.To], wire.Size * Math.Clamp(radius / 4, 0.6, 1.6));
            }

            foreach (var pin in pins)
            {
                canvas.SetToolTip(tips ? pin.Tip : null);
                Marks.Point(canvas, pin.Mark, places[pin.Node], pin.Size * radius);
            }

            DrawLabels(canvas, wires, pins);
        });
        return new Chart(title, svg, []) { Half = width < Plots.Width };
    }

    // A zone's tint runs under its nodes and along the wires within it, so that it reads as one region.
    private void DrawBackdrop(SvgCanvas canvas, IReadOnlyList<Pin> backdrop, IReadOnlyList<Wire> wires)
    {
        double reach = 6 + 2 * radius;
        var tints = backdrop.ToDictionary(pin => pin.Node, pin => pin.Mark);
        foreach (var wire in wires)
        {
            if (tints.GetValueOrDefault(wire.From) is { } tint && tint == tints.GetValueOrDefault(wire.To))
                Marks.Stroke(canvas, tint, places[wire.From], places[wire.To], 2 * reach);
        }

        foreach (var pin in backdrop)
        {
            var box = new OxyRect(places[pin.Node].X - reach, places[pin.Node].Y - reach, 2 * reach, 2 * reach);
            canvas.DrawEllipse(box, OxyColor.Parse(pin.Mark.Colour), OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
        }
    }

    private void DrawLabels(SvgCanvas canvas, IReadOnlyList<Wire> wires, IReadOnlyList<Pin> pins)
    {
        canvas.Halo = true;
        List<OxyRect> taken = [.. pins.Where(pin => pin.Label is not null).Select(pin => Around(places[pin.Node], 2 * radius, 2 * radius))];
        foreach (var pin in pins.Reverse())
            Place(pin.Label, places[pin.Node], pin.Size * radius + 3, bold: false);
        foreach (var wire in wires.Reverse())
            Place(wire.Label, places[wire.From] + (places[wire.To] - places[wire.From]) * 0.5, 3, bold: true);

        void Place(string? label, ScreenPoint at, double gap, bool bold)
        {
            if (label is null)
                return;
            string text = Plots.Label(label);
            double wide = SvgCanvas.TextWidth(text, Plots.FontSize) * (bold ? 1.08 : 1), tall = Plots.FontSize + 1;
            double outward = at.Y < height / 2 ? -1 : 1, dx = gap + wide / 2, dy = outward * (gap + tall / 2);
            ScreenVector[] offsets =
                [new(0, dy), new(0, -dy), new(dx, 0), new(-dx, 0), new(dx, dy), new(-dx, dy), new(dx, -dy), new(-dx, -dy)];
            foreach (var box in offsets.Select(offset => Around(at + offset, wide, tall)))
            {
                if (box.Left < 0 || box.Right > width || box.Top < 0 || box.Bottom > height || taken.Any(other => Overlap(box, other)))
                    continue;
                taken.Add(box);
                Marks.Text(canvas, text, box.Center, HorizontalAlignment.Center, bold);
                return;
            }
        }
    }

    private static OxyRect Around(ScreenPoint centre, double wide, double tall) =>
        new(centre.X - wide / 2, centre.Y - tall / 2, wide, tall);

    private static bool Overlap(OxyRect a, OxyRect b) => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;
}
