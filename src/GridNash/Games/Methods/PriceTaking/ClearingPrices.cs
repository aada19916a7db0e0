using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>
/// All the prices at which a market's offers clear as they did. The highest at a node is what it costs to replace a little output there,
/// and the lowest what a little more saves. For one thread.
/// </summary>
internal sealed class ClearingPrices : IDisposable
{
    // Only an artificial bound stops the duals if they have gone this far, and one rests on such a bound with this reduced cost.
    private const double Far = Programme.Unlimited / 1000, Pushing = 1e-7;

    // The cosine from which two directions are one.
    private const double Parallel = 1 - 1e-14;

    private readonly ClearedMarket market;
    private readonly List<DualExtreme> ends = [];
    private readonly List<LoadedLimit> limits;
    private readonly int firstExchange;
    private readonly IncrementalQr pinned;

    // The columns are the limits' duals.
    private readonly Programme duals;
    private readonly Optimiser optimiser;

    /// <summary>The market may be held to further balances, <paramref name="exchanges"/>, in which links do not count.</summary>
    public ClearingPrices(ClearedMarket market, IEnumerable<InjectionLimit> exchanges)
    {
        (this.market, limits) = (market, market.Binding());
        firstExchange = limits.Count;
        limits.AddRange(Independent(market, exchanges).Select(balance => new LoadedLimit(balance, balance.Lower)));
        duals = new Programme(
            [.. limits.Select(limit => limit.AtUpper ? -Programme.Unlimited : 0)],
            [.. limits.Select(limit => limit.AtLower ? Programme.Unlimited : 0)]);
        pinned = new IncrementalQr(limits.Count);
        List<(double[] Worth, PriceRange Content)> offers =
        [
            .. market.Positions.GroupBy(position => position.Trader.Node, position => position.Content()).Select(node =>
                (AtNode(node.Key), new PriceRange(node.Max(range => range.Least), node.Min(range => range.Most)))),
            .. market.Passive().Select(passive => (Worth(passive.Offer), passive.Content)),
        ];
        foreach (var (worth, content) in offers.Where(offer => offer.Content.IsPoint))
        {
            if (pinned.TryAdd([.. worth]))
                duals.Rows.Add(new ProgrammeRow(worth, content.Least, content.Least));
        }

        duals.Rows.AddRange(offers.Where(offer => DenseVector.Norm(Unpinned(offer.Worth)) > Tolerances.Sensitivity).Select(offer =>
            new ProgrammeRow(offer.Worth, offer.Content.Least - Tolerances.SamePrice, offer.Content.Most + Tolerances.SamePrice)));
        optimiser = new Optimiser(duals, Engine.ActiveSet);
    }

    public double Highest(int node) => Extreme(node, 1);

    public double Lowest(int node) => Extreme(node, -1);

    public void Dispose() => optimiser.Dispose();

    // The zones' balances add up to the islands'. A redundant one would let duals drift to their bounds, and cancel there with rounding.
    private static List<InjectionLimit> Independent(ClearedMarket market, IEnumerable<InjectionLimit> exchanges)
    {
        Offer[] links = Array.FindAll(market.Auction.Offers, offer => offer.Kind == OfferKind.Link);
        var span = new IncrementalQr(market.Prices.Length + links.Length);
        foreach (var balance in market.Auction.Limits.Balances)
            span.TryAdd([.. balance.PerNode, .. links.Select(link => link.Effect(balance.PerNode))]);
        return [.. exchanges.Where(balance => span.TryAdd([.. balance.PerNode, .. new double[links.Length]]))];
    }

    private double Extreme(int node, int sign)
    {
        var worth = AtNode(node);
        var direction = Unpinned(worth);
        double length = DenseVector.Norm(direction);

        // Others can replace a MW here but for an error that is too small to count as an overload.
        if (length <= Tolerances.ReportedMw)
            return market.Prices[node];

        // Most nodes' prices move together, and then the same duals take them all to their end.
        DenseVector.Scale(direction, sign / length);
        var end = ends.Find(known => DenseVector.Dot(known.Direction, direction) > Parallel) ?? Push(direction);
        return end.Endless ? sign * double.PositiveInfinity
            : end.Duals is { } at ? DenseVector.Dot(worth, at) - sign * length * end.Overshoot
            : market.Prices[node];
    }

    private DualExtreme Push(double[] direction)
    {
        Array.ConvertAll(direction, value => -value).CopyTo(duals.Cost, 0);

        // The market's own prices are feasible, so a solver that finds none has only rounding between it and them.
        var end = new DualExtreme(direction, null, 0, Endless: false);
        if (optimiser.Solve() is { } optimum)
        {
            var explained = duals.Worth(optimum.Duals);
            end = new DualExtreme(
                direction,
                optimum.Values,
                Tolerances.SamePrice * optimum.Duals.Skip(pinned.Rank).Sum(Math.Abs),
                DenseVector.Dot(direction, optimum.Values) > Far && Enumerable.Range(0, duals.Columns)
                    .Any(r => Math.Abs(optimum.Values[r]) > Programme.Unlimited / 2 && Math.Abs(duals.Cost[r] - explained[r]) > Pushing));
        }

        ends.Add(end);
        return end;
    }

    // The part of a worth that the offers which are partly accepted leave open.
    private double[] Unpinned(double[] worth)
    {
        if (pinned.IsFull)
            return [];
        double[] rest = [.. worth];
        pinned.Split(rest);
        return rest;
    }

    private double[] AtNode(int node) => [.. limits.Select(limit => limit.Limit.PerNode[node])];

    private double[] Worth(Offer offer) =>
        [.. limits.Select((limit, r) => r >= firstExchange && offer.Kind == OfferKind.Link ? 0 : offer.Effect(limit.Limit.PerNode))];

    // How far the duals go in a direction. The overshoot is the part of that which is owed to widening the rows against rounding.
    private sealed record DualExtreme(double[] Direction, double[]? Duals, double Overshoot, bool Endless);
}
