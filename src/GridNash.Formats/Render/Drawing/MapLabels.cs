using GridNash.Formats.Documents;
using OxyPlot;

namespace GridNash.Formats.Render.Drawing;

/// <summary>Text that belongs to a point, and keeps <paramref name="Gap"/> away from it.</summary>
internal sealed record MapLabel(string Text, ScreenPoint At, double Gap, bool Bold = false)
{
    /// <summary>The way that the wire runs which it names, and should not cover.</summary>
    public ScreenVector Along { get; init; }

    public double Width => SvgCanvas.TextWidth(Text, ChartStyle.FontSize) * (Bold ? 1.08 : 1);
}

/// <summary>Finds room for a map's labels. None ever covers another.</summary>
internal sealed class MapLabels(SvgCanvas canvas, double width, double height)
{
    private const double LineHeight = ChartStyle.FontSize + 1;

    private static readonly Mark Leader = new("", Palette.Ink, Shape.Dashes);

    /// <summary>Sets each label beside its point, outwards if it can. Earlier labels win, and one without room is dropped.</summary>
    public void InPlace(IReadOnlyList<MapLabel> labels)
    {
        List<OxyRect> taken = [.. labels.Select(label => Around(label.At, 2 * label.Gap - 6, 2 * label.Gap - 6))];
        foreach (var label in labels)
        {
            double dx = label.Gap + label.Width / 2, dy = label.Gap + LineHeight / 2;
            var outwards = label.At - new ScreenPoint(width / 2, height / 2);
            var places =
                from way in new (int X, int Y)[] { (0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1) }
                let crossing = Math.Abs(way.X * label.Along.X + way.Y * label.Along.Y) / Math.Sqrt(way.X * way.X + way.Y * way.Y)
                orderby Math.Round(crossing / 10), way.X * way.Y != 0,
                    way.X * outwards.X / width + way.Y * outwards.Y / height descending
                let box = Around(label.At + new ScreenVector(way.X * dx, way.Y * dy), label.Width, LineHeight)
                where box.Left >= 0 && box.Right <= width && box.Top >= 0 && box.Bottom <= height && !taken.Any(o => Overlap(box, o))
                select box;
            foreach (var box in places.Take(1).ToList())
            {
                taken.Add(box);
                Write(label, box.Center, HorizontalAlignment.Center);
            }
        }
    }

    /// <summary>Stacks the labels at the nearer edge, each with a line to its point.</summary>
    public void InMargins(IReadOnlyList<MapLabel> labels)
    {
        canvas.SetToolTip(null);
        foreach (var side in labels.OrderBy(label => label.At.Y).GroupBy(label => label.At.X < width / 2))
        {
            double level = 0;
            foreach (var (i, label) in side.Index())
            {
                double step = LineHeight + 4;
                level = Math.Max(level + step, Math.Min(label.At.Y - step, height - step * (side.Count() - i)));
                MarkDrawing.Stroke(canvas, Leader, new(side.Key ? label.Width + 4 : width - label.Width - 4, level), label.At, 0.9);
                Write(label, new(side.Key ? 0 : width, level), side.Key ? HorizontalAlignment.Left : HorizontalAlignment.Right);
            }
        }
    }

    private static OxyRect Around(ScreenPoint at, double wide, double tall) => new(at.X - wide / 2, at.Y - tall / 2, wide, tall);

    private static bool Overlap(OxyRect a, OxyRect b) => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;

    private void Write(MapLabel label, ScreenPoint at, HorizontalAlignment align)
    {
        canvas.Halo = true;
        MarkDrawing.Text(canvas, label.Text, at, align, label.Bold);
    }
}
