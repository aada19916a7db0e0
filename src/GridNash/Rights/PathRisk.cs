using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;

namespace GridNash.Rights;

/// <summary>Assesses paths: the risk that each turns round, what its rights are worth, and each player's stake in it.</summary>
internal sealed class PathRisk
{
    private const int MostLinesByDefault = 500, PathsOfLargeGrid = 20;

    private readonly MarketModel model;
    private readonly RightsMarket rights;
    private readonly double[] prices;
    private readonly int[] lines;
    private readonly LoadCase[] cases;
    private readonly Trader[] players;

    public PathRisk(MarketModel model, RightsMarket rights, WorkBudget budget)
    {
        var loads = new LoadCases(model);
        (this.model, this.rights, prices) = (model, rights, loads.Prices);
        lines = rights.Paths is { } paths ? [.. paths.Select(Grid.Line)] : DefaultLines(loads.Flows);
        cases = lines.Length == 0 ? [] : loads.Vary(rights.LoadDeviation, lines, budget);
        var named = rights.Players?.ToHashSet();
        players = Array.FindAll(model.Traders, trader =>
            named?.Contains(trader.Id) ?? Array.Exists(cases, dispatch => dispatch.Generation[trader.Index] > 0));
        Unmet = loads.Unmet;
    }

    public IReadOnlyList<string> Paths => Array.ConvertAll(lines, line => model.Market.Network.Lines[line].Id);

    /// <inheritdoc cref="LoadCases.Unmet"/>
    public IReadOnlyList<string> Unmet { get; }

    private DcGrid Grid => model.Grid;

    /// <summary>One of <see cref="Paths"/>, before any bidding.</summary>
    public PathResult Assess(int path)
    {
        int line = lines[path], direction = cases[0].Flows[path] < -Tolerances.AtBoundMw ? -1 : 1;
        var (source, sink) = direction > 0 ? (Grid.From[line], Grid.To[line]) : (Grid.To[line], Grid.From[line]);
        var flows = Array.ConvertAll(cases, dispatch => direction * dispatch.Flows[path]);
        var factors = Array.ConvertAll(Grid.Ptdf(line), factor => direction * factor);
        var (forward, reverse) = FlowPotential.Of(flows, rights.RiseProbability);
        double flow = flows[0] > Tolerances.AtBoundMw ? flows[0] : 0, transfer = factors[source] - factors[sink];
        double spread = Math.Abs(prices[sink] - prices[source]) > Tolerances.Tie ? prices[sink] - prices[source] : 0;

        // chance = (flow + forward) / (flow + forward + |reverse|)
        double? chance = flow > 0 ? (flow + forward) / (flow + forward - reverse) : null;
        return new PathResult
        {
            Source = model.Market.Network.Nodes[source].Id,
            Sink = model.Market.Network.Nodes[sink].Id,
            FlowMw = flow,
            Spread = spread,
            ForwardMw = forward,
            ReverseMw = reverse,
            KeepChance = chance,
            ObligationCap = (2 * chance - 1) * spread ?? 0,
            OptionCap = chance * spread ?? 0,
            TransferFactor = transfer,
            OfferedMw =
                rights.PathMw.GetValueOrDefault(
                    model.Market.Network.Lines[line].Id, transfer > FlowPotential.Negligible ? flow / transfer : 0),
            Players = Stakes(Grid.IslandOf[source], flows, factors),
        };
    }

    private int[] DefaultLines(double[] flows)
    {
        var all = Enumerable.Range(0, Grid.LineCount);
        if (Grid.LineCount <= MostLinesByDefault)
            return [.. all];
        var richest = all.OrderByDescending(l => Math.Round(flows[l] * (prices[Grid.To[l]] - prices[Grid.From[l]]), 4))
            .ThenBy(l => model.Market.Network.Lines[l].Id, StringComparer.Ordinal);
        return [.. richest.Take(PathsOfLargeGrid).Union(rights.PathMw.Keys.Select(Grid.Line))];
    }

    // share = (common factor + PTDF at the unit) × output, where the common factor makes the island's shares sum to the flow
    private Dictionary<string, PathPlayer> Stakes(int island, double[] flows, double[] factors)
    {
        var inIsland = Array.ConvertAll(model.Traders, trader => Grid.IslandOf[trader.Node] == island ? 1.0 : 0);
        var byTrader = Array.ConvertAll(model.Traders, trader => factors[trader.Node]);
        double[] common = [.. cases.Select((dispatch, c) => DenseVector.Dot(dispatch.Generation, inIsland) is > 0 and double total
            ? (flows[c] - DenseVector.Dot(dispatch.Generation, byTrader)) / total
            : 0)];
        var shares = new double[cases.Length];
        Dictionary<string, PathPlayer> stakes = [];
        foreach (var player in players.Where(player => inIsland[player.Index] > 0))
        {
            for (int c = 0; c < cases.Length; c++)
                shares[c] = (common[c] + factors[player.Node]) * cases[c].Generation[player.Index];
            var (forward, reverse) = FlowPotential.Of(shares, rights.RiseProbability);
            stakes[player.Id] = new PathPlayer(Math.Abs(shares[0]) < FlowPotential.Negligible ? 0 : shares[0], forward, reverse);
        }

        return stakes;
    }
}
