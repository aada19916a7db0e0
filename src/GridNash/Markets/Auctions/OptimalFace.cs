using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Markets.Auctions;

/// <summary>Confines an auction to its optima under some bids, so that other bids choose among those alone.</summary>
internal static class OptimalFace
{
    /// <summary>The solver's auction with every offer and limit held where moving it would cost anything at these bids.</summary>
    public static Auction Of(DispatchSolver solver, CostCurve[] bids, Solution optimum)
    {
        var (auction, prices, start) = (solver.Auction, solver.NodePrices(optimum), solver.AsStart(optimum));
        var injections = auction.NetInjections(optimum.Values);
        int balances = auction.Limits.Balances.Length;
        int[] held = [.. start.Numbers.Where((_, i) => Math.Abs(start.Duals[balances + i]) > Tolerances.SamePrice)];
        return auction with
        {
            Offers = [.. auction.Offers.Select((offer, j) =>
                bids[j].Slope != 0 || Math.Abs(bids[j].Price - offer.Effect(prices)) > Tolerances.SamePrice
                ? offer with { Lower = optimum.Values[j], Upper = optimum.Values[j] }
                : offer)],
            Limits = new HeldLimits(auction.Limits, held, Array.ConvertAll(held, number => AtItsFlow(auction.Limits[number]))),
            Start = null,
        };

        InjectionLimit AtItsFlow(InjectionLimit limit)
        {
            double flow = DenseVector.Dot(injections, limit.PerNode);
            return limit with { Lower = flow, Upper = flow };
        }
    }

    private sealed class HeldLimits(NetworkLimits all, int[] held, InjectionLimit[] equalities)
        : NetworkLimits([.. all.Balances, .. equalities])
    {
        public override IEnumerable<int> All => all.All.Except(held);

        public override InjectionLimit this[int number] => all[number];

        public override List<ReachedLimit> Reached(double[] injections) =>
            all.Reached(injections).FindAll(limit => !held.Contains(limit.Number));
    }
}
