namespace GridNash.Optimisation.Parametric;

/// <summary>
/// The costs around one solve of a linear programme for which its answer stands. The duals follow the costs of the basic columns
/// linearly, and so does every reduced cost. While each keeps its sign, or stays zero, the set of optima is the same, and so is the
/// one that the tie rule picks.
/// </summary>
internal sealed class CriticalRegion
{
    private readonly ActiveSet active;
    private readonly IncrementalQr frame;
    private readonly List<int> basis = [];
    private readonly Dictionary<int, double[]> dualResponses = [];

    private CriticalRegion(Programme programme, Solution optimum, Basis? known)
    {
        active = new ActiveSet(programme, optimum, known?.Rows);
        if (known is not null)
        {
            (frame, basis) = (known.Factors, known.Columns);
            return;
        }

        // Columns inside their bounds must keep a zero reduced cost; tied ones at a bound fill the places that are left.
        frame = new IncrementalQr(active.Rows.Count);
        Admit(side => side == BoundStatus.Inside);
        Admit(side => side is BoundStatus.Lower or BoundStatus.Upper);
    }

    /// <summary>The critical region in which the values stand.</summary>
    public static CriticalRegion OfValues(Programme programme, Solution optimum, Basis? basis) => new(programme, optimum, basis);

    /// <summary>
    /// The critical region in which the duals that <see cref="DualSelection"/> chose are still its choice. Null if that cannot be shown.
    /// </summary>
    public static CriticalRegion? OfPrices(Programme programme, Solution optimum, PriceMap map)
    {
        var region = new CriticalRegion(programme, optimum, null);
        return region.FixesPrices(map) ? region : null;
    }

    /// <summary>How the prices change per unit of a column's cost. Null if they do not.</summary>
    public double[]? PriceResponse(int column, PriceMap map) => basis.Contains(column) ? active.Prices(DualResponse(column), map) : null;

    /// <summary>Adds its half-spaces as one group. <paramref name="offers"/> has the number of each column's offer.</summary>
    public void AddHalfSpaces(HalfSpaces halfSpaces, int[] offers)
    {
        var movers = basis.FindAll(j => j < offers.Length && halfSpaces.Reach.Moves(offers[j]));
        var (sides, reduced) = (active.Sides, active.Reduced);
        halfSpaces.BeginGroup(movers.ConvertAll(j => offers[j]), movers.ConvertAll(j => active.Worth(DualResponse(j))), sides.Length);
        for (int j = 0; j < sides.Length; j++)
        {
            if (sides[j] == BoundStatus.Fixed)
                continue;
            int offer = j < offers.Length ? offers[j] : -1;
            if (Math.Abs(reduced[j]) > Tolerances.Tie)
            {
                halfSpaces.Add(Math.Abs(reduced[j]) - Tolerances.Tie, double.IsNegative(reduced[j]) ? -1 : 1, offer, j);
            }
            else if (!basis.Contains(j))
            {
                halfSpaces.Add(Tolerances.Tie + reduced[j], 1, offer, j);
                halfSpaces.Add(Tolerances.Tie - reduced[j], -1, offer, j);
            }
        }
    }

    private double[] DualResponse(int column)
    {
        if (!dualResponses.ContainsKey(column))
            dualResponses[column] = frame.Shortest(DenseVector.Unit(basis.Count, basis.IndexOf(column)));
        return dualResponses[column];
    }

    private void Admit(Predicate<BoundStatus> admitted)
    {
        for (int j = 0; j < active.Sides.Length && !frame.IsFull; j++)
        {
            if (Math.Abs(active.Reduced[j]) <= Tolerances.Tie && admitted(active.Sides[j]) && frame.TryAdd(active.Column(j)))
                basis.Add(j);
        }
    }

    // The basis gives the highest prices for all costs in its critical region if a little more demand everywhere moves each basic column
    // that is at a bound strictly inside. A direction of the duals that changes no price, as between parallel lines, does no harm.
    private bool FixesPrices(PriceMap map)
    {
        for (int i = 0; i < basis.Count; i++)
        {
            if (active.Sides[basis[i]] == BoundStatus.Inside)
                continue;
            var prices = active.Prices(frame.Shortest(DenseVector.Unit(basis.Count, i)), map);
            double inwards = map.Sign * prices.Sum() * (active.Sides[basis[i]] == BoundStatus.Lower ? 1 : -1);
            if (inwards < Tolerances.SamePrice && DenseVector.Norm(prices) > Tolerances.Sensitivity)
                return false;
        }

        return frame.Complement().TrueForAll(direction => DenseVector.Norm(active.Prices(direction, map)) <= Tolerances.Sensitivity);
    }
}
