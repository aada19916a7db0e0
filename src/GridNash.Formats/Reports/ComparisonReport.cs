using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Formats.Reports.Plays;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>Every design side by side.</summary>
internal static class ComparisonReport
{
    public static Report Of(Study study, Comparison comparison) =>
        new(comparison.Study, Scope(study), Blocks(study, comparison));

    private static string Scope(Study study) =>
        $"{Words.Count(study.Designs.Count, "design")} and {Words.Count(study.Market.Firms.Count, "firm")}"
        + (study.Timeline is { Series.Hours: > 1 } time ? $", in hour {time.Hour} of {Numbers.Count(time.Series.Hours)}." : ".");

    private static IEnumerable<Block> Blocks(Study study, Comparison comparison)
    {
        DesignResult[] designs = [.. comparison.Designs.Values];
        var gaps = new GapToNodal(study, comparison);
        string over = designs.All(design => design is { Complete: true, Mixed: null }) ? "all equilibria" : "the equilibria found";
        var unanswered = designs.Count(design => design.Answer is not null) > 1 ? designs.Where(design => design.Answer is null) : [];
        return
        [
            new Paragraph(Findings.Of(comparison, gaps), Tone.Finding),
            .. Findings.OnConsumers(comparison, gaps).ToList() is [_, ..] changes
                ? [new Paragraph($"Against {comparison.NodalDesign}, over {over}, consumers pay in all {string.Join("; ", changes)}.")]
                : (Block[])[],
            .. LargeGameReport.Finding(designs),
            .. unanswered.Select(design => new Paragraph($"{design.Design}: {Findings.Of(design)}")),
            new PageOnly(() => ComparisonCharts.Ranges(comparison, gaps)),
            Costs(designs, gaps),
            .. designs.Any(design => design.Truthful.Welfare is not null) ? [Welfare(comparison)] : (Block[])[],
            Consumers(designs),

            new Heading("How sure this is, and what it hangs on"),
            .. Assumptions.Of(study, designs, gaps).Select(sentence => new Paragraph(sentence)),
            .. MixedFindings.Meaning(designs),
            .. BoundsReport.Of(designs),
            .. Caveats.Of(comparison).Select(caveat => new Paragraph(caveat, Tone.Caveat)),

            new Heading("Who games, and who pays"),
            new Paragraph(GamingFindings.Of(designs)),
            new PageOnly(() => GainCharts.Of(comparison, gaps)),
            OutcomeTables.Payments(designs, PaymentRange.All.Except([PaymentRange.Consumers])),
            RemedyWords.Transfers(designs),
            Congestion(designs),
            ZoneTables.Of(designs),
            .. LargeGameReport.Of(comparison),

            new Heading("How it was solved"),
            new Paragraph(Caveats.Method(designs)),
            Profiles(designs),
            .. designs.Where(design => design.Band is not null).Select(OutcomeTables.Band),
            new PageOnly(() => ComparisonCharts.Details(study, comparison)),
        ];
    }

    private static Table Costs(DesignResult[] designs, GapToNodal gaps) => Table.Of($"{Yardstick.Cost(designs).Title} per hour", designs)
        .Text("Design", design => design.Design)
        .Number("Truthful", design => design.Truthful.CostWithShedding)
        .Number("Lowest", design => design.CostWithShedding?.Min)
        .Number("Highest", design => design.CostWithShedding?.Max)
        .Number("Gap to nodal", gaps.Of)
        .Number("Gap %", design => gaps.Cost > 0 ? gaps.Of(design) / gaps.Cost : null, Quantity.Share)
        .Text("Equilibria", Coverage)
        .Explain(
            "This is what society pays. Truthful is with everyone bidding cost; lowest and highest are over the equilibria." + gaps switch
            {
                { Nodal.Design: var name } => $" The gap is between each design's highest cost and that of '{name}'.",
                { Cost: { } cost } => $" The gap sets the highest cost against truthful nodal dispatch, at {Numbers.Money(cost)}.",
                _ => "",
            });

    private static Table Consumers(DesignResult[] designs) => Table.Of("What consumers pay in all per hour", designs)
        .Text("Design", design => design.Design)
        .Number("Truthful", design => design.Truthful.ConsumerCost)
        .Number("Lowest", design => design.ConsumerCost?.Min)
        .Number("Highest", design => design.ConsumerCost?.Max)
        .Explain("Their bill in the market, and the operator's net expense, which reaches them as network charges."
            + (designs.Any(design => design.Truthful.Welfare is not null || Yardstick.Sheds(design))
                ? " A lower bill may only mean that less is consumed or served."
                : ""));

    // Which equilibria a design's figures rest on.
    private static string Coverage(DesignResult design) => design switch
    {
        { Answer: null } => design is { Complete: true, UndeterminedProfiles: 0 } ? "none pure" : "none found",
        { Approximate: true } => "approximate",
        { Worst: null } => MixedFindings.Draws(design) ? "one, mixed" : "one",
        { Complete: false } or { UndeterminedProfiles: > 0 } => "some",
        _ => design.LargeGame is null ? "all pure" : "all",
    };

    private static Table Profiles(DesignResult[] designs) => Table
        .Of("Day-ahead bid profiles", designs.Where(design => design.LargeGame is null && !MixedFindings.OverRanges(design)))
        .Text("Design", design => design.Design)
        .Text("Status", Status)
        .Number("Profiles", design => design.DayAheadProfiles, Quantity.Count)
        .Number("In equilibrium", design => design.EquilibriumProfiles, Quantity.Count)
        .Explain("A profile is one day-ahead bid for each firm.");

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
        .Text("Play", design => design switch
        {
            { Worst: not null } => null,
            { Mixed: not null } when !MixedFindings.Draws(design) => "pure",
            _ => NamedPlay.Leading(design).Id,
        })
        .Number("Overload MW", design => NamedPlay.Leading(design).Outcome.OverloadMw, Quantity.Mw)
        .Number("Redispatch MW", design => NamedPlay.Leading(design).Outcome.RedispatchMw, Quantity.Mw)
        .Number("Shed MW", design => ParticipantTables.Some(NamedPlay.Leading(design).Outcome.ShedMw), Quantity.Mw);

    public static string? Status(DesignResult design) =>
        design is { Worst: null, Mixed: not null } ? (design.Approximate ? "approximate" : MixedFindings.Draws(design) ? "mixed" : null)
        : !design.Complete ? "incomplete" : design.Approximate ? "approximate" : null;
}
