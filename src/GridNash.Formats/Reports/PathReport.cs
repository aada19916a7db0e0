using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Rights;

namespace GridNash.Formats.Reports;

/// <summary>The paths of a rights study: their risk, and the bidding for them.</summary>
internal static class PathReport
{
    public static IEnumerable<Block> Of(IReadOnlyDictionary<string, PathResult> paths, bool everyPath)
    {
        var traded = paths.Where(path => path.Value.NoBids is null).ToList();

        // Of the paths that players compete for, the one with the most at stake shows the most.
        var detailed = everyPath
            ? paths
            : traded.OrderByDescending(path => path.Value.Nash?.Rivals > 0).ThenByDescending(path => Stake(path.Value)).Take(1);
        return
        [
            new Heading("Paths"),
            new PageOnly(() => RightsCharts.Values(traded)),
            Risk(paths),
            new PageOnly(() => RightsCharts.Payoffs(traded)),
            Games(traded),
            MixedGames(traded),
            .. detailed.SelectMany(path => Detail(path.Key, path.Value)),
            .. everyPath ? [] : (Block[])[new Paragraph("--path LINE shows any other path in full.")],
        ];
    }

    /// <summary>What all the rights of a path are worth as options.</summary>
    public static double Stake(PathResult path) => path.OfferedMw * path.OptionCap;

    private static Table Risk(IReadOnlyDictionary<string, PathResult> paths) => Table.Of("Risk and value", paths)
        .Text("Line", path => path.Key)
        .Text("Path", path => $"{path.Value.Source} to {path.Value.Sink}")
        .Number("Flow MW", path => path.Value.FlowMw, Quantity.Mw)
        .Number("Forward MW", path => path.Value.ForwardMw, Quantity.Factor)
        .Number("Reverse MW", path => path.Value.ReverseMw, Quantity.Factor)
        .Number("Keeps direction", path => path.Value.KeepChance, Quantity.Share)
        .Number("Spread", path => path.Value.Spread, Quantity.Price)
        .Number("Obligation cap", path => path.Value.ObligationCap, Quantity.Price)
        .Number("Option cap", path => path.Value.OptionCap, Quantity.Price)
        .Text("No bids", path => path.Value.NoBids)
        .Prefer("with the most at stake", path => Stake(path.Value))
        .Explain("Forward and reverse are the flows that changes of load may add. The chance of keeping direction is a heuristic.");

    private static Table Games(List<KeyValuePair<string, PathResult>> paths) => Table.Of("Nash equilibria in type and price", paths)
        .Text("Line", path => path.Key)
        .Number("For sale MW", path => path.Value.OfferedMw, Quantity.Mw)
        .Number("Rivals", path => path.Value.Nash?.Rivals, Quantity.Count)
        .Text("Profiles", path => path.Value.Nash switch { null => "unsolved", { Complete: true } => "all tested", _ => "searched" })
        .Number("Equilibria", path => path.Value.Nash?.EquilibriumProfiles, Quantity.Count)
        .Number("Outcomes", path => path.Value.Nash?.Outcomes.Count, Quantity.Count)
        .Number("Least payoff", path => path.Value.Nash?.Outcomes is [var least, ..] ? least.TotalPayoff : null, Quantity.Price)
        .Number("Most payoff", path => path.Value.Nash?.Outcomes is [.., var most] ? most.TotalPayoff : null, Quantity.Price)
        .Number("Least regret", path => path.Value.Nash?.LeastRegret?.Regret, Quantity.Price)
        .Prefer("with the most at stake", path => Stake(path.Value))
        .Explain("Rivals are the players whose bids affect others; without any, all are served. Payoffs are summed over players.");

    private static Table MixedGames(List<KeyValuePair<string, PathResult>> paths) => Table
        .Of("Mixed play", from path in paths let play = path.Value.Nash?.Mixed where play is not null select (path.Key, path.Value, play))
        .Text("Line", row => row.Key)
        .Text("Equilibrium", row => row.play.Approximate ? "not reached" : "yes")
        .Number("Players that draw", row => row.play.Strategies.Values.Count(strategy => strategy.Bids.Count > 1), Quantity.Count)
        .Number("Expected payoff", row => row.play.TotalPayoff, Quantity.Price)
        .Number("Expected revenue", row => row.play.Revenue, Quantity.Price)
        .Number("Regret", row => row.play.Regret, Quantity.Price)
        .Prefer("with the most at stake", row => Stake(row.Value))
        .Explain("Regret is the most that any player can expect to gain by bidding otherwise.");

    private static IEnumerable<Block> Detail(string line, PathResult path)
    {
        yield return new Heading($"Path {line}, {path.Source} to {path.Sink}");
        yield return new Paragraph(path.NoBids is { } reason
            ? $"Nobody bids: {reason}."
            : $"{Numbers.Mw(path.OfferedMw)} are for sale."
                + (path.FloorsDropped ? " The players' least quantities exceed that, so none is guaranteed." : ""));
        yield return Table.Of("Players", path.Players)
            .Text("Unit", player => player.Key)
            .Number("Share MW", player => player.Value.ShareMw, Quantity.Price)
            .Number("Forward MW", player => player.Value.ForwardMw, Quantity.Factor)
            .Number("Reverse MW", player => player.Value.ReverseMw, Quantity.Factor)
            .Number("Min MW", player => player.Value.MinMw, Quantity.Price)
            .Number("Max MW", player => player.Value.MaxMw, Quantity.Price)
            .Number("Obligation payoff", player => path.Obligations?.Joint.Bids[player.Key].Payoff, Quantity.Price)
            .Number("Option payoff", player => path.Options?.Joint.Bids[player.Key].Payoff, Quantity.Price)
            .Text("Prefers", player => player.Value.PreferredType is { } type ? Words.Name(type) : null)
            .Prefer("with the largest shares", player => player.Value.ShareMw)
            .Explain(path.NoBids is null ? "Payoffs are those of the joint solution when everyone buys that type." : null);
        yield return Table.Of("When everyone buys one type", States(path))
            .Text("Type", state => state.Type)
            .Text("Solution", state => state.Solution)
            .Keys()
            .Number("Price", state => state.Play.Bids.Values.First().Price, Quantity.Price)
            .Number("Total payoff", state => state.Play.TotalPayoff, Quantity.Price)
            .Number("Largest gain from another bid", state => state.Play.Regret, Quantity.Price);
        if (path.Nash is { Outcomes: [var worst, ..] } nash)
            yield return Certificate($"The equilibrium {(nash.Complete ? "" : "found ")}with the least total payoff", worst);
        if (path.Nash?.LeastRegret is { } nearest)
            yield return Certificate($"No pure equilibrium {(path.Nash.Complete ? "exists" : "was found")}: the nearest bids", nearest);
        foreach (var table in path.Nash?.Mixed is { } mixed ? Strategies(mixed) : [])
            yield return table;
    }

    private static Table[] Strategies(MixedPathPlay play) =>
    [
        Table.Of(play.Approximate ? "The mixed play of least regret" : "A mixed equilibrium", play.Strategies)
            .Text("Unit", unit => unit.Key)
            .Number("Award MW", unit => unit.Value.AwardMw, Quantity.Price)
            .Number("Payment", unit => unit.Value.Payment, Quantity.Price)
            .Number("Payoff", unit => unit.Value.Payoff, Quantity.Price)
            .Number("Payoff of its best bid", unit => unit.Value.BestPayoff, Quantity.Price)
            .Prefer("with the largest awards", unit => unit.Value.AwardMw)
            .Explain("These are averages over the draws. A single auction can end otherwise."),
        Table.Of("The bids that are drawn", from unit in play.Strategies from bid in unit.Value.Bids select (Unit: unit.Key, Drawn: bid))
            .Text("Unit", row => row.Unit)
            .Text("Type", row => Words.Name(row.Drawn.Type))
            .Number("Bid", row => row.Drawn.Bid, Quantity.Price)
            .Keys()
            .Number("Probability", row => row.Drawn.Probability, Quantity.Share)
            .Prefer("likeliest", row => row.Drawn.Probability),
    ];

    private static IEnumerable<(string Type, string Solution, PathPlay Play)> States(PathResult path)
    {
        foreach (var (type, state) in new[] { ("obligation", path.Obligations), ("option", path.Options) })
        {
            if (state is null)
                continue;
            yield return (type, "joint (cartel)", state.Joint);
            yield return (type, $"best responses{(state.Settled ? "" : state.Cycled ? ", in a cycle" : ", cut off")}", state.Response);
        }
    }

    private static Table Certificate(string title, PathPlay play) => Table.Of(title, play.Bids)
        .Text("Unit", bid => bid.Key)
        .Text("Type", bid => Words.Name(bid.Value.Type))
        .Number("Bid", bid => bid.Value.Bid, Quantity.Price)
        .Number("Award MW", bid => bid.Value.AwardMw, Quantity.Price)
        .Number("Price", bid => bid.Value.Price, Quantity.Price)
        .Number("Payoff", bid => bid.Value.Payoff, Quantity.Price)
        .Text("Best other bid", bid =>
            bid.Value is { DeviationType: { } type, DeviationBid: { } price } ? $"{Words.Name(type)} at {Numbers.Price(price)}" : null)
        .Number("Its payoff", bid => bid.Value.DeviationPayoff, Quantity.Price)
        .Prefer("with the largest awards", bid => bid.Value.AwardMw);
}
