using GridNash.Formats.Documents;
using GridNash.Markets;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>A finished sweep, with the terms and figures in which all parts of its report speak of it.</summary>
internal sealed record SweepView(SweepPlan Plan, SweepResult Result, ComparedHours Hours)
{
    /// <summary>Whether every row of the series lasts an hour.</summary>
    public bool IsHourly { get; } = Plan.Hours.All(hour => Plan.Series.LengthOf(hour) == 1);

    /// <summary>What a row of the series is to the reader.</summary>
    public string Period => IsHourly ? "hour" : "period";

    /// <summary>What a cell is to the reader.</summary>
    public string Cell => Plan.Axes.Count == 0 ? Period : "cell";

    /// <summary>The same where cells are counted, since a sample's counts are not estimates.</summary>
    public string SolvedCell => IsSample ? $"sampled {Cell}" : Cell;

    /// <summary>"140 hours", "4 periods (1 hour)" or "168 hours, estimated from 24".</summary>
    public string Span => IsSample
        ? $"{InHours(Hours.Duration)}, estimated from {(IsHourly ? Numbers.Count(Hours.Count) : Words.Count(Hours.Count, Period))}"
        : Words.Count(Hours.Count, Period) + (IsHourly ? "" : $" ({InHours(Hours.Duration)})");

    /// <summary>What ends the title of a table of totals.</summary>
    public string Over => Plan.Hours.Count == 0 ? "per hour" : $"over {Span}";

    public bool IsSample => Plan.Sample is not null;

    /// <summary>The usual payments, and those others that some design has.</summary>
    public IEnumerable<SweepFigure> Payments => SweepFigure.Payments.Concat(FurtherPayments);

    public IEnumerable<SweepFigure> FurtherPayments => SweepFigure.FurtherPayments.Where(Has);

    /// <summary>The measures of gaming that some design has.</summary>
    public IEnumerable<SweepFigure> Gaming => new[] { SweepFigure.IncDecMwh, SweepFigure.WithheldMwh, SweepFigure.ExtraPayoff }
        .Where(figure => Has(figure) || (figure == SweepFigure.ExtraPayoff && Plan.Designs.Any(design => IsLargeGame(design.Name))));

    public bool Sheds => Any(totals => totals.SheddingCells > 0);

    /// <summary>The true cost, which is simply production cost unless demand is shed.</summary>
    public SweepFigure Cost => Sheds ? SweepFigure.CostWithShedding : SweepFigure.ProductionCost;

    public SweepFigure Ranked => SweepFigure.Ranked(Plan) is var figure && figure != SweepFigure.CostWithShedding ? figure : Cost;

    public bool IsElastic => Plan.Market.Consumers.Count > 0;

    public static string InHours(double hours) =>
        double.IsInteger(Math.Round(hours, 6)) ? Words.Count(Math.Round(hours), "hour") : $"{Numbers.Price(hours)} hours";

    public bool Any(Func<DesignTotals, bool> holds) => Result.Designs.Values.Any(holds);

    /// <summary>Whether a figure, or an end of its range, is other than zero in some total.</summary>
    public bool Has(SweepFigure figure) => Result.ByCase.SelectMany(one => one.Designs.Values).Concat(Result.Designs.Values).Any(totals =>
        totals.Sum is { } sum && new[] { figure.Worst, figure.Min, figure.Max }.Any(of => Math.Abs(of(sum) ?? 0) > Numbers.Negligible));

    /// <summary>Begins a table of totals with the columns that name a case and a design.</summary>
    public Table<T> Begin<T>(string title, IEnumerable<T> rows, Func<T, (IReadOnlyDictionary<string, string> Values, string Design)> key) =>
        Table.Of($"{title} {Over}", rows)
            .Each(Plan.Axes, (table, axis) => table.Text(axis.Name(), row => key(row).Values[axis.Name()]))
            .Text("Design", row => key(row).Design)
            .Keys();

    /// <summary>What a table of details adds if there was no room for those of every case.</summary>
    public string OnlyFirstCases(string file) => Result.ByCase.Count(one => one.Breakdowns is not null) is var kept && kept < Result.Cases
        ? $" Only the first {Words.Count(kept, "case")} can be shown here: {file} has all."
        : "";

    /// <summary>A large game has no firms, and so no gain of theirs to show.</summary>
    public bool IsLargeGame(string design) => Plan.Designs.Any(one => one.Name == design && one.Competition == Competition.LargeGame);

    /// <summary>"transfer_capacity 30 and firms merged", without the values of <paramref name="but"/>.</summary>
    public string Describe(int @case, SweepAxis? but = null) => Words.List(
        from pair in Plan.Axes.Zip(Plan.ValuesOf(@case)) where pair.First != but select $"{pair.First.Name()} {pair.Second.Label}", 12);
}
