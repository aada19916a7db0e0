using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports.Plays;

/// <summary>A payment, which differs between a design's equilibria.</summary>
/// <param name="Name">In reports.</param>
/// <param name="Key">In CSV files.</param>
/// <param name="Of">In one play.</param>
/// <param name="Range">Over all equilibria.</param>
internal sealed record PaymentRange(string Name, string Key, Func<Settlement, double> Of, Func<DesignResult, ValueRange?> Range)
{
    public static PaymentRange Consumers { get; } = new("Consumers pay in all", "consumer_cost", p => p.ConsumerCost, d => d.ConsumerCost);

    public static PaymentRange Load { get; } = new("Load payments", "load_payments", p => p.LoadPayments, d => d.LoadPayments);

    public static PaymentRange Operator { get; } =
        new("Operator's net expense", "operator_net_expense", p => p.OperatorNetExpense, d => d.OperatorNetExpense);

    public static PaymentRange Producers { get; } = new("Producers' profit", "total_profit", p => p.TotalProfit, d => d.TotalProfit);

    public static IReadOnlyList<PaymentRange> All { get; } = [Consumers, Load, Operator, Producers];
}
