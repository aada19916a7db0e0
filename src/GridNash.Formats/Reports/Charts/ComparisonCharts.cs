using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Plays;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports.Charts;

/// <summary>What a comparison's page has beyond its tables.</summary>
internal static class ComparisonCharts
{
    public static IEnumerable<Block> Ranges(Comparison comparison, GapToNodal gaps)
    {
        DesignResult[] designs = [.. comparison.Designs.Values];
        double? nodal = Yardstick.Of(designs).IsWelfare ? gaps.Nodal?.Welfare?.Min : gaps.Cost;
        string name = gaps.Nodal is { } design
            ? $"{(design.Worst is null ? "play found" : "worst equilibrium")} of {design.Design}" : "truthful nodal dispatch";
        return OutcomeCharts.Ranges(designs, nodal is { } value ? [new RowValue(new(name, Palette.Grey, Shape.Dashes), value)] : []);
    }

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
            .. StrategyReport.Charts(play.Outcome),
            .. BidCharts.Bids(study.Market, play.Outcome),
            ParticipantTables.Firms(play.Outcome),
            ParticipantTables.Gaming(play.Outcome),
            .. result.FlowBased is { } domain ? DomainChart.Of(study, domain, play.Outcome) : [],
            .. result.LargeGame is { } game ? SignalChart.Of(game) : [],
            .. OutcomeCharts.Band(result),
        ];
    }
}
