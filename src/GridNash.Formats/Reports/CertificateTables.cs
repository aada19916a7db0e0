using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;

namespace GridNash.Formats.Reports;

/// <summary>Why a play is an equilibrium: what each firm would earn by its best other bid, in each stage.</summary>
internal static class CertificateTables
{
    private const int MostCurves = 4;

    public static IEnumerable<Block> Of(NamedPlay play)
    {
        if (play.Outcome.Certificate is not { Firms.Count: > 0 } proof)
            yield break;
        var choosers = proof.Firms.Where(firm => firm.Value.Deviations.Count > 0).ToList();
        var later = RealTime(proof).Where(row => row.Check.BestDeviation is not null).ToList();
        if (choosers.Count + later.Count == 0)
            yield break;

        yield return new Heading("Certificate");
        yield return new Paragraph(proof.Regret <= Numbers.Negligible
            ? $"In {play.Name}, no firm gains by changing its bids alone. 'gridnash verify' rechecks that from the saved result."
            : $"This play is no exact equilibrium: a firm could gain {Numbers.Money(proof.Regret)} an hour"
                + (proof.RegretShare is { } share ? $", or {Numbers.Percent(share)} of profit." : "."));
        yield return new PageOnly(() => OutcomeCharts.Deviations(proof));
        yield return Table.Of("Day-ahead: each firm's best other bid", choosers)
            .Text("Firm", firm => firm.Key)
            .Text("Bid", firm => firm.Value.Action)
            .Number("Profit", firm => firm.Value.Profit)
            .Text("Best other bid", firm => firm.Value.Deviations[0].Action)
            .Number("Its profit", firm => firm.Value.Deviations[0].Profit)
            .Number("Gain", firm => firm.Value.Deviations[0].Profit - firm.Value.Profit)
            .Prefer("nearest to a gain", firm => firm.Value.Deviations[0].Profit - firm.Value.Profit)
            .Explain(later.Count > 0 ? "Profits are over both stages. The JSON result names the play after each other bid." : null);

        bool several = play.Outcome.Scenarios.Count > 1;
        var table = Table.Of("Real time: each firm's best other bid", later).Text("Firm", row => row.Firm);
        yield return (several ? table.Text("Scenario", row => row.Scenario).Keys() : table)
            .Text("Bid", row => row.Check.Action)
            .Number("Profit", row => row.Check.Profit)
            .Text("Best other bid", row => row.Check.BestDeviation)
            .Number("Its profit", row => row.Check.DeviationProfit)
            .Number("Gain", row => row.Check.DeviationProfit - row.Check.Profit)
            .Prefer("with the most profit at stake", row => Math.Abs(row.Check.Profit));
        foreach (var row in later.Where(row => row.Check.Profits is not null).Take(MostCurves))
        {
            yield return new PageOnly(() => OutcomeCharts.RealTimeOffers(row));
            yield return PayoffTables.RealTime(row, several);
        }
    }

    public static IEnumerable<RealTimeRow> RealTime(Certificate proof) =>
        proof.Firms.SelectMany(firm => firm.Value.RealTime.Select(check => new RealTimeRow(firm.Key, check.Key, check.Value)));

    internal sealed record RealTimeRow(string Firm, string Scenario, RealTimeCheck Check);
}
