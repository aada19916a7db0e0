using System.Globalization;
using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Auctions;

/// <summary>Says why an auction cannot clear, by finding the least that would have to give.</summary>
internal static class ShortfallDiagnosis
{
    // From this size on, the nodes that fall short are one choice of many, since sharing the shortfall among them all takes minutes.
    private const int ManyNodes = 2000;

    public static CannotClearException Explain(Auction auction)
    {
        var nodes = auction.System.Market.Network.Nodes;
        var least = auction.NetInjections([.. auction.Offers.Select(offer => offer.Source is null ? offer.Lower : 0)]);
        List<Offer> offers = [.. auction.Offers.Select(offer => offer with { Cost = default, Trader = null })];
        for (int n = 0; n < nodes.Count; n++)
        {
            // Demand gives way first, then output that cannot be turned down, and only then anything at any node.
            double demand = Math.Max(0, auction.Demand[n]);
            AddSlack(n, Math.Max(demand, -least[n]), 1);
            AddSlack(n, -Math.Max(0, least[n] + demand), -2);
            AddSlack(n, Programme.Unlimited, 1000);
            AddSlack(n, -Programme.Unlimited, -1000);
        }

        var relaxed = auction with { Offers = [.. offers], Start = null };
        string title = $"{char.ToUpperInvariant(auction.Title[0])}{auction.Title[1..]}";
        bool large = nodes.Count >= ManyNodes && auction.Limits is LineLimits { HasOutages: false };
        if ((large ? BusAngleDispatch.Solve(relaxed) : Dispatch(relaxed)) is not var (values, binding))
            return new CannotClearException(
                $"{title} cannot clear: no injections at all respect its limits. Check them, and any phase shifts.", 0, 0);
        var gaps = new double[nodes.Count];
        for (int j = auction.Offers.Length; j < offers.Count; j++)
            gaps[offers[j].Node] += values[j];

        double missing = gaps.Sum(gap => Math.Max(0, gap)), surplus = gaps.Sum(gap => Math.Max(0, -gap));
        string?[] parts = [Describe(1, missing, "short"), Describe(-1, surplus, "too much")];
        string remedy = missing >= surplus
            ? "Add capacity, raise the limits, or set price_cap to shed demand."
            : "Lower the minimum output or the wind, raise the limits, or set minimum_output: ignore.";
        string what = string.Join(", and ", parts.OfType<string>()), behind = binding.Count > 0 ? $", behind {Spelling.Some(binding)}" : "";
        return new CannotClearException($"{title} cannot clear: {what}{behind}. {remedy}", missing, surplus);

        void AddSlack(int node, double mw, double price)
        {
            if (mw != 0)
                offers.Add(new Offer(OfferKind.Shed, node, Math.Min(0, mw), Math.Max(0, mw), new CostCurve(price)));
        }

        string? Describe(int sign, double total, string fault)
        {
            List<int> where = [.. Enumerable.Range(0, gaps.Length).Where(n => sign * gaps[n] > Tolerances.SameMw)
                .OrderByDescending(n => Math.Round(sign * gaps[n], 6)).ThenBy(n => nodes[n].Id, StringComparer.Ordinal)];
            return where.Count switch
            {
                0 => null,
                1 => $"{Mw(total)} {fault} at node {nodes[where[0]].Id}",
                _ => $"{Mw(total)} {fault} at nodes {Spelling.Some(where.ConvertAll(n => $"{nodes[n].Id} ({Mw(sign * gaps[n])})"))}",
            };
        }
    }

    private static (double[] Mw, List<string> Binding)? Dispatch(Auction auction)
    {
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        return solver.TryDispatch(auction.Costs()) is { } solution
            ? (solution.Values, solver.Bottlenecks(solution).ConvertAll(bottleneck => bottleneck.Name))
            : null;
    }

    private static string Mw(double mw) => $"{mw.ToString(mw < 0.01 ? "G2" : "0.###", CultureInfo.InvariantCulture)} MW";
}
