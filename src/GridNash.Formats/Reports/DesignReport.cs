using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>One design in full.</summary>
internal static class DesignReport
{
    /// <summary>The report, with <paramref name="play"/> in detail and, if <paramref name="domain"/>, the flow-based parameters.</summary>
    public static Report Of(Study study, Design design, DesignResult result, NamedPlay play, bool domain) => new(
        result.Study,
        $"Design {result.Design}: {Findings.Rules(design)}. {Caveats.Method([result])}",
        Blocks(study, result, play, domain));

    private static IEnumerable<Block> Blocks(Study study, DesignResult result, NamedPlay play, bool domain) =>
    [
        new Paragraph(Findings.Of(result), Tone.Finding),
        .. LargeGameReport.Finding([result]),
        new Paragraph(GamingFindings.Of([result])),
        .. MixedFindings.Meaning([result]),
        .. Caveats.Of(result).Select(caveat => new Paragraph(caveat, Tone.Caveat)),
        .. Overview(result),
        .. BoundsReport.Of([result]),
        new Heading($"In detail: {play.Name}"),
        new PageOnly(() => GainCharts.Of(result, play)),
        ParticipantTables.Firms(play.Outcome),
        ParticipantTables.Gaming(play.Outcome),
        .. StrategyReport.Of(play.Outcome),
        new PageOnly(() => BidCharts.Bids(study.Market, play.Outcome)),
        new PageOnly(() => BidCharts.OfferCurves(study.Market, play.Outcome, LargeGame(result, play))),
        new PageOnly(() => NetworkMaps.Of(study.Market, play.Outcome)),
        .. LargeGame(result, play) is { } game ? LargeGameReport.Of(game, play.Outcome) : [],
        .. ParticipantTables.Of(study.Market, play.Outcome),
        StorageTables.Of(play.Outcome),
        .. NetworkTables.Of(study.Market, play.Outcome),
        .. ScenarioTables.Of(play.Outcome),
        .. CertificateTables.Of(play),
        .. Structure(result.MarketPower),
        .. DomainTables.Of(study, result.FlowBased, play.Outcome, domain),
    ];

    private static LargeGame? LargeGame(DesignResult result, NamedPlay play) =>
        play.Kind == PlayKind.Truthful ? null : result.LargeGame;

    private static IEnumerable<Block> Overview(DesignResult result)
    {
        yield return new PageOnly(() => OutcomeCharts.Ranges([result]));
        var plays = NamedPlay.IsUnique(result)
            ? [("equilibrium", result.Worst!), ("truthful", result.Truthful)]
            : NamedPlay.Named(result).Select(play => (play.Id, (Settlement)play.Outcome));
        yield return OutcomeTables.Figures([.. plays]);
        if (result.Worst is not null && !NamedPlay.IsUnique(result))
            yield return OutcomeTables.Payments([result], PaymentRange.All);
        if (result.Outcomes.Count > 1)
            yield return OutcomeTables.Outcomes(result);
        if (result.Band is not null)
        {
            yield return new PageOnly(() => OutcomeCharts.Band(result));
            yield return OutcomeTables.Band(result);
        }

        if (result.Payoffs is [_, _, ..] cells)
        {
            yield return new PageOnly(() => OutcomeCharts.Payoffs(cells));
            yield return PayoffTables.Of(cells);
        }
    }

    private static IEnumerable<Block> Structure(MarketPower power)
    {
        if (power.Firms.Count == 0)
            yield break;
        string[] pivotal = [.. power.Firms.Where(firm => firm.Value.Pivotal).Select(firm => firm.Key)];
        yield return new Heading("Market power");
        yield return new Paragraph(
            $"By {(power.ByOutput ? "truthful output" : "available capacity")}, the HHI is {Numbers.Count(power.Hhi)} and the four largest "
            + $"suppliers hold {Numbers.Percent(power.FourFirmRatio)}. "
            + (pivotal.Length == 0 ? "No firm is pivotal." : $"{Words.List(pivotal)} {(pivotal.Length == 1 ? "is" : "are")} pivotal."));
        yield return Table.Of("Firms' weight", power.Firms)
            .Text("Firm", firm => firm.Key)
            .Number("Share", firm => firm.Value.Share, Quantity.Share)
            .Number("Residual supply index", firm => firm.Value.ResidualSupplyIndex, Quantity.Price)
            .Text("Pivotal", firm => firm.Value.Pivotal ? "yes" : "no")
            .Prefer("largest", firm => firm.Value.Share)
            .Explain("A firm is pivotal if demand cannot be met without it, given the lines' limits.");
    }
}
