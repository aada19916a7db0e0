using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Rules.RealTime;

/// <summary>
/// The cheapest redispatch in which, zone by zone, no accepted up bid lies above an accepted down bid, so that one price
/// between them costs nobody money. Of those prices it takes the nearest to the optimal zonal ones.
/// </summary>
internal sealed record NoLossZonalRule : IRealTimeRule
{
    public SubgameInputs DependsOn => SubgameInputs.Zones;

    public Mechanism Mechanism(Auction physical, SubgameContext context) => new NoLossMechanism(physical, context);

    private sealed class NoLossMechanism(Auction physical, SubgameContext context)
        : Mechanism(physical, OptimalZonalRule.Pricing(physical, context.Zones), PaymentRule.AtPrices)
    {
        public override bool IsProgramme => false;

        public override MarketClearer Open(Engine engine) => new NoLossClearer(this, context, engine);
    }

    private sealed class NoLossClearer(Mechanism mechanism, SubgameContext context, Engine engine) : MarketClearer(mechanism, engine)
    {
        private readonly Offer[] offers = mechanism.Offers;
        private readonly int[] zoneOf = context.Zones.ZoneOf;
        private readonly int zones = context.Zones.Count;

        public override Clearing Clear(CostCurve[] bids, bool withPrices = false)
        {
            if (Array.FindIndex(bids, bid => bid.Slope != 0) is >= 0 and int sloped)
            {
                throw new InputException(
                    $"no-loss-zonal compares flat bids, but '{offers[sloped].Trader?.Id}' offers a slope. Use optimal-zonal, "
                    + "or step costs.",
                    $"designs/{context.DesignName}/real_time");
            }

            var free = base.Clear(bids, withPrices: true);
            if (Cheapest(offers, free.Mw, bids, null) is not { } mw)
                return new Clearing(free.Mw, null, PaymentRule.AsBid) { FellBack = true };
            var (floors, ceilings) = AcceptedRange(mw, bids);
            return new Clearing(
                mw, [.. (free.Prices ?? []).Select((price, n) => Math.Min(Math.Max(price, floors[zoneOf[n]]), ceilings[zoneOf[n]]))],
                PaymentRule.AtPrices);
        }

        // Branch and bound. Where the dearest accepted up bid is too dear, either it goes, or all the down bids below it do.
        private double[]? Cheapest(Offer[] allowed, double[] relaxed, CostCurve[] bids, double[]? best)
        {
            if (best is not null && Cost(relaxed, bids) > Cost(best, bids) + Tolerances.SameCost)
                return best;
            var (floors, ceilings) = AcceptedRange(relaxed, bids);
            int zone = Enumerable.Range(0, zones).FirstOrDefault(z => floors[z] > ceilings[z] + Tolerances.SameBid, -1);
            if (zone < 0)
                return best is null || IsBetter(relaxed, best, bids) ? relaxed : best;
            foreach (var kind in (OfferKind[])[OfferKind.Up, OfferKind.Down])
            {
                Offer[] fewer = [.. allowed.Select((offer, j) =>
                    offer.Kind == kind && zoneOf[offer.Node] == zone
                        && (kind == OfferKind.Up) == (bids[j].Price >= floors[zone] - Tolerances.SameBid)
                        ? offer with { Lower = 0, Upper = 0 }
                        : offer)];
                using var solver = new DispatchSolver(Dispatcher.Auction with { Offers = fewer }, Engine.ActiveSet);
                if (solver.TryDispatch(bids) is { } optimum)
                    best = Cheapest(fewer, optimum.Values, bids, best);
            }

            return best;
        }

        // By cost, then by the tie rule, then, as branches can mirror each other, by more output in order of id.
        private bool IsBetter(double[] a, double[] b, CostCurve[] bids)
        {
            double[] differences =
            [
                Cost(a, bids) - Cost(b, bids),
                offers.Select((offer, j) => offer.Source is null && offer.Upper > offer.Lower
                    ? (a[j] * a[j] - b[j] * b[j]) / (offer.Upper - offer.Lower)
                    : 0).Sum(),
                .. Enumerable.Range(0, a.Length).Where(j => offers[j].Trader is not null)
                    .OrderBy(j => offers[j].Trader?.Id, StringComparer.Ordinal).Select(j => b[j] - a[j]),
            ];
            return differences.FirstOrDefault(difference => Math.Abs(difference) > Tolerances.SameCost) < 0;
        }

        private (double[] Floors, double[] Ceilings) AcceptedRange(double[] mw, CostCurve[] bids)
        {
            double[] floors = new double[zones], ceilings = new double[zones];
            Array.Fill(floors, double.NegativeInfinity);
            Array.Fill(ceilings, double.PositiveInfinity);
            for (int j = 0; j < mw.Length; j++)
            {
                int zone = zoneOf[offers[j].Node];
                if (offers[j].Kind == OfferKind.Up && mw[j] > Tolerances.AtBoundMw)
                    floors[zone] = Math.Max(floors[zone], bids[j].Price);
                else if (offers[j].Kind == OfferKind.Down && mw[j] < -Tolerances.AtBoundMw)
                    ceilings[zone] = Math.Min(ceilings[zone], bids[j].Price);
            }

            return (floors, ceilings);
        }

        private static double Cost(double[] mw, CostCurve[] bids) => bids.Select((bid, j) => bid.At(mw[j])).Sum();
    }
}
