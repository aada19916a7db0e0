using GridNash.Markets;
using GridNash.Markets.Model;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>Reads the offer curves of a trader's small producers.</summary>
internal static class OfferCurves
{
    /// <summary>What is asked for this output. The minimum output counts at cost.</summary>
    public static double Asked(Trader trader, IReadOnlyList<OfferSegment> curve, double mw) => trader.Cost(trader.Min)
        + curve.Where(piece => piece.FromMw < mw)
            .Sum(piece => (Math.Min(mw, piece.ToMw) - piece.FromMw) * (piece.FromPrice + piece.At(Math.Min(mw, piece.ToMw))) / 2);

    /// <summary>A unit's settlement, with the curve as its day-ahead offer.</summary>
    public static UnitSettlement Describe(UnitSettlement unit, Trader trader, IReadOnlyList<OfferSegment> curve, double soldMw)
    {
        if (curve is not [var first, ..])
            return unit;
        var (asked, cost) = soldMw > Tolerances.AtBoundMw
            ? (Asked(trader, curve, soldMw) - trader.Overhead, trader.Cost(soldMw) - trader.Overhead)
            : (first.FromPrice, trader.Steps[0].Curve.Marginal(trader.Min));
        return unit.Asking(first.FromPrice, (first.ToPrice - first.FromPrice) / (first.ToMw - first.FromMw), asked, cost);
    }
}
