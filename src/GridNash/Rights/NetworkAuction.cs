using GridNash.Markets;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Rights;

/// <summary>
/// Maximises Σ bid × award under the <see cref="FeasibilityTest"/>, with the tie and price rules of the energy market.
/// A right costs Σ its flow per MW × shadow price.
/// </summary>
internal sealed class NetworkAuction
{
    private const int RowsPerRound = 50;

    private readonly IReadOnlyList<RightBid> bids;
    private readonly FeasibilityTest test;
    private readonly WorkBudget budget;
    private readonly Programme programme;
    private readonly PriceMap prices;
    private readonly List<Flowgate> gates = [];
    private readonly HashSet<Flowgate> known = [];

    public NetworkAuction(IReadOnlyList<RightBid> bids, FeasibilityTest test, PriceRule rule, WorkBudget budget)
    {
        (this.bids, this.test, this.budget) = (bids, test, budget);
        programme = new Programme(new double[bids.Count], [.. bids.Select(bid => bid.MaxMw)]) { AddMissingRows = AddReachedGates };
        for (int k = 0; k < bids.Count; k++)
            programme.Cost[k] = -bids[k].Price;
        prices = new PriceMap(bids.Count, [], rule == PriceRule.Highest ? 1 : -1);
    }

    public AuctionResult Clear(Engine engine)
    {
        using var optimiser = new Optimiser(programme, engine);
        var optimum = optimiser.Solve() ?? throw new SolverException("The auction refused to award nothing, which is always feasible.");
        var priced = DualSelection.Apply(programme, TieRule.Apply(programme, optimum, new int[bids.Count]), prices);
        var worth = programme.Worth(priced.Duals);
        Award[] awards = [.. bids.Select((bid, k) => new Award(Math.Clamp(priced.Values[k], 0, bid.MaxMw), bid.Counted(-worth[k])))];
        return new AuctionResult
        {
            Revenue = awards.Sum(award => award.AwardMw * award.Price),
            BidValue = awards.Zip(bids, (award, bid) => award.AwardMw * bid.Price).Sum(),
            Bids = Keyed.By(bids.Select(bid => bid.Id), awards),
            Binding = ShadowPrices(priced, worth)
                .Select((price, row) => KeyValuePair.Create(test.Name(gates[row]), price))
                .Where(limit => limit.Value > 10 * Tolerances.Tie)
                .OrderBy(limit => limit.Key, StringComparer.Ordinal)
                .ToDictionary(),
        };
    }

    // Lines in parallel or in series may split a price in many ways. Of those, take the least sum, as evenly as possible.
    private double[] ShadowPrices(Solution priced, double[] worth)
    {
        // With every award inside its bounds and bid at its price, the optimal duals are just those that give these prices.
        var pinned = new Programme(Array.ConvertAll(priced.Values, mw => mw - 1), Array.ConvertAll(priced.Values, mw => mw + 1));
        worth.CopyTo(pinned.Cost, 0);
        pinned.Rows.AddRange(programme.Rows);
        var shadows = new PriceMap(gates.Count, [.. gates.Select((_, row) => Negated(DenseVector.Unit(gates.Count, row)))], -1);
        return Negated(DualSelection.Apply(pinned, priced, shadows).Duals);
    }

    private void AddReachedGates(double[] awards)
    {
        budget.Check();
        budget.Report($"Testing simultaneous feasibility, with {gates.Count} limits in the auction", 0, 0);
        foreach (var gate in test.Reached(awards, known).Take(RowsPerRound))
        {
            known.Add(gate);
            gates.Add(gate);
            programme.Rows.Add(test.Row(gate));
            prices.ByRow.Add(Negated(programme.Rows[^1].Coefficients));
        }
    }

    // The programme minimises, so its duals are shadow prices with the sign turned.
    private static double[] Negated(double[] values) => Array.ConvertAll(values, value => -value);
}
