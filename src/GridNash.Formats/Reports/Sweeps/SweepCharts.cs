using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>
/// What a sweep's page has beyond its tables: how cost, payments and gaming move along each axis, over the map and over the hours. Every
/// chart starts from one case, and varies one thing.
/// </summary>
internal sealed class SweepCharts(SweepView view)
{
    // A leap year comes to a point a day.
    public const int MostPoints = 366;

    private const int MostRows = 60;

    private readonly SweepPlan plan = view.Plan;
    private readonly int baseCase = view.Hours.FullestCase();

    private SweepFigure Level => view.IsElastic ? SweepFigure.Welfare : view.Cost;

    private string Unit => plan.Hours.Count == 0 ? "Per hour" : $"Total over {view.Span}";

    /// <summary>What strategic bids add to the cost, with shed demand where both figures have it.</summary>
    public static double Excess(HourlyFigures figures, double truthful, double? truthfulWithShedding) =>
        figures.CostWithShedding - truthfulWithShedding ?? figures.ProductionCost - truthful;

    public IEnumerable<Block> Draw(IEnumerable<SweepCell> cells)
    {
        var lines = plan.Axes.Select((_, axis) => CasesAlong(axis)).ToList();
        HashSet<int> wanted = [baseCase, .. lines.SelectMany(line => line).Select(point => point.Case)];
        var totals = CaseTotals.Of(plan, view.Hours, cells.Where(cell => wanted.Contains(plan.CaseOf(cell.Index))))
            .ToDictionary(one => one.Case, one => one.Case == baseCase ? one : one.WithoutDetails());
        List<Chart?> charts = [];
        if (plan.Cases == 1)
            charts.AddRange(view.Payments.Prepend(Level).Select(one => Rows($"{one.Title} by design", one, [("", totals[0])])));
        foreach (var (axis, line) in plan.Axes.Zip(lines).Where(pair => pair.Second.Count > 1))
        {
            var figures = new[] { Level, view.Ranked, SweepFigure.ConsumerCost }.Distinct().Concat(view.Gaming);
            charts.AddRange(figures.Select(figure => Along(axis, figure, [.. line.Select(point => (point.Value, totals[point.Case]))])));
        }

        var ofBaseCase = cells.SkipWhile(cell => plan.CaseOf(cell.Index) < baseCase).Take(plan.CellsPerCase);
        string[] overloaded = [.. from design in view.Result.Designs where design.Value.OverloadedCells > 0 select design.Key];
        string caveat = overloaded.Length == 0 ? "" : $" Some schedules of {Words.List(overloaded)} overload lines, and cannot be run.";
        return
        [
            .. Section("Cost and payments", charts),
            .. Section("Where", GamingMaps.Draw(view, totals[baseCase])),
            .. Section("When", plan.Hours.Count > 1 ? new HourCharts(view, totals[baseCase]).Draw(ofBaseCase) : []),
            new Heading("Totals in detail"),
        ];

        Block[] Section(string heading, IEnumerable<Chart?> drawn) => drawn.OfType<Chart>().ToList() is [_, ..] some
            ? [new Heading(heading), .. some.Select(chart => chart with { Caption = chart.Caption + caveat })]
            : [];
    }

    // A point between two gaps would not show as a line.
    public static Curve[] Curves(Mark mark, (double X, double Y)[] points)
    {
        var lone = points.Where((_, i) => IsGap(i - 1) && IsGap(i + 1));
        return [new(mark, points), new(new Mark("", mark.Colour, Shape.Dot), [.. lone])];

        bool IsGap(int i) => i < 0 || i >= points.Length || double.IsNaN(points[i].Y);
    }

    public static bool HasData(IEnumerable<Curve> curves) => curves.Any(curve => curve.Points.Any(point => double.IsFinite(point.Y)));

    /// <summary>The cases that differ from the base case in one axis alone. Of a long axis, they are an even sample.</summary>
    private List<(AxisValue Value, int Case)> CasesAlong(int axis)
    {
        var values = plan.Axes[axis].Values;
        int stride = plan.Axes.Skip(axis + 1).Aggregate(1, (cases, later) => cases * later.Values.Count);
        int first = baseCase - baseCase / stride % values.Count * stride;
        var line = values.Select((value, v) => (Value: value, Case: first + v * stride));
        if (values.Any(value => value.Number is null))
            return [.. line.Take(Math.Max(2, MostRows / plan.Designs.Count))];
        int every = (values.Count + MostPoints - 1) / MostPoints;
        return [.. line.OrderBy(point => point.Value.Number).Where((_, place) => place % every == 0)];
    }

    private Chart? Along(SweepAxis axis, SweepFigure figure, List<(AxisValue Value, CaseTotals Totals)> points)
    {
        string title = $"{figure.Title} by {axis.Name()}";
        var chart = axis.Values.All(value => value.Number is not null)
            ? Lines(title, axis, figure, points)
            : Rows(title, figure, [.. points.Select(point => (point.Value.Label, point.Totals))]);
        string held = plan.Axes.Count > 1 ? $" With {view.Describe(baseCase, but: axis)}." : "";
        string some = points.Count < axis.Values.Count ? $" {points.Count} of {Words.Count(axis.Values.Count, "value")} are drawn." : "";
        return chart is null ? null : chart with { Caption = chart.Caption + held + some };
    }

    private Chart? Lines(string title, SweepAxis axis, SweepFigure figure, List<(AxisValue Value, CaseTotals Totals)> points)
    {
        List<Curve> curves = [];
        bool ranged = points.Any(point => point.Totals.Designs.Values.Any(totals => totals.Sum is { } sum && figure.Max(sum) is not null));
        foreach (var (d, design) in plan.Designs.Index())
        {
            var solid = Curves(new Mark(design.Name, Palette.Kind(d), Shape.Line), Points(ranged ? figure.Max : figure.Worst));
            if (HasData(solid))
                curves.AddRange([.. solid, .. ranged ? Curves(new Mark("", Palette.Kind(d), Shape.Dashes), Points(figure.Min)) : []]);

            (double, double)[] Points(Func<HourlyFigures, double?> of) =>
            [
                .. from point in points
                   let sum = point.Totals.Designs[design.Name].Sum
                   select (point.Value.Number!.Value, (sum is null ? null : of(sum)) ?? double.NaN),
            ];
        }

        string caption = ranged
            ? "The highest over the equilibria, and dashed the lowest, where that differs." : "In the worst equilibria.";
        return HasData(curves) ? LineChart.Draw(title, axis.Name(), Unit, curves) with { Caption = caption } : null;
    }

    private Chart? Rows(string title, SweepFigure figure, List<(string Label, CaseTotals Totals)> cases)
    {
        List<ChartRow> rows = [];
        bool ranged = false;
        string unknown = view.Payments.Contains(figure) ? ", range unknown" : "";
        foreach (var (d, design) in plan.Designs.Index())
        {
            foreach (var (label, totals) in cases)
            {
                if (totals.Designs[design.Name].Sum is not { } sum || figure.Worst(sum) is not { } worst)
                    continue;
                var (min, max) = (figure.Min(sum) ?? worst, figure.Max(sum) ?? worst);
                RowValue dot = new(new Mark("worst equilibria", Palette.Ink, Shape.Dot), worst);
                RowValue bar = new(new Mark("range over the equilibria", Palette.PaleBlue, Shape.Bar), min, max);
                string name = label == "" ? design.Name : $"{design.Name}, {label}";
                bool spreads = !SweepStandings.Tie(min, max);
                rows.Add(spreads
                    ? new ChartRow(name, [bar, dot], $"{Numbers.Money(min)} to {Numbers.Money(max)}")
                    : new ChartRow(name, [dot], Numbers.Money(worst) + (figure.Max(sum) is null ? unknown : "")));
                ranged |= spreads;
            }
        }

        string caption = (ranged ? "Where two ranges overlap, the order depends on the equilibria played." : "In the worst equilibria.")
            + (view.IsSample ? " The sample's error is not drawn." : "");
        return rows.Count > 1 ? RowChart.Draw(title, Unit, rows) with { Caption = caption } : null;
    }
}
