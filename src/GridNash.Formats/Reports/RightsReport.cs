using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Rights;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>A study's transmission rights.</summary>
internal static class RightsReport
{
    /// <summary>Shows in full the path with the most at stake or, with <paramref name="everyPath"/>, all of them.</summary>
    public static Report Of(Study study, RightsResult result, bool everyPath)
    {
        var bids = study.Rights?.Auction ?? [];
        return new Report(
            result.Study,
            "Financial transmission rights, on the nodal dispatch.",
            [
                new Paragraph(string.Join(' ', Findings(result)), Tone.Finding),
                .. result.Notes.Select(note => new Paragraph(note, Tone.Caveat)),
                .. bids.Count > 0 ? Auction(bids, result) : [],
                .. result.Paths.Count > 0 ? PathReport.Of(result.Paths, everyPath) : [],
            ]);
    }

    private static IEnumerable<string> Findings(RightsResult result)
    {
        if (result.Settlements.TryGetValue("truthful", out var truthful))
        {
            var awards = result.Auction.Bids.Values.ToList();
            yield return $"The auction awards {Numbers.Mw(awards.Sum(award => award.AwardMw))} to "
                + $"{awards.Count(award => award.AwardMw > Numbers.Negligible)} of {Words.Count(awards.Count, "bid")} "
                + $"and raises {Numbers.Money(result.Auction.Revenue)}.";
            yield return $"Under truthful bidding their holders receive {Numbers.Money(truthful.Payments)}, "
                + $"against a congestion rent of {Numbers.Money(truthful.CongestionRent)}.";
            yield return result.Settlements.Values.Max(settlement => settlement.Shortfall) is > 0 and double shortfall
                ? $"The rent falls short of the payments by up to {Numbers.Money(shortfall)}."
                : $"The rent covers the payments{(result.Settlements.Count > 1 ? " in every outcome" : "")}.";
        }

        var traded = result.Paths.Values.Where(path => path.NoBids is null).ToList();
        if (result.Paths.Count > 0 || result.Settlements.Count == 0)
            yield return $"Rights are worth bidding for on {traded.Count} of {Words.Count(result.Paths.Count, "path")}.";
        if (traded.Count > 0)
        {
            int unstable = traded.Count(path => path.Obligations?.Joint.Regret > 0 || path.Options?.Joint.Regret > 0);
            yield return unstable == 0
                ? "On none does a player gain by outbidding the joint solution, which is the cartel's."
                : $"On {unstable} of those, a player gains by outbidding the joint solution: it is a cartel outcome, not an equilibrium.";
        }

        var without = result.Paths.Keys.Where(line => result.Paths[line].Nash is { Complete: true, EquilibriumProfiles: 0 }).ToList();
        if (without.Count > 0)
            yield return $"With a free choice of type and price, there is no pure equilibrium on {Words.List(without)}.";
        if (Where(nash => nash.Mixed is { Approximate: false }) is { Count: > 0 } mixed)
        {
            yield return $"On {Words.List(mixed)} a mixed equilibrium was found: players draw their bids at random, and none can expect "
                + "more from any other bid. Its figures are averages over the draws, and other mixed equilibria may exist.";
        }

        if (Where(nash => nash.Mixed is { Approximate: true }) is { Count: > 0 } missed)
            yield return $"On {Words.List(missed)} no mixed equilibrium was reached, so the mixed play of least regret is given.";
        if (Where(nash => nash is { EquilibriumProfiles: 0, Mixed: null }) is { Count: > 0 } open)
            yield return $"--equilibria mixed looks for an equilibrium on {Words.List(open)} in which bids are drawn at random.";

        List<string> Where(Func<PathEquilibria, bool> holds) =>
            [.. result.Paths.Where(path => path.Value.Nash is { } nash && holds(nash)).Select(path => path.Key)];
    }

    private static IEnumerable<Block> Auction(IReadOnlyList<RightBid> bids, RightsResult result) =>
    [
        new Heading("Network auction"),
        new PageOnly(() => RightsCharts.Auction(bids, result.Auction)),
        Table.Of("Awards", bids)
            .Text("Bid", bid => bid.Id)
            .Text("Holder", bid => bid.Holder)
            .Text("Path", bid => $"{bid.Source} to {bid.Sink}")
            .Text("Type", bid => Words.Name(bid.Type))
            .Number("Bid price", bid => bid.Price, Quantity.Price)
            .Number("Max MW", bid => bid.MaxMw, Quantity.Mw)
            .Number("Award MW", bid => result.Auction.Bids[bid.Id].AwardMw, Quantity.Mw)
            .Number("Clearing price", bid => result.Auction.Bids[bid.Id].Price, Quantity.Price)
            .Prefer("largest awards", bid => result.Auction.Bids[bid.Id].AwardMw)
            .Explain("Prices are per MW. At a negative price, the holder is paid to take an obligation that relieves a limit."),
        Table.Of("Binding limits", result.Auction.Binding)
            .Text("Limit", limit => limit.Key)
            .Number("Shadow price", limit => limit.Value, Quantity.Price)
            .Prefer("dearest", limit => limit.Value),
        new Heading(result.Design is null ? "Settlement" : $"Settlement against design {result.Design}"),
        Table.Of("Revenue adequacy", result.Settlements)
            .Text("Outcome", outcome => outcome.Key)
            .Number("Congestion rent", outcome => outcome.Value.CongestionRent)
            .Number("Payments", outcome => outcome.Value.Payments)
            .Text("Covered", outcome => outcome.Value.Covered ? "yes" : "no")
            .Number("Shortfall", outcome => outcome.Value.Covered ? null : outcome.Value.Shortfall)
            .Prefer("least covered", outcome => outcome.Value.Payments - outcome.Value.CongestionRent),
        .. result.Settlements.Where(outcome => outcome.Key is "truthful" or "worst").SelectMany(outcome =>
            Holders(outcome.Key == "worst" ? "in the worst equilibrium" : "under truthful bidding", outcome.Value)),
    ];

    private static IEnumerable<Block> Holders(string when, RightsSettlement settlement) =>
    [
        new PageOnly(() => RightsCharts.Hedges(when, settlement)),
        Table.Of($"Holders {when}", settlement.Holders)
            .Text("Holder", holder => holder.Key)
            .Number("Paid", holder => holder.Value.Paid)
            .Number("Received", holder => holder.Value.Received)
            .Number("Gain", holder => holder.Value.Received - holder.Value.Paid)
            .Number("Congestion cost", holder => holder.Value.CongestionCost)
            .Number("Hedged", holder => holder.Value.HedgedShare, Quantity.Share)
            .Prefer("that receive or owe the most", holder => Math.Abs(holder.Value.Received))
            .Explain("The congestion cost of a firm or unit is that of delivering its output to all demand. "
                + "For other holders it is the spread on the MW that they bid for."),
    ];
}
