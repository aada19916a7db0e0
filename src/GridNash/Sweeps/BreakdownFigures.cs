namespace GridNash.Sweeps;

// The columns of a Breakdown. Their names are those of the CSV files and the JSON. Those that are most often zero come last, where a saved
// row leaves them out.

internal enum FirmFigure
{
    Profit,
    GainOverTruthful,
    IncDecMwh,
    IncDecGain,
    IncDecHours,
    WithheldMwh,
    WithholdingGain,
    WithholdingHours,
    ContractProfit,
}

internal enum PlantFigure
{
    UpMwh,
    DownMwh,
    IncDecMwh,
    IncDecHours,
    WithheldMwh,
    WithholdingHours,
}

internal enum LineFigure
{
    /// <summary>Those in which the day-ahead schedule fills it or overloads it.</summary>
    CongestedHours,
    OverloadedHours,
    OverloadMwh,
}

internal enum ZoneFigure
{
    ProductionCost,
    LoadPayments,
    Profit,
    RedispatchMwh,
    RedispatchExpense,
    IncDecMwh,
    WithheldMwh,
}
