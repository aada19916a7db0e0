namespace GridNash.Solvers;

/// <summary>
/// The costs around one solve of a linear programme for which its answer stands. The duals follow the costs of the basic columns
/// linearly, and so does every reduced cost. While each keeps its sign, or stays zero, the set of optima is the same, and so is the
/// one that the tie rule picks.
/// </summary>
internal sealed class Cone
{
    private readonly Contact contact;
    private readonly Frame frame;
    private readonly List<int> basis = [];
    private readonly double[]?[] responses;

    private Cone(Programme programme, Solution optimum)
    {
        contact = new Contact(programme, optimum);
        frame = new Frame(contact.Rows.Count);
        responses = new double[]?[programme.Columns];

        // Columns inside their bounds must keep a zero reduced cost; tied ones at a bound fill the places that are left.
        Admit(side => side == Side.Inside);
        Admit(side => side is Side.Lower or Side.Upper);
    }

    /// <summary>The cone in which the values stand.</summary>
    public static Cone OfValues(Programme programme, Solution optimum) => new(programme, optimum);

    /// <summary>The cone in which the duals that <see cref="DualRule"/> chose are still its choice. Null if that cannot be shown.</summary>
    public static Cone? OfPrices(Programme programme, Solution optimum, PriceMap map)
    {
        var cone = new Cone(programme, optimum);
        return cone.FixesPrices(map) ? cone : null;
    }

    /// <summary>How the worth of every column changes per unit of one column's cost. Null if it does not.</summary>
    public double[]? Response(int column)
    {
        int place = basis.IndexOf(column);
        return place < 0 ? null : responses[column] ??= contact.Worth(frame.Shortest(Dense.Unit(basis.Count, place)));
    }

    /// <summary>The walls of the cone that can be reached when each cost moves by at most its <paramref name="reach"/>.</summary>
    public List<Wall> Walls(double[] reach)
    {
        var movers = basis.FindAll(j => j < reach.Length && reach[j] > 0);
        var effects = movers.ConvertAll(j => Response(j) ?? []);
        List<Wall> walls = [];
        for (int j = 0; j < contact.Sides.Length; j++)
        {
            double reduced = contact.Reduced[j], own = j < reach.Length ? reach[j] : 0, swing = own;
            for (int m = 0; m < movers.Count; m++)
                swing += Math.Abs(effects[m][j]) * reach[movers[m]];
            if (Math.Abs(reduced) - swing > TieRule.Tolerance || swing < TieRule.Tolerance / 100
                || contact.Sides[j] == Side.Fixed || basis.Contains(j))
                continue;
            List<Wall.Term> terms = own > 0 ? [new(j, 1)] : [];
            for (int m = 0; m < movers.Count; m++)
            {
                if (Math.Abs(effects[m][j]) > 1e-13)
                    terms.Add(new(movers[m], -effects[m][j]));
            }

            if (Math.Abs(reduced) > TieRule.Tolerance)
            {
                walls.Add(new Wall(Math.Abs(reduced) - TieRule.Tolerance, Math.Sign(reduced), terms));
                continue;
            }

            walls.Add(new Wall(TieRule.Tolerance + reduced, 1, terms));
            walls.Add(new Wall(TieRule.Tolerance - reduced, -1, terms));
        }

        return walls;
    }

    private void Admit(Predicate<Side> admitted)
    {
        for (int j = 0; j < contact.Sides.Length && !frame.IsFull; j++)
        {
            if (Math.Abs(contact.Reduced[j]) <= TieRule.Tolerance && admitted(contact.Sides[j]) && frame.TryAdd(contact.Column(j)))
                basis.Add(j);
        }
    }

    // The basis gives the highest prices for all costs in its cone if a little more demand everywhere moves each basic column
    // that is at a bound strictly inside. A direction of the duals that changes no price, as between parallel lines, does no harm.
    private bool FixesPrices(PriceMap map)
    {
        for (int i = 0; i < basis.Count; i++)
        {
            if (contact.Sides[basis[i]] == Side.Inside)
                continue;
            var prices = contact.Prices(frame.Shortest(Dense.Unit(basis.Count, i)), map);
            double inwards = map.Sign * prices.Sum() * (contact.Sides[basis[i]] == Side.Lower ? 1 : -1);
            if (inwards < 1e-7 && Dense.Norm(prices) > 1e-9)
                return false;
        }

        return frame.IsFull || Completed().TrueForAll(direction => Dense.Norm(contact.Prices(direction, map)) <= 1e-9);
    }

    private List<double[]> Completed()
    {
        var copy = new Frame(contact.Rows.Count);
        foreach (int j in basis)
            copy.TryAdd(contact.Column(j));
        return copy.Complete();
    }
}

/// <summary>A wall of a cone: room + sign × Σ weight × (change in the column's cost) ≥ 0.</summary>
internal sealed record Wall(double Room, int Sign, List<Wall.Term> Terms)
{
    internal sealed record Term(int Column, double Weight);
}
