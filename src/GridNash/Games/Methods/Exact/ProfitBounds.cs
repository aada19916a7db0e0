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
        foreach (var (j, firm, bids) in stage.StrategicOffers)
        {
            var offer = stage.Draws[0].Offers[j];
            var (keenest, dearest) = Ends(offer, bids);

            // Where volume is least, each draw has bounds of its own.
            double mw = stage.Draws.Select(draw => draw.Offers[j].Lower + draw.Offers[j].Upper).MaxBy(Math.Abs);
            least[firm] += (keenest - offer.Cost.Price) * mw;
            most[firm] += (dearest - offer.Cost.Price) * mw;
        }

        double margin = Enumerable.Range(0, stage.Draws.Length).Sum(draw => stage.Probabilities[draw] * Margin(stage, draw));
        return new ProfitBounds(least, Array.ConvertAll(most, own => Math.Min(own, margin) + Money.Tolerance(margin)));
    }

    // The accepted offers cost V(bids) at the bids, and at least V(the same bids, but the firm at cost) with the firm's margins taken off.
    // So its profit ≤ V(dearest bids) − V(keenest bids).
    private static double Margin(Stage stage, int draw)
    {
        var auction = stage.Draws[draw].Dispatch;
        CostCurve[] keen = auction.Costs(), dear = auction.Costs();
        foreach (var (j, _, bids) in stage.StrategicOffers)
        {
            var (keenest, dearest) = Ends(auction.Offers[j], bids);
            (keen[j], dear[j]) = (new(keenest), new(dearest));
        }

        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        return Value(dear) - Value(keen);

        double Value(CostCurve[] bids)
        {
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
            (low, high) = (Math.Min(low, bid.Price), Math.Max(high, bid.Price));
        return offer.Kind == OfferKind.Down ? (high, low) : (low, high);
    }
}
