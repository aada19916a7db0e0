using GridNash.Formats.Documents;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GridNash.Formats.Render.Drawing;

/// <summary>
/// Points in a <see cref="LineChart"/>. The mark's shape says how they are drawn: joined by a line, which a NaN breaks;
/// as the corners of an area, for <see cref="Shape.Bar"/>; or each by itself.
/// </summary>
internal sealed record Curve(Mark Mark, IReadOnlyList<(double X, double Y)> Points);

/// <summary>Curves, areas and points over two axes.</summary>
internal static class LineChart
{
    public static Chart Draw(string title, string across, string up, IReadOnlyList<Curve> curves, double height = 340)
    {
        var points = curves.SelectMany(curve => curve.Points).ToList();
        var x = ChartStyle.Scale(AxisPosition.Bottom, across, points.Select(point => point.X), 0.01, 0.01);
        var y = ChartStyle.Scale(AxisPosition.Left, up, points.Select(point => point.Y), 0.06, 0.06);

        // Hours and other whole numbers have no ticks between them.
        if (points.All(point => double.IsInteger(point.X)))
            x.MinimumMajorStep = 1;
        var plot = ChartStyle.New(x, y);
        foreach (var curve in curves.Where(curve => curve.Mark.Shape is Shape.Line or Shape.Dashes))
            plot.Series.Add(Line(curve));
        string svg = plot.Svg(title, height, canvas =>
        {
            foreach (var curve in curves)
                DrawOver(canvas, curve.Mark, [.. curve.Points.Where(p => double.IsFinite(p.Y)).Select(p => x.Transform(p.X, p.Y, y))]);
        });
        return new Chart(title, svg, [.. curves.Select(curve => curve.Mark)]);
    }

    private static LineSeries Line(Curve curve)
    {
        var line = new LineSeries
        {
            Color = OxyColor.Parse(curve.Mark.Colour),
            LineStyle = curve.Mark.Shape == Shape.Dashes ? LineStyle.Dash : LineStyle.Solid,
            ToolTip = curve.Mark.Name,
            MinimumSegmentLength = 1,
        };
        line.Points.AddRange(curve.Points.Select(point => new DataPoint(point.X, point.Y)));
        return line;
    }

    private static void DrawOver(SvgCanvas canvas, Mark mark, List<ScreenPoint> points)
    {
        canvas.SetToolTip(mark.Name == "" ? null : mark.Name);
        var colour = OxyColor.Parse(mark.Colour);
        if (mark.Shape == Shape.Bar)
            canvas.DrawPolygon(points, OxyColor.FromAColor(60, colour), colour, 2, EdgeRenderingMode.Automatic, null, LineJoin.Miter);
        else if (mark.Shape is not (Shape.Line or Shape.Dashes))
            points.ForEach(point => MarkDrawing.Point(canvas, mark, point, points.Count > 12 ? 3 : 5));
        canvas.SetToolTip(null);
    }
}
