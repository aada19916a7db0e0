using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>Plays set beside each other.</summary>
internal static class OutcomeTables
{
    private const int MostFirmsListed = 6;

    /// <summary>
    /// The last of the <see cref="Totals"/>. A CSV file has them at its end, so that its other columns keep their places.
    /// </summary>
    public static IReadOnlyList<OutcomeFigure> LaterTotals { get; } =
    [
        new("Consumers pay in all", "consumer_cost", play => play.ConsumerCost, Always: true),
        new("Cost with shed demand", "cost_with_shedding", play => play.CostWithShedding) { Shown = play => play.ShedMw },
        new("Subsidy", "subsidy", play => play.Subsidy),
        new("Firms' contract profit", "contract_profit", play => play.ContractProfit),
        new("Storage turned, MW", "storage_turned_mw", play => play.StorageTurnedMw),
    ];

    /// <summary>The totals of a play, each with its name in reports and in CSV files.</summary>
    public static IReadOnlyList<OutcomeFigure> Totals { get; } =
    [
        new("Production cost", "production_cost", play => play.ProductionCost, Always: true),
        new("Bid cost", "bid_cost", play => play.BidCost),
        new("Switching cost", "switching_cost", play => play.SwitchingCost),
        new("Energy-only cost", "energy_only_cost", play => play.EnergyOnlyCost),
        new("Welfare", "welfare", play => play.Welfare),
        new("Stated welfare", "stated_welfare", play => play.StatedWelfare),
        new("Consumers' surplus", "consumer_surplus", play => play.Consumers.Count > 0 ? play.Consumers.Values.Sum(c => c.Surplus) : null),
        new("Producers' profit", "total_profit", play => play.TotalProfit, Always: true),
        new("Wind revenue", "wind_revenue", play => play.WindRevenue),
        new("Load payments", "load_payments", play => play.LoadPayments, Always: true),
        new("Operator's net expense", "operator_net_expense", play => play.OperatorNetExpense, Always: true),
        new("Redispatch expense", "redispatch_expense", play => play.RedispatchExpense),
        new("Overload, MW", "overload_mw", play => play.OverloadMw),
        new("Redispatch, MW", "redispatch_mw", play => play.RedispatchMw),
        new("Wind spilled, MW", "spill_mw", play => play.SpillMw),
        new("Demand shed, MW", "shed_mw", play => play.ShedMw),
        .. LaterTotals,
    ];

    /// <summary>A column of totals for each play. Figures that are zero in all are left out.</summary>
    public static Table Figures(IReadOnlyList<(string Name, Settlement Play)> plays) => Table
        .Of("Totals per hour", Totals.Where(f => f.Always || plays.Any(p => Math.Abs(f.Shown(p.Play) ?? 0) > Numbers.Negligible)))
        .Text("", figure => figure.Name)
        .Each(plays, (table, play) => table.Number(play.Name, figure => figure.Of(play.Play)));

    /// <summary>Each payment's range over the equilibria of each design.</summary>
    public static Table Payments(IReadOnlyList<DesignResult> designs, IEnumerable<PaymentRange> payments) => Table
        .Of("Who pays and who earns per hour, over the equilibria",
        payments.SelectMany(payment => designs.Select(d => (payment, d))))
        .Text("Payment", row => row.payment.Name)
        .Each(designs.Count > 1 ? (string[])["Design"] : [], (table, header) => table.Text(header, row => row.d.Design))
        .Keys()
        .Number("Truthful", row => row.payment.Of(row.d.Truthful))
        .Number("Lowest", row => row.payment.Range(row.d)?.Min)
        .Number("Highest", row => row.payment.Range(row.d)?.Max)
        .Explain("Consumers pay the load payments and, through network charges, the operator's net expense. "
            + "The ends of different ranges may belong to different equilibria.");

    public static Table Outcomes(DesignResult result) => Table.Of("Outcomes, worst first", NamedPlay.Numbered(result))
        .Text("No.", play => play.Id)
        .Number("Profiles", play => play.Outcome.Profiles, Quantity.Count)
        .Number("Production cost", play => play.Outcome.ProductionCost)
        .Number("Bid cost", play => play.Outcome.BidCost)
        .Number("Welfare", play => play.Outcome.Welfare)
        .Number("Shed MW", play => ParticipantTables.Some(play.Outcome.ShedMw), Quantity.Mw)
        .Number("Profit", play => play.Outcome.TotalProfit)
        .Number("Consumers pay", play => play.Outcome.ConsumerCost)
        .Number("Inc-dec MW", play => play.Outcome.Units.Values.Sum(unit => unit.OversoldMw), Quantity.Mw)
        .Number("Withheld MW", play => ParticipantTables.Some(play.Outcome.Units.Values.Sum(unit => unit.WithheldMw)), Quantity.Mw)
        .Text("Day-ahead bids", play => Actions(play.Outcome))
        .Explain($"{FirmOrder(result.Outcomes[0])}--outcome N shows one in full.");

    public static Table Band(DesignResult result) => Table.Of($"Equilibrium band of {result.Design}", result.Band ?? [])
        .Number("From", interval => interval.From)
        .Number("To", interval => interval.To)
        .Keys()
        .Number("Production cost", interval => interval.Representative.ProductionCost)
        .Number("Bid cost", interval => interval.Representative.BidCost)
        .Text("Day-ahead bids", interval => Actions(interval.Representative))
        .Explain($"{FirmOrder(result.Worst)}Each row is one equilibrium from its interval. No other interval holds any that was found.");

    private static IReadOnlyDictionary<string, FirmCertificate>? Listed(Outcome? outcome) =>
        outcome?.Certificate?.Firms is { Count: > 0 and <= MostFirmsListed } firms ? firms : null;

    private static string? Actions(Outcome outcome) =>
        Listed(outcome) is { } firms ? string.Join(" | ", firms.Values.Select(firm => firm.Action)) : null;

    private static string FirmOrder(Outcome? outcome) =>
        Listed(outcome) is { Count: > 1 } firms ? $"Bids are those of {string.Join(" | ", firms.Keys)}. " : "";

    internal sealed record OutcomeFigure(string Name, string Key, Func<Settlement, double?> Of, bool Always = false)
    {
        /// <summary>What must not be zero for a reader to need this figure.</summary>
        public Func<Settlement, double?> Shown { get; init; } = Of;
    }
}
