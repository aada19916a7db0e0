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

    /// <summary>"140 hours" or "4 periods (1 hour)".</summary>
    public string Span => Words.Count(Hours.Count, Period) + (IsHourly ? "" : $" ({InHours(Hours.Duration)})");

    public bool Sheds => Any(totals => totals.SheddingCells > 0);

    /// <summary>The true cost, which is simply production cost unless demand is shed.</summary>
    public SweepFigure Cost => Sheds ? SweepFigure.CostWithShedding : SweepFigure.ProductionCost;

    public SweepFigure Ranked => SweepFigure.Ranked(Plan) is var figure && figure != SweepFigure.CostWithShedding ? figure : Cost;

    public bool IsElastic => Plan.Market.Consumers.Count > 0;

    public static string InHours(double hours) =>
        double.IsInteger(Math.Round(hours, 6)) ? Words.Count(Math.Round(hours), "hour") : $"{Numbers.Price(hours)} hours";

    public bool Any(Func<DesignTotals, bool> holds) => Result.Designs.Values.Any(holds);

    /// <summary>A large game has no firms, and so no gain of theirs to show.</summary>
    public bool IsLargeGame(string design) => Plan.Designs.Any(one => one.Name == design && one.Competition == Competition.LargeGame);

    /// <summary>"transfer_capacity 30 and firms merged", without the values of <paramref name="but"/>.</summary>
    public string Describe(int @case, SweepAxis? but = null) => Words.List(
        from pair in Plan.Axes.Zip(Plan.ValuesOf(@case)) where pair.First != but select $"{pair.First.Name()} {pair.Second.Label}", 12);
}
