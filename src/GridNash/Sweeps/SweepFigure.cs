using GridNash.Games;

namespace GridNash.Sweeps;

/// <summary>A figure by which designs are compared: its value in the worst equilibrium, and its range over all of them.</summary>
/// <param name="Key">Its column in the CSV files.</param>
/// <param name="Name">As it stands within a sentence.</param>
/// <param name="Worst">In the worst equilibrium.</param>
/// <param name="Min">The least over the equilibria.</param>
/// <param name="Max">The largest.</param>
internal sealed record SweepFigure(
    string Key, string Name, Func<HourlyFigures, double?> Worst, Func<HourlyFigures, double?> Min, Func<HourlyFigures, double?> Max)
{
    public static SweepFigure ProductionCost { get; } =
        new("production_cost", "production cost", f => f.ProductionCost, f => f.MinProductionCost, f => f.MaxProductionCost);

    public static SweepFigure CostWithShedding { get; } =
        new("cost_with_shedding", "cost with shed demand", f => f.CostWithShedding, f => f.MinCostWithShedding, f => f.MaxCostWithShedding);

    public static SweepFigure Welfare { get; } =
        new("welfare", "welfare", f => f.Welfare, f => f.MinWelfare, f => f.MaxWelfare) { MoreIsBetter = true };

    public static SweepFigure LoadPayments { get; } =
        new("load_payments", "load payments", f => f.LoadPayments, f => f.MinLoadPayments, f => f.MaxLoadPayments) { IsPlural = true };

    public static SweepFigure OperatorNetExpense { get; } =
        new("operator_net_expense", "operator's net expense", f => f.OperatorNetExpense, f => f.MinOperatorNetExpense, f =>
            f.MaxOperatorNetExpense);

    public static SweepFigure ConsumerCost { get; } =
        new("consumer_cost", "consumers' cost", f => f.ConsumerCost, f => f.MinConsumerCost, f => f.MaxConsumerCost);

    public static SweepFigure TotalProfit { get; } =
        new("total_profit", "producers' profit", f => f.TotalProfit, f => f.MinTotalProfit, f => f.MaxTotalProfit);

    public static SweepFigure RedispatchExpense { get; } =
        new("redispatch_expense", "redispatch expense", f => f.RedispatchExpense, f => f.MinRedispatchExpense, f => f.MaxRedispatchExpense);

    public static SweepFigure Subsidy { get; } = new("subsidy", "subsidy", f => f.Subsidy, f => f.MinSubsidy, f => f.MaxSubsidy);

    public static SweepFigure ContractProfit { get; } =
        new("contract_profit", "contract profit", f => f.ContractProfit, f => f.MinContractProfit, f => f.MaxContractProfit);

    public static SweepFigure RedispatchMwh { get; } = InWorst("redispatch_mwh", "redispatch MWh", f => f.RedispatchMwh);

    public static SweepFigure IncDecMwh { get; } = InWorst("inc_dec_mwh", "inc-dec MWh", f => f.IncDecMwh);

    // A large game, which alone has an extra payoff, has no firms to measure the next two by.
    public static SweepFigure WithheldMwh { get; } = InWorst("withheld_mwh", "withheld MWh", f =>
        f.ExtraPayoff is null ? f.WithheldMwh : null);

    public static SweepFigure FirmsGain { get; } =
        InWorst("gain_over_truthful", "firms' gain", f => f.ExtraPayoff is null ? f.GainOverTruthful : null);

    public static SweepFigure ExtraPayoff { get; } = InWorst("extra_payoff", "extra payoff", f => f.ExtraPayoff);

    public static IReadOnlyList<SweepFigure> Payments { get; } = [LoadPayments, OperatorNetExpense, ConsumerCost, TotalProfit];

    /// <summary>The payments that many studies do not have.</summary>
    public static IReadOnlyList<SweepFigure> FurtherPayments { get; } = [RedispatchExpense, Subsidy, ContractProfit];

    /// <summary>Those whose errors a sample states.</summary>
    public static IReadOnlyList<SweepFigure> Estimated { get; } =
    [
        ProductionCost, CostWithShedding, Welfare, .. Payments, .. FurtherPayments,
        RedispatchMwh, IncDecMwh, WithheldMwh, FirmsGain, ExtraPayoff,
    ];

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

    private static SweepFigure InWorst(string key, string name, Func<HourlyFigures, double?> value) =>
        new(key, name, value, _ => null, _ => null);
}
