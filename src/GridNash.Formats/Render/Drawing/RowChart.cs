using GridNash.Formats.Documents;
using OxyPlot;
using OxyPlot.Axes;

namespace GridNash.Formats.Render.Drawing;

/// <summary>A row of a <see cref="RowChart"/>. Its remark stands at the right edge.</summary>
internal sealed record ChartRow(string Label, IReadOnlyList<RowValue> Spots, string Remark = "");

/// <summary>A value on a row or, with <paramref name="To"/>, a range. Later spots cover earlier ones.</summary>
internal sealed record RowValue(Mark Mark, double Value, double? To = null)
{
    /// <summary>What the pointer reveals beside the value, in place of the mark's name.</summary>
    public string? Tip { get; init; }
}

/// <summary>Named rows of values and ranges along one axis.</summary>
internal static class RowChart
{
    private const double RowHeight = 32;
    private const double AxisHeight = 56;

    /// <summary>Draws the rows, with a line through all of them at each of the <paramref name="references"/>.</summary>
    public static Chart Draw(string title, string axis, IReadOnlyList<ChartRow> rows, params RowValue[] references)
    {
        RowValue[] spots = [.. rows.SelectMany(row => row.Spots), .. references];
        var x = ChartStyle.Scale(
            AxisPosition.Bottom, axis, spots.SelectMany(spot => new[] { spot.Value, spot.To ?? spot.Value }), 0.04, 0.04);
        var y = ChartStyle.Rows(rows.Select(row => row.Label));
        var plot = ChartStyle.New(x, y);
        plot.Padding = new(2, 4, 30 + rows.Max(row => SvgCanvas.TextWidth(row.Remark, ChartStyle.FontSize)), 2);
        string svg = plot.Svg(title, AxisHeight + RowHeight * rows.Count, canvas =>
        {
            var area = plot.PlotArea;
            foreach (var line in references)
                MarkDrawing.Stroke(
                    canvas, line.Mark, new(x.Transform(line.Value), area.Top), new(x.Transform(line.Value), area.Bottom), 1.5);
            foreach (var (i, row) in rows.Index())
                DrawRow(canvas, row, x, y.Transform(i), area);
        });
        return new Chart(title, svg, [.. spots.Select(spot => spot.Mark)]);
    }

    private static void DrawRow(SvgCanvas canvas, ChartRow row, Axis x, double level, OxyRect area)
    {
        MarkDrawing.Stroke(canvas, new("", Palette.Faint, Shape.Line), new(area.Left, level), new(area.Right, level), 1);
        MarkDrawing.Text(canvas, row.Remark, new(area.Right + 14, level), HorizontalAlignment.Left);
        foreach (var spot in row.Spots)
        {
            string value = Numbers.Price(spot.Value) + (spot.To is { } end ? $" to {Numbers.Price(end)}" : "");
            canvas.SetToolTip($"{row.Label}, {spot.Tip ?? spot.Mark.Name}: {value}");
            var at = new ScreenPoint(x.Transform(spot.Value), level);
            if (spot.To is { } to)
                MarkDrawing.Stroke(canvas, spot.Mark, at, new(x.Transform(to), level), spot.Mark.Shape == Shape.Bar ? 14 : 2.5);
            else
                MarkDrawing.Point(canvas, spot.Mark, at, 5.5);
        }

        canvas.SetToolTip(null);
    }
}
