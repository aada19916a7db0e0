using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using static System.FormattableString;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>
/// Where price taking is an assumption and not a consequence of being small: wherever a range of prices clears the same offers,
/// the smallest producer can pick the end that suits it.
/// </summary>
internal static class SliverGains
{
    // Per MWh: half the last digit that a note prints.
    private const double Noticeable = 5e-4;

    private const int Named = 3;

    /// <summary>The largest gain at each node that has any, largest first. Nobody may ask more than the cap.</summary>
    public static List<SliverGain> Of(MarketModel model, ClearedMarket? zonal, ClearedMarket final, double? priceCap, WorkBudget budget)
    {
        // The zones' exchanges stay fixed in counter-trading too (Holmberg and Lazarczyk 2015, Assumption 1).
        using var last = new ClearingPrices(final, zonal?.Auction.Limits.Balances ?? (InjectionLimit[])[]);
        using var first = zonal is null ? null : new ClearingPrices(zonal, []);
        double cap = priceCap ?? double.PositiveInfinity;
        return [.. final.Positions.GroupBy(position => position.Trader.Node)
            .Select(node => Options(node.Key, [.. node]).MaxBy(gain => gain.PerMw))
            .OfType<SliverGain>()
            .Where(gain => gain.PerMw > Noticeable)
            .OrderByDescending(gain => Math.Round(gain.PerMw, 6))
            .ThenBy(gain => gain.Trader.Id, StringComparer.Ordinal)];

        IEnumerable<SliverGain> Options(int node, TraderPosition[] here)
        {
            budget.Check();
            double nodal = final.Prices[node], dayAhead = zonal?.Prices[node] ?? nodal;
            if (Who(position => position.AfterMw - ContinuumMarket.Committed(position.Trader)) is { } running)
                yield return Asking(running, last.Highest(node), Math.Max(nodal, dayAhead));
            if (Who(position => position.BeforeMw - position.AfterMw) is { } buyer)
                yield return new SliverGain(buyer, nodal - last.Lowest(node), last.Lowest(node), BuysBack: true);
            if (first is null)
                yield break;
            if (Who(position => position.Trader.Max - Math.Max(position.BeforeMw, position.AfterMw)) is { } idle)
                yield return new SliverGain(idle, first.Lowest(node) - last.Lowest(node), last.Lowest(node), BuysBack: true);

            // With one offer for both stages, whoever raises the zonal price buys back at that offer, or is the first case.
            if (model.Design.NewOffers && Who(position => position.BeforeMw - ContinuumMarket.Committed(position.Trader)) is { } seller)
                yield return Asking(seller, first.Highest(node), dayAhead);

            Trader? Who(Func<TraderPosition, double> mw) =>
                here.Where(position => mw(position) > Tolerances.ReportedMw).Select(position => position.Trader)
                    .MinBy(trader => trader.Id, StringComparer.Ordinal);
        }

        SliverGain Asking(Trader trader, double highest, double received) =>
            new(trader, Math.Min(cap, highest) - received, Math.Min(cap, highest), BuysBack: false);
    }

    /// <summary>Null if there are no gains.</summary>
    public static string? Note(MarketModel model, List<SliverGain> gains)
    {
        return gains.Count == 0 ? null
            : $"The producers take prices as given, but at {gains.Count} node(s) even a sliver of capacity could move one. "
                + (gains.Count > Named ? $"The {Named} largest gains: " : "")
                + string.Join(" ", gains.Take(Named).Select(Sentence));

        string Sentence(SliverGain gain) =>
            $"A sliver of '{gain.Trader.Id}' at node {model.Market.Network.Nodes[gain.Trader.Node].Id} gains "
            + (double.IsInfinity(gain.PerMw), gain.BuysBack) switch
            {
                (true, true) => "without limit by bidding less to buy back, since nobody can take its place.",
                (true, false) => "without limit by asking more, since nobody can take its place and there is no price_cap.",
                (false, true) => Invariant($"up to {gain.PerMw:0.###} per MW by bidding {Shown(gain.Offer)} to buy back."),
                (false, false) => Invariant($"up to {gain.PerMw:0.###} per MW by asking {Shown(gain.Offer)}."),
            };

        static string Shown(double price) => Invariant($"{Math.Round(price, 3) + 0:0.###}");
    }
}

/// <summary>What a very small producer of a trader gains as its offer nears <paramref name="Offer"/>. It may be infinite.</summary>
internal sealed record SliverGain(Trader Trader, double PerMw, double Offer, bool BuysBack);
