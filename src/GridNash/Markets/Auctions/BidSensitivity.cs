using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Auctions;

/// <summary>A <see cref="CriticalRegion"/> in terms of an auction's offers, resting ones included. It holds until the next solve.</summary>
internal sealed class BidSensitivity(CriticalRegion region, PriceMap map, Shortlist list, CostCurve[] bids, double[] prices)
{
    private readonly Dictionary<int, double[]?> responses = [];

    /// <summary>By node: how its price changes per unit of an offer's bid. Null if none does.</summary>
    public double[]? PriceResponse(int offer)
    {
        if (list.ColumnOf[offer] < 0)
            return null;
        if (!responses.ContainsKey(offer))
            responses[offer] = region.PriceResponse(list.ColumnOf[offer], map);
        return responses[offer];
    }

    public void AddHalfSpaces(HalfSpaces halfSpaces)
    {
        region.AddHalfSpaces(halfSpaces, list.Listed);
        if (list.Resting.Length == 0)
            return;

        // A resting offer stays where it is while its bid stays clear of the price at its node.
        var marginal = halfSpaces.Groups[^1].Marginal;
        halfSpaces.BeginGroup(marginal, marginal.ConvertAll(j => PriceResponse(j)!), prices.Length);
        foreach (ref readonly var offer in list.Resting.AsSpan())
            halfSpaces.Add(offer.Room(bids, prices) - Tolerances.Tie, offer.Sign, offer.Offer, offer.Node);
    }
}
