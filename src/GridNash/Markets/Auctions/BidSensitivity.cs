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

    /// <summary>The half-spaces that can be reached when each offer's bid moves by at most its <paramref name="reach"/>.</summary>
    public List<HalfSpace> HalfSpaces(double[] reach)
    {
        var halfSpaces = region.HalfSpaces(list.ByColumn(reach));
        if (list.Resting.Length == 0)
            return halfSpaces;
        foreach (var terms in halfSpaces.Select(halfSpace => halfSpace.Terms).Distinct())
        {
            for (int i = 0; i < terms.Count; i++)
                terms[i] = terms[i] with { Column = list.Listed[terms[i].Column] };
        }

        AddResting(halfSpaces, reach);
        return halfSpaces;
    }

    // A resting offer stays where it is while its bid stays clear of the price at its node.
    private void AddResting(List<HalfSpace> halfSpaces, double[] reach)
    {
        int[] marginal = Array.FindAll(list.Listed, j => j < reach.Length && reach[j] > 0 && PriceResponse(j) is not null);
        var effects = Array.ConvertAll(marginal, j => PriceResponse(j) ?? []);
        var swing = new double[prices.Length];
        for (int m = 0; m < marginal.Length; m++)
        {
            for (int n = 0; n < swing.Length; n++)
                swing[n] += Math.Abs(effects[m][n]) * reach[marginal[m]];
        }

        foreach (var offer in list.Resting)
        {
            double own = offer.Offer < reach.Length ? reach[offer.Offer] : 0, room = offer.Room(bids, prices) - Tolerances.Tie;
            if (room > own + swing[offer.Node])
                continue;
            List<HalfSpace.CostTerm> terms = own > 0 ? [new(offer.Offer, 1)] : [];
            for (int m = 0; m < marginal.Length; m++)
                terms.Add(new(marginal[m], -effects[m][offer.Node]));
            halfSpaces.Add(new HalfSpace(room, offer.Sign, terms));
        }
    }
}
