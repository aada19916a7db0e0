using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Formats.Reports.Plays;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>Every design side by side.</summary>
internal static class ComparisonReport
{
    public static Report Of(Study study, Comparison comparison) =>
        new(comparison.Study, Caveats.Method([.. comparison.Designs.Values]), Blocks(study, comparison));

    private static IEnumerable<Block> Blocks(Study study, Comparison comparison)
    {
        DesignResult[] designs = [.. comparison.Designs.Values];
        yield return new Paragraph(Findings.Of(comparison), Tone.Finding);
        foreach (var finding in LargeGameReport.Finding(designs))
            yield return finding;
        yield return new Paragraph(GamingFindings.Of(designs));
        if (designs.Count(design => design.Worst is not null) > 1)
        {
            foreach (var design in designs.Where(design => design.Worst is null))
                yield return new Paragraph($"{design.Design}: {Findings.Of(design)}");
        }

        yield return new PageOnly(() => ComparisonCharts.Ranges(comparison));
        yield return Costs(comparison);
        if (designs.Any(design => design.Truthful.Welfare is not null))
            yield return Welfare(comparison);
        yield return new PageOnly(() => ComparisonCharts.Gains(comparison));
        yield return Payments(designs);
        foreach (var block in LargeGameReport.Of(comparison))
            yield return block;
        foreach (var design in designs.Where(design => design.Band is not null))
            yield return OutcomeTables.Band(design);
        foreach (string caveat in Caveats.Of(comparison))
            yield return new Paragraph(caveat, Tone.Caveat);
        yield return new PageOnly(() => ComparisonCharts.Details(study, comparison));
    }

    private static Table Costs(Comparison comparison) => Table.Of("Production cost per hour", comparison.Designs.Values)
        .Text("Design", design => design.Design)
        .Text("Status", Status)
        .Number("Profiles", design => design.EquilibriumProfiles, Quantity.Count)
        .Number("Truthful", design => design.Truthful.ProductionCost)
        .Number("Lowest", design => design.ProductionCost?.Min)
        .Number("Highest", design => design.ProductionCost?.Max)
        .Number("Gap to nodal", design => design.Worst?.ProductionCost - comparison.NodalCost)
        .Number("Gap %", d => comparison.NodalCost > 0 ? d.Worst?.ProductionCost / comparison.NodalCost - 1 : null, Quantity.Share)
        .Explain("Profiles are the day-ahead bid profiles in equilibrium." + comparison switch
        {
            { NodalCost: null } => "",
            { NodalDesign: { } name } when comparison.Designs.GetValueOrDefault(name)?.Worst is not null =>
                $" The gap is between each design's worst equilibrium and that of '{name}'.",
            { NodalCost: { } cost } => $" The gap sets the worst equilibrium against truthful nodal dispatch, at {Numbers.Money(cost)}.",
        });

    private static Table Welfare(Comparison comparison) => Table.Of("Welfare per hour", comparison.Designs.Values)
        .Text("Design", design => design.Design)
        .Number("Truthful", design => design.Truthful.Welfare)
        .Number("Lowest", design => design.Welfare?.Min)
        .Number("Highest", design => design.Welfare?.Max)
        .Number("Stated welfare", design => design.Worst?.StatedWelfare)
        .Number("Consumers' surplus", design => design.Worst?.Consumers.Values.Sum(consumer => consumer.Surplus))
        .Explain("Demand is elastic, so welfare ranks the designs: a lower cost may just mean that less is consumed. "
            + "The last two columns are for the worst equilibrium. Stated welfare counts mark-ups as costs.");

    private static Table Payments(DesignResult[] designs) => Table.Of("Who pays and who earns, in the worst equilibrium", designs)
        .Text("Design", design => design.Design)
        .Text("Play", design => design.Worst is null ? NamedPlay.Leading(design).Id : null)
        .Number("Producers' profit", design => NamedPlay.Leading(design).Outcome.TotalProfit)
        .Number("Load payments", design => NamedPlay.Leading(design).Outcome.LoadPayments)
        .Number("Operator's net expense", design => NamedPlay.Leading(design).Outcome.OperatorNetExpense)
        .Number("Overload MW", design => NamedPlay.Leading(design).Outcome.OverloadMw, Quantity.Mw)
        .Number("Redispatch MW", design => NamedPlay.Leading(design).Outcome.RedispatchMw, Quantity.Mw);

    private static string? Status(DesignResult design) =>
        !design.Complete ? "incomplete" : design.Approximate ? "approximate" : null;
}
