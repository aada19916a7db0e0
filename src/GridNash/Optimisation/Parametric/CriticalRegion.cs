namespace GridNash.Optimisation.Parametric;

/// <summary>
/// The costs around one solve of a linear programme for which its answer stands. The duals follow the costs of the basic columns
/// linearly, and so does every reduced cost. While each keeps its sign, or stays zero, the set of optima is the same, and so is the
/// one that the tie rule picks.
/// </summary>
internal sealed class CriticalRegion
{
    // A term with less weight is rounding error.
    private const double LeastWeight = 1e-13;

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

    /// <summary>
    /// The half-spaces of the critical region that can be reached when each cost moves by at most its <paramref name="reach"/>.
    /// </summary>
    public List<HalfSpace> HalfSpaces(double[] reach)
    {
        var movers = basis.FindAll(j => j < reach.Length && reach[j] > 0);
        var effects = movers.ConvertAll(j => active.Worth(DualResponse(j)));
        List<HalfSpace> halfSpaces = [];
        for (int j = 0; j < active.Sides.Length; j++)
        {
            double reduced = active.Reduced[j], own = j < reach.Length ? reach[j] : 0, swing = own;
            for (int m = 0; m < movers.Count; m++)
                swing += Math.Abs(effects[m][j]) * reach[movers[m]];
            if (Math.Abs(reduced) - swing > Tolerances.Tie || swing < Tolerances.Tie / 100
                || active.Sides[j] == BoundStatus.Fixed || basis.Contains(j))
                continue;
            List<HalfSpace.CostTerm> terms = new(movers.Count + 1);
            if (own > 0)
                terms.Add(new(j, 1));
            for (int m = 0; m < movers.Count; m++)
            {
                if (Math.Abs(effects[m][j]) > LeastWeight)
                    terms.Add(new(movers[m], -effects[m][j]));
            }

            if (Math.Abs(reduced) > Tolerances.Tie)
            {
                halfSpaces.Add(new HalfSpace(Math.Abs(reduced) - Tolerances.Tie, Math.Sign(reduced), terms));
                continue;
            }

            halfSpaces.Add(new HalfSpace(Tolerances.Tie + reduced, 1, terms));
            halfSpaces.Add(new HalfSpace(Tolerances.Tie - reduced, -1, terms));
        }

        return halfSpaces;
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

/// <summary>A half-space of a critical region: room + sign × Σ weight × (change in the column's cost) ≥ 0.</summary>
internal readonly record struct HalfSpace(double Room, int Sign, List<HalfSpace.CostTerm> Terms)
{
    internal readonly record struct CostTerm(int Column, double Weight);
}
