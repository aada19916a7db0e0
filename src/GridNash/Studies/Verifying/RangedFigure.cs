using GridNash.Games;
using GridNash.Games.TwoStage;
using GridNash.Markets;

namespace GridNash.Studies.Verifying;

/// <summary>A figure of a play whose range over all equilibria a result states.</summary>
/// <param name="Key">Its name in both places.</param>
/// <param name="Range">Reads the range.</param>
/// <param name="Of">Reads a play's figure. Null where the study has no such figure.</param>
/// <param name="Added">Whether a result of revision 0 lacks the range.</param>
internal sealed record RangedFigure(string Key, Func<DesignResult, ValueRange?> Range, Func<Outcome, double?> Of, bool Added = false)
{
    public static RangedFigure[] All { get; } =
    [
        new("productionCost", result => result.ProductionCost, play => play.ProductionCost),
        new("bidCost", result => result.BidCost, play => play.BidCost),
        new("welfare", result => result.Welfare, play => play.Welfare),
        new("costWithShedding", result => result.CostWithShedding, play => play.CostWithShedding, Added: true),
        new("loadPayments", result => result.LoadPayments, play => play.LoadPayments, Added: true),
        new("operatorNetExpense", result => result.OperatorNetExpense, play => play.OperatorNetExpense, Added: true),
        new("totalProfit", result => result.TotalProfit, play => play.TotalProfit, Added: true),
        new("consumerCost", result => result.ConsumerCost, play => play.ConsumerCost, Added: true),
    ];

    /// <summary>Those that a result has, or must have.</summary>
    public static IEnumerable<RangedFigure> In(DesignResult result) =>
        All.Where(figure => !figure.Added || result.Revision != 0 || figure.Range(result) is not null);

    /// <summary>Whether the worst and the best equilibrium stand at the ends of its range when they rank by that score.</summary>
    public bool Follows(ScoreFigure ranked, Market market) => (ranked, Key) switch
    {
        (ScoreFigure.Loss, _) when market.Consumers.Count > 0 => Key == "welfare",
        (ScoreFigure.Loss, "costWithShedding") => true,
        (ScoreFigure.Loss, "productionCost") or (ScoreFigure.BidCostWithShedding, "bidCost") => market.PriceCap is null,
        _ => string.Equals(ranked.ToString(), Key, StringComparison.OrdinalIgnoreCase),
    };
}
