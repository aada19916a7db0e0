using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;
using static System.FormattableString;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>
/// The definition of a price-taking equilibrium in one market: at the prices, every MW is accepted as its offer says, no MW could earn
/// more, and the network's limits explain the prices. If that holds in each market, with the later ones in the opportunity costs,
/// it holds for the whole game. Curves are straight in pieces, so their ends decide and nothing is sampled.
/// </summary>
internal static class PriceTakingCheck
{
    /// <summary>One clause for each fault, and at most one for each trader. Empty if the market is in equilibrium.</summary>
    /// <param name="market">What is claimed.</param>
    /// <param name="budget">The time for it.</param>
    /// <param name="admitted">A gain per MW that the claim owns up to.</param>
    public static List<string> Faults(ClearedMarket market, WorkBudget budget, double admitted = 0)
    {
        List<string> faults =
            [.. market.Positions.Select(position => Fault(position, market.Prices[position.Trader.Node], admitted).Clause)
                .OfType<string>()];
        foreach (var (offer, content) in market.Passive())
        {
            double worth = offer.Effect(market.Prices);
            if (Exceeds(content.Least, worth) || Exceeds(worth, content.Most))
            {
                string name = offer.Name ?? $"{offer.Kind.ToString().ToLowerInvariant()} at node {NodeId(market, offer.Node)}";
                faults.Add(Invariant($"the use of '{name}' does not fit its worth of {worth:0.###} per MW"));
            }
        }

        budget.Check();
        var binding = market.Binding();
        faults.AddRange(binding.Where(limit => limit.ExcessMw > Tolerances.BetweenSolvers(market.Injections.Sum(Math.Abs)))
            .Select(limit => Invariant($"'{limit.Limit.Name}' is exceeded by {limit.ExcessMw:0.###} MW")));
        if (Arbitrage(market.Prices, binding) > Tolerances.BetweenSolvers(market.Prices.Sum(Math.Abs)))
            faults.Add("the prices differ between nodes in a way that no limit explains");
        return faults;
    }

    /// <summary>The most that any MW gains by trading otherwise. Zero if that is within the solvers' accuracy.</summary>
    public static double Regret(ClearedMarket market) => market.Positions
        .Select(position => Fault(position, market.Prices[position.Trader.Node], 0) is (var gain, not null) ? gain : 0)
        .DefaultIfEmpty().Max();

    private static (double Gain, string? Clause) Fault(TraderPosition position, double price, double admitted)
    {
        var trader = position.Trader;
        double[] cuts = [.. position.Offers.Concat(position.OpportunityCosts).SelectMany(piece => new[] { piece.FromMw, piece.ToMw })
            .Concat([position.FloorMw, position.BeforeMw, position.AfterMw, trader.Max])
            .Where(mw => mw >= position.FloorMw && mw <= trader.Max).Order()];
        (double Gain, string? Clause) worst = (admitted + Tolerances.BetweenSolvers(price), null);
        foreach (var (from, to) in cuts.Zip(cuts.Skip(1)).Where(piece => piece.Second - piece.First > Tolerances.ReportedMw))
        {
            double middle = (from + to) / 2;
            if (Covering(position.Offers, middle) is not { } offers || Covering(position.OpportunityCosts, middle) is not { } costs)
                return (double.PositiveInfinity, Invariant($"'{trader.Id}' has no offer from {from:0.###} to {to:0.###} MW"));
            bool held = middle < position.AfterMw, traded = held != middle < position.BeforeMw;
            foreach (double mw in (double[])[from, to])
            {
                double offer = offers.At(mw), cost = costs.At(mw), side = held ? 1 : -1;
                string who = Invariant($"at {mw:0.###} MW, a producer of '{trader.Id}'");
                Consider(
                    side * (cost - price), gain => $"{who} gains {gain:0.###} per MW by {(held ? "not " : "")}selling at {price:0.###}");
                Consider(
                    position.PaidAsBid && traded ? side * (price - offer) : 0,
                    gain => $"{who} gains {gain:0.###} per MW by offering {price:0.###} instead of {offer:0.###}");
                Consider(
                    side * (offer - price),
                    _ => $"{who} offers {offer:0.###}, and yet is {(held ? "accepted" : "rejected")} at a price of {price:0.###}");
            }
        }

        return worst;

        void Consider(double gain, Func<double, FormattableString> clause) =>
            worst = gain > worst.Gain ? (gain, Invariant(clause(gain))) : worst;
    }

    // The most that moving up to 1 MW at each node earns at these prices, without pushing further against a limit that is reached.
    // It is zero just if the prices are duals of those limits.
    private static double Arbitrage(double[] prices, List<LoadedLimit> binding)
    {
        var moves = new Programme([.. prices.Select(_ => -1.0)], [.. prices.Select(_ => 1.0)]);
        prices.CopyTo(moves.Cost, 0);
        moves.Rows.AddRange(binding.Select(limit => new ProgrammeRow(
            limit.Limit.PerNode, limit.AtLower ? 0 : double.NegativeInfinity, limit.AtUpper ? 0 : double.PositiveInfinity)));
        using var optimiser = new Optimiser(moves, Engine.Highs);
        return -DenseVector.Dot(prices, (optimiser.Solve() ?? throw new SolverException("Moving nothing was found infeasible.")).Values);
    }

    private static OfferSegment? Covering(IReadOnlyList<OfferSegment> curve, double mw) =>
        curve.FirstOrDefault(piece => piece.FromMw <= mw && mw <= piece.ToMw);

    private static bool Exceeds(double price, double other) =>
        price - other > Tolerances.BetweenSolvers(Math.Min(Math.Abs(price), Math.Abs(other)));

    private static string NodeId(ClearedMarket market, int node) => market.Auction.System.Market.Network.Nodes[node].Id;
}
