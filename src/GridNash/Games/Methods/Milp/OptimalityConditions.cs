using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>
/// One auction at the bids that the binaries pick, as primal feasibility, dual feasibility and strong duality.
/// Every constant is scaled by <see cref="ActionBinaries.Active"/>, so a copy that is not reached is all zeros. No dual is ever multiplied
/// by
/// a binary, and so none needs a bound.
/// </summary>
internal sealed class OptimalityConditions
{
    private readonly MilpModel programme;
    private readonly string name;
    private readonly LinearExpression active;
    private readonly BoundTightening reach;
    private readonly LinearExpression[] duals, atPrice;

    // The cost at the bids less the dual objective, in parts.
    private readonly List<LinearExpression> gap = [];

    /// <summary>Adds the copy to a programme. <paramref name="bids"/> are by offer.</summary>
    public OptimalityConditions(
        MilpModel programme, string name, Auction auction, BoundTightening reach, BidOption[][] bids, LinearExpression active)
    {
        (this.programme, this.name, this.reach, this.active) = (programme, name, reach, active);
        var offers = auction.Offers;
        (Mw, AtBid, atPrice) =
            (new LinearExpression[offers.Length], new LinearExpression[offers.Length], new LinearExpression[offers.Length]);
        Labels = Array.ConvertAll(offers, offer => Label(auction, offer));
        for (int j = 0; j < offers.Length; j++)
            Accept(j, bids[j]);
        duals = [.. reach.Limits.Select(Respect)];
        for (int j = 0; j < offers.Length; j++)
            Balance(j, offers[j], bids[j]);

        // No allowance for rounding: one near HiGHS's own tolerance makes it call feasible programmes infeasible.
        programme.Require($"{name}.strong_duality", LinearExpression.Sum(gap), Relation.AtMost, 0);
    }

    /// <summary>By offer: how names call it.</summary>
    public string[] Labels { get; }

    /// <summary>By offer: what is accepted.</summary>
    public LinearExpression[] Mw { get; }

    /// <summary>By offer: what is accepted, valued at the bid.</summary>
    public LinearExpression[] AtBid { get; }

    /// <summary>What is accepted of a unit's offer times the price at its node, which complementary slackness makes linear.</summary>
    public LinearExpression AtPrice(int offer) => atPrice[offer];

    public LinearExpression Price(int node) =>
        LinearExpression.Sum(reach.Limits.Select((limit, r) => limit.Limit.PerNode[node] * duals[r]));

    private static string Label(Auction auction, Offer offer) =>
        $"{offer.Kind.ToString().ToLowerInvariant()}."
        + (offer.Trader?.Id ?? offer.Name ?? auction.System.Market.Network.Nodes[offer.Node].Id);

    // The McCormick products of the binaries and the MW: one part for each bid price, of which only the picked one is not zero.
    private void Accept(int j, BidOption[] bids)
    {
        var (least, most, _, _) = reach.Offers[j];
        foreach (var (curve, picked) in bids)
        {
            string level = bids.Length > 1 ? FormattableString.Invariant($".at_{curve.Price:G6}") : "";
            var part = programme.Switched($"{name}.{Labels[j]}{level}", picked, least, most);
            Mw[j] += part;
            AtBid[j] += curve.Price * part + curve.Fixed * picked;
            atPrice[j] += curve.Price * part;
        }
    }

    // lower ≤ Σ coefficient × MW ≤ upper. Returns its dual.
    private LinearExpression Respect(BoundTightening.AttainableLimit limit)
    {
        var (row, label) = (limit.Row, $"{name}.{(limit.Limit.Line < 0 ? "" : "line.")}{limit.Limit.Name}");
        var flow = LinearExpression.Sum(Mw.Select((mw, j) => row.Coefficients[j] * mw));
        if (row.IsEquality)
            return Side(label, Relation.Equal, row.Lower);
        return (limit.Extent.AtLower ? Side($"{label}.min", Relation.AtLeast, row.Lower) : default)
            + (limit.Extent.AtUpper ? Side($"{label}.max", Relation.AtMost, row.Upper) : default);

        LinearExpression Side(string side, Relation relation, double bound)
        {
            programme.Require(side, flow, relation, bound * active);
            var dual = programme.Continuous(
                $"{side}.dual",
                relation == Relation.AtLeast ? 0 : double.NegativeInfinity,
                relation == Relation.AtMost ? 0 : double.PositiveInfinity);
            gap.Add(-bound * dual);
            return dual;
        }
    }

    // bid = Σ coefficient × dual + the dual of the offer's lower bound − that of its upper bound
    private void Balance(int j, Offer offer, BidOption[] bids)
    {
        string label = $"{name}.{Labels[j]}";
        var floor = reach.Offers[j].AtLower ? programme.Continuous($"{label}.min.dual", 0) : default;
        var ceiling = reach.Offers[j].AtUpper ? programme.Continuous($"{label}.max.dual", 0) : default;
        var worth = LinearExpression.Sum(reach.Limits.Select((limit, r) => limit.Row.Coefficients[j] * duals[r]));
        programme.Require(
            $"{label}.stationarity", LinearExpression.Sum(bids.Select(bid => bid.Curve.Price * bid.Picked)), Relation.Equal, worth
                + floor - ceiling);

        // price × MW = bid × MW + upper × its dual − lower × its dual
        atPrice[j] += offer.Upper * ceiling - offer.Lower * floor;
        gap.Add(atPrice[j]);
    }
}

/// <summary>One bid that an offer may make, and 1 if it does.</summary>
internal sealed record BidOption(CostCurve Curve, LinearExpression Picked);
