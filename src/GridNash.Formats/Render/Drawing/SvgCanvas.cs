using System.Text;
using OxyPlot;

namespace GridNash.Formats.Render.Drawing;

/// <summary>
/// Where OxyPlot draws. Its own SVG exporter has no tooltips, does not scale, and repeats its ids from one chart to the next.
/// Nothing is clipped, since every chart's axes hold all of its data.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private readonly StringBuilder svg = new();
    private string? tip;

    /// <summary>Whether text gets a white edge, to be legible over a map.</summary>
    public bool Halo { get; set; }

    public static string Draw(string description, double width, double height, Action<SvgCanvas> draw)
    {
        var canvas = new SvgCanvas();
        draw(canvas);
        return $"<svg viewBox=\"0 0 {Point(width, height)}\" width=\"{N(width)}\" height=\"{N(height)}\" role=\"img\" "
            + $"aria-label=\"{Markup.Escape(description)}\">{canvas.svg}</svg>";
    }

    /// <summary>Near enough for Helvetica and its like, which are all that the page asks for.</summary>
    public static double TextWidth(string text, double fontSize) => fontSize * text.Sum(letter => letter switch
    {
        'i' or 'j' or 'l' or 'f' or 't' or 'r' or ' ' or '.' or ',' or '-' or '(' or ')' => 0.32,
        'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.9,
        >= '\u2e80' => 1,
        _ => char.IsUpper(letter) ? 0.72 : 0.57,
    });

    public override void SetToolTip(string? text) => tip = text;

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Element("polyline", $"points=\"{Points(points)}\"{Paint(OxyColors.Undefined, stroke, thickness, dashArray)}");

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Element("polygon", $"points=\"{Points(points)}\"{Paint(fill, stroke, thickness, dashArray)}");

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Element(
            "circle",
            $"cx=\"{N(rect.Center.X)}\" cy=\"{N(rect.Center.Y)}\" r=\"{N(rect.Width / 2)}\""
                + Paint(fill, stroke, thickness, null));

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        string anchor = halign switch { HorizontalAlignment.Center => "middle", HorizontalAlignment.Right => "end", _ => "start" };
        double drop = fontSize * valign switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.25 };
        string place = $"<text x=\"{N(p.X)}\" y=\"{N(p.Y + drop)}\" font-size=\"{N(fontSize)}\" text-anchor=\"{anchor}\"";
        svg.Append(place)
            .Append(fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "")
            .Append(rotate == 0 ? "" : $" transform=\"rotate({N(rotate)} {Point(p.X, p.Y)})\"")
            .Append(Halo ? " class=\"halo\">" : ">")
            .Append(Markup.Escape(text))
            .Append("</text>");
    }

    public override OxySize MeasureText(string? text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(TextWidth(text, fontSize), 1.15 * fontSize);

    protected override void SetClip(OxyRect clippingRectangle)
    {
    }

    protected override void ResetClip()
    {
    }

    private static string Paint(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes) =>
        $" fill=\"{Colour(fill)}\""
        + (stroke.IsVisible() && thickness > 0 ? $" stroke=\"{Colour(stroke)}\" stroke-width=\"{N(thickness)}\"" : "")
        + (dashes is [_, ..] ? $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => N(dash * thickness)))}\"" : "");

    private static string Colour(OxyColor c) => c.IsVisible() ? $"#{c.R:x2}{c.G:x2}{c.B:x2}{(c.A < 255 ? $"{c.A:x2}" : "")}" : "none";

    private static string Points(IList<ScreenPoint> points) => string.Join(' ', points.Select(point => Point(point.X, point.Y)));

    private static string Point(double x, double y) => $"{N(x)} {N(y)}";

    private static string N(double value) => value.ToString("0.#", System.Globalization.CultureInfo.InvariantCulture);

    private void Element(string tag, string attributes) =>
        svg.Append(tip is null ? $"<{tag} {attributes}/>" : $"<{tag} {attributes}><title>{Markup.Escape(tip)}</title></{tag}>");
}
