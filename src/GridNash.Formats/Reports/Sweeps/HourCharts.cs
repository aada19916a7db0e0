using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>When things happen: cost, gaming and storage over the hours of one case.</summary>
internal sealed class HourCharts
{
    private const int MostFirms = 6;

    private readonly SweepView view;
    private readonly CaseTotals totals;
    private readonly int run;
    private readonly int[] inOrder, starts;
    private readonly List<HourChart> charts;

    public HourCharts(SweepView view, CaseTotals totals)
    {
        (this.view, this.totals) = (view, totals);
        inOrder = [.. view.Plan.Hours.Order()];
        run = (inOrder.Length + SweepCharts.MostPoints - 1) / SweepCharts.MostPoints;
        starts = [.. inOrder.Where((_, place) => place % run == 0)];
        var figures = new[] { SweepFigure.RedispatchMwh }.Where(view.Has).Concat(view.Gaming);
        charts =
        [
            ByDesign("Cost above truthful bidding", row =>
                row.Figures is { } own ? SweepCharts.Excess(own, row.TruthfulCost ?? 0, row.TruthfulCostWithShedding) : null),
            .. figures.Select(figure => ByDesign(figure.Title, row => row.Figures is { } own ? figure.Worst(own) : null)),
            .. view.Plan.Designs.Select((design, d) => ByFirm(design.Name, d)),
            ByDesign("Stored energy", row => row.StoredMwh) with
            {
                Unit = "MWh",
                IsLevel = true,
                Remark = " Designs with the same schedule hide one another.",
            },
        ];
    }

    /// <summary>Takes the cells of the case.</summary>
    public IEnumerable<Chart> Draw(IEnumerable<SweepCell> cells)
    {
        foreach (var cell in cells)
        {
            int point = Array.BinarySearch(inOrder, view.Plan.HourOf(cell.Index)!.Value) / run;
            double length = view.Plan.LengthOf(cell.Index);
            var hourly = cell.Over(1 / length);
            foreach (var trace in charts.Where(chart => chart.IsLevel || view.Hours.Includes(cell.Index)).SelectMany(chart => chart.Traces))
                trace.Add(point, length, hourly);
        }

        return charts.Select(Draw).OfType<Chart>();
    }

    private static string[] Gamers(Tally<FirmFigure> firms) =>
        [.. from id in firms.Ids() let mwh = BreakdownReport.Gamed(firms, id) where mwh > 0 orderby mwh descending select id];

    private HourChart ByDesign(string name, Func<SweepRow, double?> value) => new(
        $"{name} by {view.Period}",
        [.. view.Plan.Designs.Select((design, d) =>
            new HourTrace(design.Name, Palette.Kind(d), starts.Length, cell => value(cell.Rows[d])))]);

    private HourChart ByFirm(string design, int d)
    {
        string[] gamers = Gamers(totals.Breakdowns!.GetValueOrDefault(design)?.Firms ?? new()), shown = [.. gamers.Take(MostFirms)];

        // A firm keeps its colour from chart to chart, as long as there are colours enough.
        string[] all = [.. totals.Breakdowns!.Values.SelectMany(one => Gamers(one.Firms)).Distinct()];
        var traces = shown.Select(id => new HourTrace(
            id, Palette.Kind(Array.IndexOf(all.Length <= MostFirms ? all : shown, id)), starts.Length,
            cell => cell.Rows[d].Breakdown is { } hour ? BreakdownReport.Gamed(hour.Firms, id) : null));
        return new($"Firms that game under {design}, by {view.Period}", [.. traces])
        {
            Unit = "MW oversold or withheld",
            Remark = gamers.Length > MostFirms ? $" Of {gamers.Length} firms that game, these are the {MostFirms} with the most energy."
                : "",
        };
    }

    private Chart? Draw(HourChart chart)
    {
        // A line between sampled hours would claim to know those between.
        var shape = view.IsSample ? Shape.Dot : Shape.Line;
        Curve[] curves =
        [
            .. from trace in chart.Traces
               let points = starts.Select((hour, p) => ((double)hour, trace.Mean(p))).ToArray()
               let drawn = SweepCharts.Curves(new Mark(trace.Name, trace.Colour, shape), points)
               where SweepCharts.HasData(drawn)
               from curve in drawn
               select curve,
        ];
        string what = chart.IsLevel ? $"All storage together, at the end of each {view.Period} of its day-ahead schedule"
            : "In the worst equilibria";
        string caption = $"{what}{(view.Plan.Cases > 1 ? $", with {view.Describe(totals.Case)}" : "")}."
            + (view.IsSample ? $" Only the sampled {view.Period}s were solved, and they are not weighted here." : "")
            + (view.Hours.Count < inOrder.Length && !chart.IsLevel ? $" Only the compared {view.Period}s are drawn." : "")
            + (run > 1 ? $" Each point is the mean of up to {run} {view.Period}s." : "");
        return curves.Length == 0 ? null
            : LineChart.Draw(chart.Title, view.Period, chart.Unit, curves) with { Caption = caption + chart.Remark };
    }

    private sealed record HourChart(string Title, HourTrace[] Traces)
    {
        public string Unit { get; init; } = "Per hour";

        public string Remark { get; init; } = "";

        /// <summary>Whether it shows a stock, which is known in hours without an equilibrium too.</summary>
        public bool IsLevel { get; init; }
    }

    private sealed class HourTrace(string name, string colour, int points, Func<SweepCell, double?> value)
    {
        private readonly double[] sums = new double[points], lengths = new double[points];

        public string Name => name;

        public string Colour => colour;

        public void Add(int point, double length, SweepCell cell)
        {
            if (value(cell) is { } known)
                (sums[point], lengths[point]) = (sums[point] + length * known, lengths[point] + length);
        }

        /// <summary>NaN, which is a gap, where it has no value.</summary>
        public double Mean(int point) => sums[point] / lengths[point];
    }
}
