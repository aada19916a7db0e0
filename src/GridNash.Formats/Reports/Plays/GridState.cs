using GridNash.Formats.Documents;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Formats.Reports.Plays;

/// <summary>A play's prices, flows and regulation by node and branch, as expected values over its scenarios and shocks.</summary>
internal sealed class GridState
{
    public GridState(Market market, Settlement play)
    {
        var net = market.Network.Nodes.ToDictionary(node => node.Id, _ => 0.0);
        foreach (var unit in market.Units)
            net[unit.Node] += play.Units.GetValueOrDefault(unit.Id) is { } sold ? sold.UpMw - sold.DownMw : 0;
        foreach (var buyer in market.Consumers)
            net[buyer.Node] += play.Consumers.GetValueOrDefault(buyer.Id) is { } bought ? bought.DayAheadMw - bought.FinalMw : 0;

        Nodes =
        [
            .. market.Network.Nodes.Select(node => new NodeState(
                node, DayAhead(play, s => s.Prices, node.Id), RealTime(play, shock => shock.Prices, node.Id), net[node.Id])),
        ];
        Branches =
        [
            .. market.Network.Lines.Select(line => Branch(play, line.Id, line.From, line.To, line.Limit, line.ReverseLimit ?? line.Limit)),
            .. market.Network.Links.Select(link =>
                Branch(play, link.Id, link.From, link.To, link.MaxMw, -link.MinMw) with { IsLink = true }),
        ];
    }

    public IReadOnlyList<NodeState> Nodes { get; }

    public IReadOnlyList<BranchState> Branches { get; }

    public static double DayAhead(Settlement play, Func<ScenarioSettlement, IReadOnlyDictionary<string, double>> values, string id) =>
        play.Scenarios.Values.Sum(scenario => scenario.Probability * values(scenario).GetValueOrDefault(id));

    // Null if there is no real-time market, or if some shock has no such values.
    private static double? RealTime(Settlement play, Func<ShockSettlement, IReadOnlyDictionary<string, double>?> values, string id)
    {
        double? sum = 0;
        foreach (var scenario in play.Scenarios.Values)
        {
            if (scenario.Shocks.Count == 0)
                return null;
            foreach (var shock in scenario.Shocks.Values)
                sum += scenario.Probability * shock.Probability * values(shock)?.GetValueOrDefault(id);
        }

        return sum;
    }

    private static BranchState Branch(Settlement play, string id, string from, string to, double? limit, double? reverseLimit)
    {
        double flow = DayAhead(play, scenario => scenario.Flows, id);
        double? ahead = flow >= 0 ? limit : reverseLimit;
        return new(
            id, from, to, flow, RealTime(play, shock => shock.Flows, id), ahead is double.PositiveInfinity ? null : ahead,
            DayAhead(play, scenario => scenario.Overloads, id));
    }
}

/// <summary>A node in one play. Its regulation is up less down, over its units and consumers.</summary>
internal sealed record NodeState(Node Node, double Price, double? RealTimePrice, double RegulationMw);

/// <summary>A line or link in one play. Its limit is the one in the direction of the day-ahead flow.</summary>
internal sealed record BranchState(
    string Id, string From, string To, double FlowMw, double? FinalFlowMw, double? LimitMw, double OverloadMw)
{
    public bool IsLink { get; init; }

    public double? Loading => LimitMw > 0 ? Math.Abs(FlowMw) / LimitMw : null;

    public bool Overloaded => OverloadMw > Numbers.Negligible;

    public bool Full => Loading > 1 - Numbers.Negligible;
}
