using GridNash.Games;

namespace GridNash.Sweeps;

/// <summary>A figure by which designs are compared: its value in the worst equilibrium, and its range over all of them.</summary>
/// <param name="Name">As it stands within a sentence.</param>
/// <param name="Worst">In the worst equilibrium.</param>
/// <param name="Min">The least over the equilibria.</param>
/// <param name="Max">The largest.</param>
internal sealed record SweepFigure(
    string Name, Func<HourlyFigures, double?> Worst, Func<HourlyFigures, double?> Min, Func<HourlyFigures, double?> Max)
{
    public static SweepFigure ProductionCost { get; } =
        new("production cost", f => f.ProductionCost, f => f.MinProductionCost, f => f.MaxProductionCost);

    public static SweepFigure CostWithShedding { get; } =
        new("cost with shed demand", f => f.CostWithShedding, f => f.MinCostWithShedding, f => f.MaxCostWithShedding);

    public static SweepFigure Welfare { get; } =
        new("welfare", f => f.Welfare, f => f.MinWelfare, f => f.MaxWelfare) { MoreIsBetter = true };

    public static SweepFigure LoadPayments { get; } =
        new("load payments", f => f.LoadPayments, f => f.MinLoadPayments, f => f.MaxLoadPayments) { IsPlural = true };

    public static SweepFigure OperatorNetExpense { get; } =
        new("operator's net expense", f => f.OperatorNetExpense, f => f.MinOperatorNetExpense, f => f.MaxOperatorNetExpense);

    public static SweepFigure ConsumerCost { get; } =
        new("consumers' cost", f => f.ConsumerCost, f => f.MinConsumerCost, f => f.MaxConsumerCost);

    public static SweepFigure TotalProfit { get; } =
        new("producers' profit", f => f.TotalProfit, f => f.MinTotalProfit, f => f.MaxTotalProfit);

    public static IReadOnlyList<SweepFigure> Payments { get; } = [LoadPayments, OperatorNetExpense, ConsumerCost, TotalProfit];

    public bool MoreIsBetter { get; init; }

    public bool IsPlural { get; init; }

    public string Title => char.ToUpperInvariant(Name[0]) + Name[1..];

    /// <summary>The figure that ranks designs: a payment if that ranks the equilibria, and else welfare or true cost.</summary>
    public static SweepFigure Ranked(SweepPlan plan) => plan.Rank switch
    {
        Ranking.LoadPayments => LoadPayments,
        Ranking.OperatorNetExpense => OperatorNetExpense,
        Ranking.TotalProfit => TotalProfit,
        Ranking.ConsumerCost => ConsumerCost,
        _ => plan.Market.Consumers.Count > 0 ? Welfare : CostWithShedding,
    };
}
