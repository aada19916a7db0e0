using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Plays;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports.Charts;

/// <summary>What a comparison's page has beyond its tables.</summary>
internal static class ComparisonCharts
{
    public static IEnumerable<Block> Ranges(Comparison comparison)
    {
        DesignResult[] designs = [.. comparison.Designs.Values];
        bool elastic = designs.Any(design => design.Truthful.Welfare is not null);
        double? nodal = elastic ? Nodal(comparison)?.Worst?.Welfare : comparison.NodalCost;
        string name = Nodal(comparison) is { } design ? $"worst equilibrium of {design.Design}" : "truthful nodal dispatch";
        return OutcomeCharts.Ranges(designs, nodal is { } value ? [new RowValue(new(name, Palette.Grey, Shape.Dashes), value)] : []);
    }

    public static IEnumerable<Block> Gains(Comparison comparison)
    {
        var nodal = Nodal(comparison);
        var designs = comparison.Designs.Values.Where(design => design.Worst is not null && !ReferenceEquals(design, nodal));
        return Gains(
            nodal is null ? "truthful bidding" : nodal.Design,
            [.. designs.Select(design => new SurplusChange(design.Design, nodal?.Worst ?? design.Truthful, design.Worst!))],
            "Each design is taken in its worst equilibrium. ");
    }

    public static IEnumerable<Block> Gains(DesignResult result, NamedPlay play) =>
        play.Kind == PlayKind.Truthful ? [] : Gains("truthful bidding", [new SurplusChange("", result.Truthful, play.Outcome)], "");

    /// <summary>A short section on each design.</summary>
    public static IEnumerable<Block> Details(Study study, Comparison comparison)
    {
        var layout = NetworkLayout.Of(study.Market.Network);
        return study.Designs.SelectMany(design => Detail(study, design, comparison.Designs[design.Name], layout));
    }

    private static IEnumerable<Block> Detail(Study study, Design design, DesignResult result, NetworkLayout layout)
    {
        var play = NamedPlay.Leading(result);
        return
        [
            new Heading($"{design.Name}: {Findings.Rules(design)}"),
            new Paragraph($"{Findings.Of(result)} What follows shows {play.Name}."),
            .. NetworkMaps.Of(study.Market, play.Outcome, layout),
            .. BidCharts.Bids(study.Market, play.Outcome),
            ParticipantTables.Firms(play.Outcome),
            .. result.FlowBased is { } domain ? DomainChart.Of(study, domain, play.Outcome) : [],
            .. result.LargeGame is { } game ? SignalChart.Of(game) : [],
            .. OutcomeCharts.Band(result),
        ];
    }

    private static DesignResult? Nodal(Comparison comparison) =>
        comparison.NodalDesign is { } name && comparison.Designs.GetValueOrDefault(name) is { Worst: not null } nodal ? nodal : null;

    private static IEnumerable<Block> Gains(string baseline, List<SurplusChange> changes, string caption)
    {
        List<Bars> parties =
        [
            Party("consumers", Palette.Blue, ConsumersGain),
            Party("producers", Palette.Amber, play => play.TotalProfit),
            .. changes.Any(change => change.After.WindRevenue != 0)
                ? [Party("wind farms", Palette.Green, play => play.WindRevenue)]
                : (Bars[])[],
            Party("system operator", Palette.Purple, play => -play.OperatorNetExpense),
        ];
        if (!parties.Any(party => party.Values.Any(value => Math.Abs(value) > Numbers.Negligible)))
            yield break;
        string[] groups = [.. changes.Select(change => change.Name)];
        yield return BarChart.Draw($"Who pays and who gains, against {baseline}", "Gain per hour", groups, parties) with
        {
            Caption = $"{caption}A bar to the left is a loss. The operator's losses reach consumers in the end, through network charges.",
        };

        Bars Party(string name, string colour, Func<Settlement, double> gain) =>
            new(name, colour, [.. changes.Select(change => gain(change.After) - gain(change.Before))]);
    }

    // With elastic demand, consumers hold whatever part of welfare the others do not.
    private static double ConsumersGain(Settlement play) =>
        play.Welfare - play.TotalProfit - play.WindRevenue + play.OperatorNetExpense ?? -play.LoadPayments;

    private sealed record SurplusChange(string Name, Settlement Before, Settlement After);
}
