using GridNash.Formats.Documents;
using GridNash.Rights;
using GridNash.Studies;

namespace GridNash.Formats.Write.Csv;

/// <summary>The CSV files of a rights study. Each is always written, so that none is left over from an earlier run.</summary>
internal static class RightsTables
{
    public static IEnumerable<Table> Of(Study study, RightsResult result) =>
    [
        Paths(result),
        Players(result),
        Bids(result),
        Strategies(result),
        Awards(study.Rights?.Auction ?? [], result.Auction),
        Table.Of("auction_limits", result.Auction.Binding).Text("limit", limit => limit.Key).Number("shadow_price", limit => limit.Value),
        Table.Of("settlements", result.Settlements)
            .Text("outcome", outcome => outcome.Key)
            .Number("congestion_rent", outcome => outcome.Value.CongestionRent)
            .Number("payments", outcome => outcome.Value.Payments)
            .Flag("covered", outcome => outcome.Value.Covered)
            .Number("shortfall", outcome => outcome.Value.Shortfall),
        Table.Of("holders", from play in result.Settlements from row in play.Value.Holders select (Outcome: play.Key, row.Key, row.Value))
            .Text("outcome", row => row.Outcome)
            .Text("holder", row => row.Key)
            .Number("paid", row => row.Value.Paid)
            .Number("received", row => row.Value.Received)
            .Number("congestion_cost", row => row.Value.CongestionCost)
            .Number("hedged_share", row => row.Value.HedgedShare),
    ];

    private static Table Paths(RightsResult result) => Table.Of("paths", result.Paths)
        .Text("line", path => path.Key)
        .Text("source", path => path.Value.Source)
        .Text("sink", path => path.Value.Sink)
        .Number("flow_mw", path => path.Value.FlowMw)
        .Number("spread", path => path.Value.Spread)
        .Number("forward_mw", path => path.Value.ForwardMw)
        .Number("reverse_mw", path => path.Value.ReverseMw)
        .Number("keep_chance", path => path.Value.KeepChance)
        .Number("obligation_cap", path => path.Value.ObligationCap)
        .Number("option_cap", path => path.Value.OptionCap)
        .Number("transfer_factor", path => path.Value.TransferFactor)
        .Number("offered_mw", path => path.Value.OfferedMw)
        .Flag("floors_dropped", path => path.Value.FloorsDropped)
        .Text("no_bids", path => path.Value.NoBids)
        .Number("rivals", path => path.Value.Nash?.Rivals)
        .Flag("complete", path => path.Value.Nash?.Complete)
        .Number("equilibrium_profiles", path => path.Value.Nash?.EquilibriumProfiles)
        .Number("mixed_total_payoff", path => path.Value.Nash?.Mixed?.TotalPayoff)
        .Number("mixed_revenue", path => path.Value.Nash?.Mixed?.Revenue)
        .Number("mixed_regret", path => path.Value.Nash?.Mixed?.Regret)
        .Flag("mixed_approximate", path => path.Value.Nash?.Mixed?.Approximate);

    private static Table Players(RightsResult result) => Table
        .Of("path_players", from path in result.Paths from unit in path.Value.Players select (Line: path.Key, unit.Key, unit.Value))
        .Text("line", row => row.Line)
        .Text("unit", row => row.Key)
        .Number("share_mw", row => row.Value.ShareMw)
        .Number("forward_mw", row => row.Value.ForwardMw)
        .Number("reverse_mw", row => row.Value.ReverseMw)
        .Number("min_mw", row => row.Value.MinMw)
        .Number("max_mw", row => row.Value.MaxMw)
        .Text("preferred_type", row => Name(row.Value.PreferredType));

    private static Table Bids(RightsResult result) => Table
        .Of(
            "path_bids",
            from path in result.Paths
            from play in Plays(path.Value)
            from bid in play.Play?.Bids ?? Enumerable.Empty<KeyValuePair<string, PathBid>>()
            select (Line: path.Key, play.Solution, bid.Key, bid.Value))
        .Text("line", row => row.Line)
        .Text("solution", row => row.Solution)
        .Text("unit", row => row.Key)
        .Text("type", row => Name(row.Value.Type))
        .Number("bid", row => row.Value.Bid)
        .Number("award_mw", row => row.Value.AwardMw)
        .Number("price", row => row.Value.Price)
        .Number("payoff", row => row.Value.Payoff)
        .Text("deviation_type", row => Name(row.Value.DeviationType))
        .Number("deviation_bid", row => row.Value.DeviationBid)
        .Number("deviation_payoff", row => row.Value.DeviationPayoff);

    private static Table Strategies(RightsResult result) => Table
        .Of(
            "path_strategies",
            from path in result.Paths
            from unit in path.Value.Nash?.Mixed?.Strategies ?? Enumerable.Empty<KeyValuePair<string, PathStrategy>>()
            from bid in unit.Value.Bids
            select (Line: path.Key, Unit: unit.Key, Strategy: unit.Value, Drawn: bid))
        .Text("line", row => row.Line)
        .Text("unit", row => row.Unit)
        .Text("type", row => Name(row.Drawn.Type))
        .Number("bid", row => row.Drawn.Bid)
        .Number("probability", row => row.Drawn.Probability)
        .Number("unit_award_mw", row => row.Strategy.AwardMw)
        .Number("unit_payment", row => row.Strategy.Payment)
        .Number("unit_payoff", row => row.Strategy.Payoff)
        .Number("unit_best_payoff", row => row.Strategy.BestPayoff);

    private static IEnumerable<(string Solution, PathPlay? Play)> Plays(PathResult path) =>
    [
        ("obligations-joint", path.Obligations?.Joint),
        ("obligations-response", path.Obligations?.Response),
        ("options-joint", path.Options?.Joint),
        ("options-response", path.Options?.Response),
        .. (path.Nash?.Outcomes ?? []).Select((play, i) => ($"nash-{i + 1}", (PathPlay?)play)),
        ("least-regret", path.Nash?.LeastRegret),
    ];

    private static Table Awards(IReadOnlyList<RightBid> bids, AuctionResult auction) => Table.Of("awards", bids)
        .Text("bid", bid => bid.Id)
        .Text("holder", bid => bid.Holder ?? bid.Id)
        .Text("source", bid => bid.Source)
        .Text("sink", bid => bid.Sink)
        .Text("type", bid => Name(bid.Type))
        .Number("bid_price", bid => bid.Price)
        .Number("max_mw", bid => bid.MaxMw)
        .Number("award_mw", bid => auction.Bids[bid.Id].AwardMw)
        .Number("price", bid => auction.Bids[bid.Id].Price);

    private static string? Name(RightType? type) => type is { } known ? Words.Name(known) : null;
}
