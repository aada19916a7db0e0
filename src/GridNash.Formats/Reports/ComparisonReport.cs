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
        var gaps = new GapToNodal(study, comparison);
        yield return new Paragraph(Findings.Of(comparison, gaps), Tone.Finding);
        if (Findings.OnConsumers(comparison, gaps).ToList() is [_, ..] changes)
        {
            string over = designs.All(design => design is { Complete: true, Mixed: null }) ? "all equilibria" : "the equilibria found";
            yield return new Paragraph(
                $"Against {comparison.NodalDesign}, over {over}, consumers pay in all {string.Join("; ", changes)}.");
        }

        foreach (var finding in LargeGameReport.Finding(designs))
            yield return finding;
        yield return new Paragraph(GamingFindings.Of(designs));
        if (designs.Count(design => design.Answer is not null) > 1)
        {
            foreach (var design in designs.Where(design => design.Answer is null))
                yield return new Paragraph($"{design.Design}: {Findings.Of(design)}");
        }

        foreach (var block in MixedFindings.Meaning(designs))
            yield return block;
        yield return new PageOnly(() => ComparisonCharts.Ranges(comparison, gaps));
        yield return Costs(designs, gaps);
        foreach (var block in BoundsReport.Of(designs))
            yield return block;
        if (designs.Any(design => design.Truthful.Welfare is not null))
            yield return Welfare(comparison);
        yield return new PageOnly(() => GainCharts.Of(comparison, gaps));
        yield return OutcomeTables.Payments(designs);
        yield return RemedyWords.Transfers(designs);
        yield return Congestion(designs);
        yield return ZoneTables.Of(designs);
        foreach (var block in LargeGameReport.Of(comparison))
            yield return block;
        foreach (var design in designs.Where(design => design.Band is not null))
            yield return OutcomeTables.Band(design);
        foreach (string caveat in Caveats.Of(comparison))
            yield return new Paragraph(caveat, Tone.Caveat);
        yield return new PageOnly(() => ComparisonCharts.Details(study, comparison));
    }

    private static Table Costs(DesignResult[] designs, GapToNodal gaps) => Table.Of($"{Yardstick.Cost(designs).Title} per hour", designs)
        .Text("Design", design => design.Design)
        .Text("Status", Status)
        .Number("Profiles", design => design is { Worst: null, Mixed: not null } ? null : design.EquilibriumProfiles, Quantity.Count)
        .Number("Truthful", design => design.Truthful.CostWithShedding)
        .Number("Lowest", design => design.CostWithShedding?.Min)
        .Number("Highest", design => design.CostWithShedding?.Max)
        .Number("Gap to nodal", gaps.Of)
        .Number("Gap %", design => gaps.Cost > 0 ? gaps.Of(design) / gaps.Cost : null, Quantity.Share)
        .Explain((designs.Any(design => design.Worst is not null)
        ? "Profiles are the day-ahead bid profiles in equilibrium." : "Each figure is that of one equilibrium.") + gaps switch
        {
            { Nodal.Design: var name } => $" The gap is between each design's highest cost and that of '{name}'.",
            { Cost: { } cost } => $" The gap sets the highest cost against truthful nodal dispatch, at {Numbers.Money(cost)}.",
            _ => "",
        });

    private static Table Welfare(Comparison comparison) => Table.Of("Welfare per hour", comparison.Designs.Values)
        .Text("Design", design => design.Design)
        .Number("Truthful", design => design.Truthful.Welfare)
        .Number("Lowest", design => design.Welfare?.Min)
        .Number("Highest", design => design.Welfare?.Max)
        .Number("Stated welfare", design => design.Answer?.StatedWelfare)
        .Number("Consumers' surplus", design => design.Answer?.Consumers.Values.Sum(consumer => consumer.Surplus))
        .Explain("Demand is elastic, so welfare ranks the designs: a lower cost may just mean that less is consumed. "
            + "The last two columns are for the worst equilibrium. Stated welfare counts mark-ups as costs.");

    private static Table Congestion(DesignResult[] designs) => Table.Of(
        $"Congestion in {(designs.Any(design => design.Worst is not null) ? "the worst equilibrium" : "each design's play")}", designs)
        .Text("Design", design => design.Design)
        .Text("Play", design => design.Worst is null ? NamedPlay.Leading(design).Id : null)
        .Number("Overload MW", design => NamedPlay.Leading(design).Outcome.OverloadMw, Quantity.Mw)
        .Number("Redispatch MW", design => NamedPlay.Leading(design).Outcome.RedispatchMw, Quantity.Mw)
        .Number("Shed MW", design => ParticipantTables.Some(NamedPlay.Leading(design).Outcome.ShedMw), Quantity.Mw);

    public static string? Status(DesignResult design) =>
        design is { Worst: null, Mixed: not null } ? (design.Approximate ? "approximate" : MixedFindings.Draws(design) ? "mixed" : null)
        : !design.Complete ? "incomplete" : design.Approximate ? "approximate" : null;
}
