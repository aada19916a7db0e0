using System.Globalization;
using GridNash.Formats.Documents;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace GridNash.Formats.Render.Drawing;

/// <summary>The axes and the look that all charts share.</summary>
internal static class ChartStyle
{
    public const double Width = 900;
    public const double FontSize = 13;

    private const int LongestLabel = 40;

    public static PlotModel New(params Axis[] axes)
    {
        var plot = new PlotModel
        {
            DefaultFontSize = FontSize,
            PlotAreaBorderThickness = new(0),
            Padding = new(6, 8, 24, 4),
            TitlePadding = 0,
        };
        foreach (var axis in axes)
            plot.Axes.Add(axis);
        return plot;
    }

    /// <summary>An axis that holds all <paramref name="values"/>, with a share of their span to spare at each end.</summary>
    public static LinearAxis Scale(AxisPosition side, string title, IEnumerable<double> values, double spareLow, double spareHigh)
    {
        double[] all = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double low = all.Min(), high = all.Max();
        if (high - low <= Numbers.Negligible * (1 + Math.Abs(high)))
            (low, high) = (low - Math.Max(1, 0.01 * Math.Abs(low)), high + Math.Max(1, 0.01 * Math.Abs(high)));
        return new LinearAxis
        {
            Position = side,
            Title = Label(title, longest: 110),
            Minimum = low - spareLow * (high - low),
            Maximum = high + spareHigh * (high - low),
            IntervalLength = side == AxisPosition.Bottom ? 100 : 50,
            LabelFormatter = value => (Math.Round(value, 9) + 0.0).ToString("#,0.#########", CultureInfo.InvariantCulture),
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse(Palette.Faint),
            TickStyle = TickStyle.None,
            AxisTitleDistance = 8,
        };
    }

    /// <summary>An axis with a label for each row, the first at the top.</summary>
    public static CategoryAxis Rows(IEnumerable<string> labels)
    {
        var axis = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
            GapWidth = 0.5,
        };
        axis.Labels.AddRange(labels.Select(label => Label(label)));
        (axis.Minimum, axis.Maximum) = (-0.5, axis.Labels.Count - 0.5);
        return axis;
    }

    /// <summary>Users' text for a chart: short, and with no ^{ or _{, which OxyPlot would set as a formula.</summary>
    public static string Label(string text, int longest = LongestLabel)
    {
        string shown = Words.Visible(text);
        if (shown.EnumerateRunes().Count() > longest)
            shown = string.Concat(shown.EnumerateRunes().Take(longest - 1)) + "…";
        return shown.Replace("{", "\u200b{", StringComparison.Ordinal);
    }

    /// <summary>Draws the plot, and over it whatever <paramref name="overlay"/> adds in screen coordinates.</summary>
    public static string Svg(this PlotModel plot, string title, double height, Action<SvgCanvas>? overlay = null, double width = Width) =>
        SvgCanvas.Draw(title, width, height, canvas =>
        {
            if (overlay is not null)
                plot.Annotations.Add(new OverlayAnnotation(() => overlay(canvas)));
            ((IPlotModel)plot).Update(updateData: true);
            ((IPlotModel)plot).Render(canvas, new OxyRect(0, 0, width, height));

            // OxyPlot would otherwise draw the exception into the picture.
            if (plot.GetLastPlotException() is { } fault)
                throw new InvalidOperationException($"The chart '{title}' could not be drawn: {fault.Message}", fault);
        });

    private sealed class OverlayAnnotation(Action draw) : Annotation
    {
        public override void Render(IRenderContext rc) => draw();
    }
}
