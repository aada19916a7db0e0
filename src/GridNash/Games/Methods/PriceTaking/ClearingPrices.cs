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
    // A reduced cost above this, on a dual at its artificial bound, means that only that bound stops the price.
    private const double Pushing = 1e-7;

    private readonly ClearedMarket market;
    private readonly List<BindingLimit> limits;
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
        limits.AddRange(exchanges.Select(balance => new BindingLimit(balance, balance.Lower)));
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

        duals.Rows.AddRange(offers.Where(offer => !IsPinned(offer.Worth)).Select(offer =>
            new ProgrammeRow(offer.Worth, offer.Content.Least - Tolerances.SamePrice, offer.Content.Most + Tolerances.SamePrice)));
        optimiser = new Optimiser(duals, Engine.ActiveSet);
    }

    public double Highest(int node) => Extreme(node, 1);

    public double Lowest(int node) => Extreme(node, -1);

    public void Dispose() => optimiser.Dispose();

    private double Extreme(int node, int sign)
    {
        var worth = AtNode(node);
        if (IsPinned(worth))
            return market.Prices[node];
        Array.ConvertAll(worth, value => -sign * value).CopyTo(duals.Cost, 0);

        // The market's own prices are feasible, so a solver that finds none has only rounding between it and them.
        if (optimiser.Solve() is not { } optimum)
            return market.Prices[node];
        var explained = duals.Worth(optimum.Duals);
        return Enumerable.Range(0, duals.Columns)
            .Any(r => Math.Abs(optimum.Values[r]) > Programme.Unlimited / 2 && Math.Abs(duals.Cost[r] - explained[r]) > Pushing)
            ? sign * double.PositiveInfinity
            : DenseVector.Dot(worth, optimum.Values);
    }

    private bool IsPinned(double[] worth)
    {
        if (pinned.IsFull)
            return true;
        double[] rest = [.. worth];
        pinned.Split(rest);
        return DenseVector.Norm(rest) <= Tolerances.Sensitivity;
    }

    private double[] AtNode(int node) => [.. limits.Select(limit => limit.Limit.PerNode[node])];

    private double[] Worth(Offer offer) =>
        [.. limits.Select((limit, r) => r >= firstExchange && offer.Kind == OfferKind.Link ? 0 : offer.Effect(limit.Limit.PerNode))];
}
