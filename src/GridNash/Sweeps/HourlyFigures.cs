using GridNash.Games;
using GridNash.Studies;

namespace GridNash.Sweeps;

/// <summary>
/// The figures that add up over hours. All but the two ends of the range of cost are those of the worst equilibrium.
/// A cell lasts an hour, so its MW are MWh.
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

    /// <summary>Offered below cost, sold day-ahead, and bought back to relieve congestion.</summary>
    public double IncDecMwh { get; init; }

    public double ShedMwh { get; init; }

    public static HourlyFigures Of(Outcome worst, ValueRange? cost) => new()
    {
        ProductionCost = worst.ProductionCost,
        MinProductionCost = cost?.Min ?? worst.ProductionCost,
        MaxProductionCost = cost?.Max ?? worst.ProductionCost,
        BidCost = worst.BidCost,
        Welfare = worst.Welfare,
        TotalProfit = worst.TotalProfit,
        GainOverTruthful = worst.Firms.Values.Sum(firm => firm.GainOverTruthful),
        LoadPayments = worst.LoadPayments,
        OperatorNetExpense = worst.OperatorNetExpense,
        RedispatchExpense = worst.RedispatchExpense,
        OverloadMwh = worst.OverloadMw,
        RedispatchMwh = worst.RedispatchMw,
        IncDecMwh = worst.Units.Values.Where(unit => unit.OffersBelowCost).Sum(unit => unit.IncDecMw),
        ShedMwh = worst.ShedMw,
    };

    public HourlyFigures Plus(HourlyFigures? other) => other is null ? this : new()
    {
        ProductionCost = ProductionCost + other.ProductionCost,
        MinProductionCost = MinProductionCost + other.MinProductionCost,
        MaxProductionCost = MaxProductionCost + other.MaxProductionCost,
        BidCost = BidCost + other.BidCost,
        Welfare = Welfare + other.Welfare,
        TotalProfit = TotalProfit + other.TotalProfit,
        GainOverTruthful = GainOverTruthful + other.GainOverTruthful,
        LoadPayments = LoadPayments + other.LoadPayments,
        OperatorNetExpense = OperatorNetExpense + other.OperatorNetExpense,
        RedispatchExpense = RedispatchExpense + other.RedispatchExpense,
        OverloadMwh = OverloadMwh + other.OverloadMwh,
        RedispatchMwh = RedispatchMwh + other.RedispatchMwh,
        IncDecMwh = IncDecMwh + other.IncDecMwh,
        ShedMwh = ShedMwh + other.ShedMwh,
    };
}
