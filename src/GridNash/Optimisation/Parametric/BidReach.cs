namespace GridNash.Optimisation.Parametric;

/// <summary>How far each offer's bid can fall, and how far it can rise. Any other number stands for a bid that stays where it is.</summary>
internal sealed class BidReach(int offers)
{
    // Falls and rises take turns, so that a sign picks one without a branch.
    private readonly double[] reach = new double[2 * offers];

    public void Set(int offer, double fall, double rise) => (reach[2 * offer], reach[2 * offer + 1]) = (fall, rise);

    public bool Moves(int offer) => Against(offer, 1) + Against(offer, -1) > 0;

    /// <summary>The most by which sign × bid can fall.</summary>
    public double Against(int offer, int sign) => 2 * offer + (sign >>> 31) is var i && (uint)i < (uint)reach.Length ? reach[i] : 0;
}
