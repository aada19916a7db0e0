using GridNash.Formats.Documents;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>The ranges that no equilibrium can leave, beside those of the equilibria found.</summary>
internal static class BoundsReport
{
    // The bounds allow for the tolerance of money in each incentive, so they lie a little outside the exact ones.
    private const double Slack = 1e-6;

    private static readonly BoundedFigure[] Figures =
    [
        new("Production cost", "production_cost", bounds => bounds.ProductionCost, design => design.ProductionCost),
        new("Cost with shed demand", "cost_with_shedding", bounds => bounds.CostWithShedding, design => design.CostWithShedding),
        new("Load payments", "load_payments", bounds => bounds.LoadPayments, design => design.LoadPayments),
        new("Operator's net expense", "operator_net_expense", bounds => bounds.OperatorNetExpense, design => design.OperatorNetExpense),
        new("Consumers pay in all", "consumer_cost", bounds => bounds.ConsumerCost, design => design.ConsumerCost),
        new("Producers' profit", "total_profit", bounds => bounds.TotalProfit, design => design.TotalProfit),
    ];

    public static IEnumerable<Block> Of(IReadOnlyList<DesignResult> designs)
    {
        DesignResult[] bounded = [.. designs.Where(design => design.Bounds is not null)];
        if (bounded.Length == 0)
            yield break;
        var (cost, idle) =
            bounded.Any(design => design.Bounds!.CostWithShedding.Max > design.Bounds.ProductionCost.Max + Numbers.Negligible)
            ? (Figures[1], null) : (Figures[0], Figures[1]);
        yield return new Paragraph(string.Join(" ", bounded.GroupBy(design => Verdict(design, cost), design => design.Design)
            .Select(same => $"Under {Words.List(same)}, {same.Key}.")));
        yield return Table.Of("Bounds on all equilibria, per hour", Rows(bounded).Where(row => row.Figure != idle))
            .Text("Figure", row => row.Figure.Name)
            .Text("Design", row => bounded.Length > 1 ? row.Design.Design : null)
            .Keys()
            .Number("At least", row => row.Bounds.Min)
            .Number("Lowest found", row => row.Figure.Found(row.Design)?.Min)
            .Number("Highest found", row => row.Figure.Found(row.Design)?.Max)
            .Number("At most", row => row.Bounds.Max)
            .Explain("No equilibrium of the listed bids lies outside the bounds, pure or mixed. None need reach them.");
    }

    public static IEnumerable<BoundsRow> Rows(IEnumerable<DesignResult> designs) =>
        from figure in Figures
        from design in designs
        where design.Bounds is not null
        select new BoundsRow(design, figure, figure.Of(design.Bounds!));

    private static string Verdict(DesignResult design, BoundedFigure cost)
    {
        var (bounds, found, name) = (cost.Of(design.Bounds!), design.Approximate ? null : cost.Found(design), cost.Name.ToLowerInvariant());
        return (Meets(bounds.Min, found?.Min), Meets(bounds.Max, found?.Max)) switch
        {
            (true, true) => $"the range of {name} is proved for mixed play too",
            (_, true) => $"no equilibrium of any kind has a higher {name} than the highest found",
            _ => $"no equilibrium of any kind has a {name} above {Numbers.Money(bounds.Max)}",
        };

        static bool Meets(double bound, double? found) =>
            Math.Abs(bound - found ?? double.NaN) <= Numbers.Negligible + Slack * Math.Abs(bound);
    }

    internal sealed record BoundedFigure(
        string Name, string Key, Func<EquilibriumBounds, ValueRange> Of, Func<DesignResult, ValueRange?> Found);

    internal sealed record BoundsRow(DesignResult Design, BoundedFigure Figure, ValueRange Bounds);
}
