using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Charts;

/// <summary>What a sweep's page has beyond its tables: how cost and gaming move along each axis, and over the hours.</summary>
internal sealed class SweepCharts(SweepPlan plan, SweepResult result)
{
    // Longer axes are drawn as means over runs of values; a leap year comes to a point a day.
    private const int MostPoints = 366, MostBars = 24;

    private static readonly SweepMeasure Cost = new("Production cost", row => row.Figures!.ProductionCost);
    private static readonly SweepMeasure Welfare = new("Welfare", row => row.Figures!.Welfare ?? double.NaN);
    private static readonly SweepMeasure Excess =
        new("Cost above truthful bidding", row => row.Figures!.ProductionCost - row.TruthfulCost!.Value);
    private static readonly SweepMeasure IncDec = new("Inc-dec MWh", row => row.Figures!.IncDecMwh);

    public IEnumerable<Block> Draw(IEnumerable<SweepCell> cells)
    {
        var level = result.Designs.Values.Any(totals => totals.Sum?.Welfare is not null) ? Welfare : Cost;
        SweepMeasure[] gaming = result.Designs.Values.Any(totals => totals.IncDecCells > 0) ? [IncDec] : [];
        List<AxisMeans> profiles = [];
        int stride = plan.Cells;
        foreach (var axis in plan.Axes)
        {
            stride /= axis.Values.Count;
            foreach (var measure in (SweepMeasure[])[level, .. gaming])
                profiles.Add(new AxisMeans(measure, axis.Name(), axis.Values, stride, plan.Designs.Count));
        }

        AxisValue[] hours = [.. plan.Hours.Select(hour => new AxisValue($"{hour}") { Number = hour })];
        profiles.AddRange(
            ((SweepMeasure[])[Excess, .. gaming]).Select(measure => new AxisMeans(measure, "hour", hours, 1, plan.Designs.Count)));
        profiles.RemoveAll(profile => profile.Points.Length < 2 || (!profile.IsNumeric && profile.Points.Length > MostBars));
        foreach (var cell in cells)
            profiles.ForEach(profile => profile.Add(cell));
        return profiles.Where(profile => profile.HasData).Select(Draw);
    }

    private Chart Draw(AxisMeans profile)
    {
        string title = $"{profile.Measure.Name} by {profile.Axis}", unit = "Mean per hour";
        var chart = profile.IsNumeric
            ? LineChart.Draw(title, profile.Axis, unit, [.. plan.Designs.SelectMany((design, d) => Curves(profile, design.Name, d))])
            : BarChart.Draw(
                title,
                unit,
                [.. profile.Points.Select(point => point.Label)],
                [.. plan.Designs.Select((design, d) => new Bars(design.Name, Palette.Kind(d), profile.Means(d)))]);
        string run = profile.Run > 1 ? $" Each point stands for {profile.Run} values of {profile.Axis}." : "";
        return chart with { Caption = $"The worst equilibrium, averaged over the cells in which the design has one.{run}" };
    }

    // A point between two gaps would not show as a line.
    private static Curve[] Curves(AxisMeans profile, string design, int index)
    {
        (double X, double Y)[] points = [.. profile.Points.Zip(profile.Means(index), (point, mean) => (point.Number!.Value, mean))];
        var lone = points.Where((_, i) => IsGap(i - 1) && IsGap(i + 1));
        string colour = Palette.Kind(index);
        return [new(new Mark(design, colour, Shape.Line), points), new(new Mark("", colour, Shape.Dot), [.. lone])];

        bool IsGap(int i) => i < 0 || i >= points.Length || double.IsNaN(points[i].Y);
    }

    private sealed record SweepMeasure(string Name, Func<SweepRow, double> Of);

    /// <summary>One measure's mean by design along one axis, whose value changes every <c>stride</c> cells.</summary>
    private sealed class AxisMeans
    {
        private readonly int stride;
        private readonly int[] pointOf;
        private readonly (double Sum, int Count)[][] sums;

        public AxisMeans(SweepMeasure measure, string axis, IReadOnlyList<AxisValue> values, int stride, int designs)
        {
            (Measure, Axis, this.stride) = (measure, axis, stride);
            IsNumeric = values.All(value => value.Number is not null);
            Run = Math.Max(1, (values.Count + MostPoints - 1) / MostPoints);
            int[] order = [.. Enumerable.Range(0, values.Count).OrderBy(v => IsNumeric ? values[v].Number : 0)];
            pointOf = new int[values.Count];
            foreach (var (place, value) in order.Index())
                pointOf[value] = place / Run;
            Points = [.. order.Chunk(Run).Select(run => values[run[0]])];
            sums = [.. Enumerable.Range(0, designs).Select(_ => new (double, int)[Points.Length])];
        }

        public SweepMeasure Measure { get; }

        public string Axis { get; }

        public bool IsNumeric { get; }

        /// <summary>How many values make a point.</summary>
        public int Run { get; }

        public AxisValue[] Points { get; }

        public bool HasData => sums.Any(design => design.Any(point => point.Count > 0));

        public void Add(SweepCell cell)
        {
            int point = pointOf[cell.Index / stride % pointOf.Length];
            foreach (var (design, row) in cell.Rows.Index().Where(row => row.Item.Figures is not null))
                sums[design][point] = (sums[design][point].Sum + Measure.Of(row), sums[design][point].Count + 1);
        }

        /// <summary>NaN where the design has no equilibrium.</summary>
        public double[] Means(int design) => Array.ConvertAll(sums[design], point => point.Sum / point.Count);
    }
}
