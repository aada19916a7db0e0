using GridNash.Grids;
using GridNash.Markets.Auctions;

namespace GridNash.Markets.Rules;

/// <summary>The contracts in force under a design, by index. Firms are numbered in order of id, as in the game.</summary>
internal sealed class ContractBook
{
    private readonly List<Exposure> exposures = [];
    private readonly List<HeldOption> options = [];
    private readonly double[] strikes;

    public ContractBook(MarketModel model)
    {
        var (grid, firms) = (model.Grid, model.Market.Firms.OrderBy(firm => firm.Id, StringComparer.Ordinal).ToList());
        strikes = new double[firms.Count];
        double[]? truthful = null;
        foreach (var contract in model.Design.Contracts ?? model.Market.Contracts)
        {
            int firm = firms.FindIndex(known => known.Id == contract.Firm);
            switch (contract)
            {
                case { From: { } from, To: { } to, Mw: { } mw, Option: true }:
                    options.Add(new HeldOption(firm, grid.Node(from), grid.Node(to), mw));
                    break;
                case { From: { } from, To: { } to, Mw: { } mw }:
                    exposures.AddRange(new Exposure(firm, grid.Node(to), mw), new Exposure(firm, grid.Node(from), -mw));
                    break;
                case { Node: { } node, Mw: { } mw, Strike: { } strike }:
                    Sell(firm, grid.Node(node), mw, strike);
                    break;
                case { Share: { } share, Strike: { } strike }:
                    truthful ??= TruthfulOutput(model);
                    foreach (var unit in model.Traders.Where(trader => firms[firm].Units.Contains(trader.Id)))
                        Sell(firm, unit.Node, share * truthful[unit.Index], strike);
                    break;
                default:
                    throw new InvalidOperationException("A contract was not validated.");
            }
        }
    }

    public bool IsEmpty => exposures.Count + options.Count == 0;

    /// <summary>Whether payoffs move in proportion to prices. An option's does not.</summary>
    public bool IsLinear => options.Count == 0;

    /// <summary>Adds the part of each firm's payoff that is proportional to the prices, and so holds for their changes too.</summary>
    public void AddProportional(Span<double> payoffs, double[] prices)
    {
        foreach (var (firm, node, mw) in exposures)
            payoffs[firm] += mw * prices[node];
    }

    /// <summary>Adds the rest: what is sold at the strikes, and the options.</summary>
    public void AddRest(Span<double> payoffs, double[] prices)
    {
        for (int firm = 0; firm < strikes.Length; firm++)
            payoffs[firm] += strikes[firm];
        foreach (var (firm, from, to, mw) in options)
            payoffs[firm] += mw * Math.Max(0, prices[to] - prices[from]);
    }

    /// <summary>By firm: what its contracts pay, expected over the scenarios.</summary>
    public double[] Expected(Network network, IEnumerable<ScenarioSettlement> scenarios)
    {
        var expected = new double[strikes.Length];
        foreach (var scenario in IsEmpty ? [] : scenarios)
        {
            double[] prices = [.. network.Nodes.Select(node => scenario.Prices[node.Id])], payoffs = new double[strikes.Length];
            AddProportional(payoffs, prices);
            AddRest(payoffs, prices);
            for (int firm = 0; firm < payoffs.Length; firm++)
                expected[firm] += scenario.Probability * payoffs[firm];
        }

        return expected;
    }

    // Without the design's outages, so that a contract is the same under every design.
    private static double[] TruthfulOutput(MarketModel model)
    {
        var nodal = BaseCase.Of(model, model.System.Lines([]), new Dictionary<string, double>());
        return new Schedule(nodal.Auction, nodal.Mw).Output;
    }

    private void Sell(int firm, int node, double mw, double strike)
    {
        strikes[firm] += strike * mw;
        exposures.Add(new Exposure(firm, node, -mw));
    }

    // The firm receives the price at the node on these MW.
    private sealed record Exposure(int Firm, int Node, double Mw);

    private sealed record HeldOption(int Firm, int From, int To, double Mw);
}
