using GridNash.Formats.Documents;
using OxyPlot;

namespace GridNash.Formats.Render.Drawing;

/// <summary>Draws marks, the same way in a chart and in its legend.</summary>
internal static class MarkDrawing
{
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.Automatic;

    public static string Swatch(Mark mark) => SvgCanvas.Draw("", 20, 16, canvas =>
    {
        if (mark.Shape is Shape.Line or Shape.Dashes or Shape.Bar)
            Stroke(canvas, mark, new(1, 8), new(19, 8), mark.Shape == Shape.Bar ? 11 : 2.5);
        else
            Point(canvas, mark, new(10, 8), mark.Shape == Shape.Diamond ? 3.6 : 5.5);
    });

    public static void Stroke(IRenderContext canvas, Mark mark, ScreenPoint from, ScreenPoint to, double thickness) =>
        canvas.DrawLine([from, to], OxyColor.Parse(mark.Colour), thickness, Smooth, mark.Shape == Shape.Dashes ? [3, 2] : null);

    public static void Point(IRenderContext canvas, Mark mark, ScreenPoint at, double radius)
    {
        var colour = OxyColor.Parse(mark.Colour);
        var box = new OxyRect(at.X - radius, at.Y - radius, 2 * radius, 2 * radius);
        switch (mark.Shape)
        {
            case Shape.Ring:
                canvas.DrawEllipse(box, OxyColors.Undefined, colour, 1.8, Smooth);
                break;
            case Shape.Tick:
                Stroke(canvas, mark, To(0, -1.7), To(0, 1.7), 2.5);
                break;
            case Shape.Diamond:
                canvas.DrawPolygon([To(0, -2), To(2, 0), To(0, 2), To(-2, 0)], OxyColors.Undefined, colour, 1.4, Smooth);
                break;
            case Shape.Up or Shape.Down:
                double tip = mark.Shape == Shape.Up ? -1 : 1;
                canvas.DrawPolygon([To(0, 1.2 * tip), To(1.1, -0.8 * tip), To(-1.1, -0.8 * tip)], colour, OxyColors.White, 0.7, Smooth);
                break;
            default:
                canvas.DrawEllipse(box, colour, OxyColor.FromAColor(120, OxyColors.Black), 0.5, Smooth);
                break;
        }

        ScreenPoint To(double x, double y) => new(at.X + x * radius, at.Y + y * radius);
    }

    public static void Text(IRenderContext canvas, string text, ScreenPoint at, HorizontalAlignment align, bool bold = false) =>
        canvas.DrawText(at, text, OxyColors.Black, null, ChartStyle.FontSize, bold ? FontWeights.Bold : FontWeights.Normal,
            0, align, VerticalAlignment.Middle);
}
