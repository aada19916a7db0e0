using GridNash.Formats.Documents;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GridNash.Formats.Render.Drawing;

/// <summary>One bar in each group of a <see cref="BarChart"/>.</summary>
internal sealed record Bars(string Name, string Colour, IReadOnlyList<double> Values);

/// <summary>Groups of horizontal bars from zero, each with its value.</summary>
internal static class BarChart
{
    public static Chart Draw(string title, string axis, IReadOnlyList<string> groups, IReadOnlyList<Bars> series)
    {
        var x = ChartStyle.Scale(AxisPosition.Bottom, axis, series.SelectMany(bars => bars.Values).Append(0), 0.12, 0.12);
        var plot = ChartStyle.New(x, ChartStyle.Rows(groups));
        var zero = new LineAnnotation { Type = LineAnnotationType.Vertical, X = 0, Color = OxyColors.Gray, LineStyle = LineStyle.Solid };
        plot.Annotations.Add(zero);
        foreach (var bars in series)
        {
            var drawn = new BarSeries
            {
                FillColor = OxyColor.Parse(bars.Colour),
                LabelFormatString = x.Maximum - x.Minimum > 1000 ? "{0:+#,0;-#,0;0}" : "{0:+#,0.##;-#,0.##;0}",
                FontSize = 12,
                LabelMargin = 4,
            };
            drawn.Items.AddRange(bars.Values.Select(value => new BarItem(Math.Abs(value) < Numbers.Negligible ? 0 : value)));
            plot.Series.Add(drawn);
        }

        return new Chart(
            title,
            plot.Svg(title, 60 + groups.Count * Math.Max(30, 23 * series.Count)),
            [.. series.Select(b => new Mark(b.Name, b.Colour, Shape.Bar))]);
    }
}
