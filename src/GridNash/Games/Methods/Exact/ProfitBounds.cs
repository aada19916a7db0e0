using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>What each firm can earn in a subgame, in any profile at all.</summary>
/// <param name="Least">By firm.</param>
/// <param name="Most">By firm.</param>
internal sealed record ProfitBounds(double[] Least, double[] Most)
{
    /// <summary>Two clearings for each draw give bounds where every offer is flat and paid its bid. Elsewhere there are none.</summary>
    public static ProfitBounds? Of(Stage stage)
    {
        if (!stage.HasRegions || Array.Exists(stage.Draws, draw => draw.PaysPrices))
            return null;
        double[] least = new double[stage.Game.Firms], most = new double[stage.Game.Firms];
        var ends = new (double Keenest, double Dearest)[stage.StrategicOffers.Count];
        for (int i = 0; i < ends.Length; i++)
        {
            var (j, firm, bids) = stage.StrategicOffers[i];
            var offer = stage.Draws[0].Offers[j];
            var (keenest, dearest) = ends[i] = Ends(offer, bids);

            // Where volume is least, each draw has bounds of its own.
            double mw = 0;
            foreach (var draw in stage.Draws)
                mw = double.MaxMagnitude(mw, draw.Offers[j].Lower + draw.Offers[j].Upper);
            least[firm] += (keenest - offer.Cost.Price) * mw;
            most[firm] += (dearest - offer.Cost.Price) * mw;
        }

        double margin = Enumerable.Range(0, stage.Draws.Length).Sum(draw => stage.Probabilities[draw] * Margin(stage, draw, ends));
        return new ProfitBounds(least, Array.ConvertAll(most, own => Math.Min(own, margin) + Money.Tolerance(margin)));
    }

    // The accepted offers cost V(bids) at the bids, and at least V(the same bids, but the firm at cost) with the firm's margins taken off.
    // So its profit ≤ V(dearest bids) − V(keenest bids).
    private static double Margin(Stage stage, int draw, (double Keenest, double Dearest)[] ends)
    {
        var bids = stage.Draws[draw].Dispatch.Costs();
        using var solver = new DispatchSolver(stage.Draws[draw].Dispatch, Engine.ActiveSet);
        return Value(dearest: true) - Value(dearest: false);

        double Value(bool dearest)
        {
            for (int i = 0; i < ends.Length; i++)
                bids[stage.StrategicOffers[i].Offer] = new(dearest ? ends[i].Dearest : ends[i].Keenest);
            var (mw, sum) = (solver.Optimise(bids).Values, 0.0);
            for (int j = 0; j < mw.Length; j++)
                sum += bids[j].Price * mw[j];
            return sum;
        }
    }

    // Its true cost counts as one of its bids.
    private static (double Keenest, double Dearest) Ends(Offer offer, CostCurve[] bids)
    {
        double low = offer.Cost.Price, high = low;
        foreach (var bid in bids)
            (low, high) = (double.MinNative(low, bid.Price), double.MaxNative(high, bid.Price));
        return offer.Kind == OfferKind.Down ? (high, low) : (low, high);
    }
}
