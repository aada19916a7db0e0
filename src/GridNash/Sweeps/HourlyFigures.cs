using GridNash.Games;
using GridNash.Studies;

namespace GridNash.Sweeps;

/// <summary>
/// The figures that add up over hours. Those named Min and Max are the ends of a range over all equilibria, and the others are the worst
/// equilibrium's. They are made and saved for one hour, so that MW are MWh. Those that folders of format 1 lack can be null.
/// </summary>
internal sealed record HourlyFigures
{
    public double ProductionCost { get; init; }

    public double MinProductionCost { get; init; }

    public double MaxProductionCost { get; init; }

    public double BidCost { get; init; }

    /// <summary>Null without elastic demand.</summary>
    public double? Welfare { get; init; }

    public double TotalProfit { get; init; }

    /// <summary>The firms' profit less their profit when everyone bids cost.</summary>
    public double GainOverTruthful { get; init; }

    public double LoadPayments { get; init; }

    public double OperatorNetExpense { get; init; }

    public double RedispatchExpense { get; init; }

    public double OverloadMwh { get; init; }

    public double RedispatchMwh { get; init; }

    /// <summary>Sold day-ahead beyond what a truthful offer would sell, and bought back to relieve congestion.</summary>
    public double IncDecMwh { get; init; }

    public double ShedMwh { get; init; }

    /// <summary>Production cost, with shed demand at the price cap.</summary>
    public double CostWithShedding { get; init; }

    public double? MinCostWithShedding { get; init; }

    public double? MaxCostWithShedding { get; init; }

    public double? MinWelfare { get; init; }

    public double? MaxWelfare { get; init; }

    public double? MinTotalProfit { get; init; }

    public double? MaxTotalProfit { get; init; }

    public double? MinLoadPayments { get; init; }

    public double? MaxLoadPayments { get; init; }

    public double? MinOperatorNetExpense { get; init; }

    public double? MaxOperatorNetExpense { get; init; }

    /// <summary>Load payments and the operator's net expense, which reaches consumers through network charges.</summary>
    public double ConsumerCost { get; init; }

    public double? MinConsumerCost { get; init; }

    public double? MaxConsumerCost { get; init; }

    public double? IncDecGain { get; init; }

    /// <summary>Kept out of the day-ahead market by an offer above cost, and then called up.</summary>
    public double? WithheldMwh { get; init; }

    public double? WithholdingGain { get; init; }

    /// <summary>What the small producers of a large game receive beyond nodal pricing. Null in any other game.</summary>
    public double? ExtraPayoff { get; init; }

    /// <summary>This range and the next two are null where a result does not list every outcome.</summary>
    public double? MinRedispatchExpense { get; init; }

    public double? MaxRedispatchExpense { get; init; }

    public double? Subsidy { get; init; }

    public double? MinSubsidy { get; init; }

    public double? MaxSubsidy { get; init; }

    public double? ContractProfit { get; init; }

    public double? MinContractProfit { get; init; }

    public double? MaxContractProfit { get; init; }

    /// <summary>Drawn by storage in its day-ahead schedule. This and the next two are null without storage.</summary>
    public double? ChargedMwh { get; init; }

    public double? DischargedMwh { get; init; }

    /// <summary>By how much real time turns storage from its schedule towards idle.</summary>
    public double? TurnedMwh { get; init; }

    public static HourlyFigures Of(DesignResult result, Outcome worst) => new()
    {
        ProductionCost = worst.ProductionCost,
        MinProductionCost = result.ProductionCost?.Min ?? worst.ProductionCost,
        MaxProductionCost = result.ProductionCost?.Max ?? worst.ProductionCost,
        BidCost = worst.BidCost,
        Welfare = worst.Welfare,
        TotalProfit = worst.TotalProfit,
        GainOverTruthful = worst.Firms.Values.Sum(firm => firm.GainOverTruthful),
        LoadPayments = worst.LoadPayments,
        OperatorNetExpense = worst.OperatorNetExpense,
        RedispatchExpense = worst.RedispatchExpense,
        OverloadMwh = worst.OverloadMw,
        RedispatchMwh = worst.RedispatchMw,
        IncDecMwh = worst.Units.Values.Sum(unit => unit.OversoldMw),
        ShedMwh = worst.ShedMw,
        CostWithShedding = worst.CostWithShedding,
        MinCostWithShedding = result.CostWithShedding?.Min,
        MaxCostWithShedding = result.CostWithShedding?.Max,
        MinWelfare = result.Welfare?.Min,
        MaxWelfare = result.Welfare?.Max,
        MinTotalProfit = result.TotalProfit?.Min,
        MaxTotalProfit = result.TotalProfit?.Max,
        MinLoadPayments = result.LoadPayments?.Min,
        MaxLoadPayments = result.LoadPayments?.Max,
        MinOperatorNetExpense = result.OperatorNetExpense?.Min,
        MaxOperatorNetExpense = result.OperatorNetExpense?.Max,
        ConsumerCost = worst.ConsumerCost,
        MinConsumerCost = result.ConsumerCost?.Min,
        MaxConsumerCost = result.ConsumerCost?.Max,
        IncDecGain = worst.Firms.Values.Sum(firm => firm.Gaming.IncDecGain),
        WithheldMwh = worst.Firms.Values.Sum(firm => firm.Gaming.WithheldMw),
        WithholdingGain = worst.Firms.Values.Sum(firm => firm.Gaming.WithholdingGain),
        ExtraPayoff = result.LargeGame?.ExtraPayoff,
        MinRedispatchExpense = RedispatchRange(result)?.Min,
        MaxRedispatchExpense = RedispatchRange(result)?.Max,
        Subsidy = worst.Subsidy,
        MinSubsidy = Listed(result, play => play.Subsidy)?.Min,
        MaxSubsidy = Listed(result, play => play.Subsidy)?.Max,
        ContractProfit = worst.ContractProfit,
        MinContractProfit = Listed(result, play => play.ContractProfit)?.Min,
        MaxContractProfit = Listed(result, play => play.ContractProfit)?.Max,
        ChargedMwh = worst.Storage?.Values.Sum(store => store.ChargeMw),
        DischargedMwh = worst.Storage?.Values.Sum(store => store.DischargeMw),
        TurnedMwh = worst.StorageTurnedMw,
    };

    public HourlyFigures Plus(HourlyFigures? other) => other is null ? this : Combine(other, (own, others) => own + others);

    public HourlyFigures Times(double factor) => Combine(this, (own, _) => factor * own);

    public HourlyFigures DividedBy(int count) => Combine(this, (own, _) => own / count);

    // A result lists each outcome that differs in dispatch, in payments to units or in payoffs, and these figures follow from those.
    // Where scenarios have several real-time equilibria, it lists only some of their combinations, whose ends would be too narrow.
    private static ValueRange? Listed(DesignResult result, Func<Outcome, double> figure)
    {
        if (result.StoppedAtLimit || result.Outcomes.Any(outcome => outcome.Alternatives?.Values.Any(plays => plays.Count > 1) == true))
            return null;
        double[] values = [.. result.Outcomes.Append(result.Mixed).Append(result.Answer).OfType<Outcome>().Select(figure)];
        return new ValueRange(values.Min(), values.Max());
    }

    // Equilibria that pay only consumers differently are listed as one.
    private static ValueRange? RedispatchRange(DesignResult result) =>
        result.Outcomes.Any(outcome => outcome.Consumers.Count > 0 && outcome.Scenarios.Values.Any(scenario => scenario.Shocks.Count > 0))
            ? null
            : Listed(result, play => play.RedispatchExpense);

    private HourlyFigures Combine(HourlyFigures other, Func<double, double, double> by)
    {
        return new()
        {
            ProductionCost = by(ProductionCost, other.ProductionCost),
            MinProductionCost = by(MinProductionCost, other.MinProductionCost),
            MaxProductionCost = by(MaxProductionCost, other.MaxProductionCost),
            BidCost = by(BidCost, other.BidCost),
            Welfare = Known(Welfare, other.Welfare),
            TotalProfit = by(TotalProfit, other.TotalProfit),
            GainOverTruthful = by(GainOverTruthful, other.GainOverTruthful),
            LoadPayments = by(LoadPayments, other.LoadPayments),
            OperatorNetExpense = by(OperatorNetExpense, other.OperatorNetExpense),
            RedispatchExpense = by(RedispatchExpense, other.RedispatchExpense),
            OverloadMwh = by(OverloadMwh, other.OverloadMwh),
            RedispatchMwh = by(RedispatchMwh, other.RedispatchMwh),
            IncDecMwh = by(IncDecMwh, other.IncDecMwh),
            ShedMwh = by(ShedMwh, other.ShedMwh),
            CostWithShedding = by(CostWithShedding, other.CostWithShedding),
            MinCostWithShedding = Known(MinCostWithShedding, other.MinCostWithShedding),
            MaxCostWithShedding = Known(MaxCostWithShedding, other.MaxCostWithShedding),
            MinWelfare = Known(MinWelfare, other.MinWelfare),
            MaxWelfare = Known(MaxWelfare, other.MaxWelfare),
            MinTotalProfit = Known(MinTotalProfit, other.MinTotalProfit),
            MaxTotalProfit = Known(MaxTotalProfit, other.MaxTotalProfit),
            MinLoadPayments = Known(MinLoadPayments, other.MinLoadPayments),
            MaxLoadPayments = Known(MaxLoadPayments, other.MaxLoadPayments),
            MinOperatorNetExpense = Known(MinOperatorNetExpense, other.MinOperatorNetExpense),
            MaxOperatorNetExpense = Known(MaxOperatorNetExpense, other.MaxOperatorNetExpense),
            ConsumerCost = by(ConsumerCost, other.ConsumerCost),
            MinConsumerCost = Known(MinConsumerCost, other.MinConsumerCost),
            MaxConsumerCost = Known(MaxConsumerCost, other.MaxConsumerCost),
            IncDecGain = Known(IncDecGain, other.IncDecGain),
            WithheldMwh = Known(WithheldMwh, other.WithheldMwh),
            WithholdingGain = Known(WithholdingGain, other.WithholdingGain),
            ExtraPayoff = Known(ExtraPayoff, other.ExtraPayoff),
            MinRedispatchExpense = Known(MinRedispatchExpense, other.MinRedispatchExpense),
            MaxRedispatchExpense = Known(MaxRedispatchExpense, other.MaxRedispatchExpense),
            Subsidy = Known(Subsidy, other.Subsidy),
            MinSubsidy = Known(MinSubsidy, other.MinSubsidy),
            MaxSubsidy = Known(MaxSubsidy, other.MaxSubsidy),
            ContractProfit = Known(ContractProfit, other.ContractProfit),
            MinContractProfit = Known(MinContractProfit, other.MinContractProfit),
            MaxContractProfit = Known(MaxContractProfit, other.MaxContractProfit),
            ChargedMwh = Known(ChargedMwh, other.ChargedMwh),
            DischargedMwh = Known(DischargedMwh, other.DischargedMwh),
            TurnedMwh = Known(TurnedMwh, other.TurnedMwh),
        };

        double? Known(double? own, double? others) => own is { } a && others is { } b ? by(a, b) : null;
    }
}
