using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GridNash.Optimisation.Parametric;

/// <summary>room + sign × (change in the offer's bid − change in the worth of its place) ≥ 0. A row has the offer −1.</summary>
internal readonly record struct HalfSpace(double Room, int Sign, int Offer, int Place);

/// <summary>Half-spaces whose places are of one kind: columns, or nodes.</summary>
/// <param name="First">The number of its first one. It ends where the next group begins.</param>
/// <param name="Marginal">The marginal offers whose bids can move.</param>
/// <param name="Effects">For each of those, by place: the change in worth per unit of its bid.</param>
internal sealed record HalfSpaceGroup(int First, List<int> Marginal, List<double[]> Effects);

/// <summary>Gathers those half-spaces of a critical region that bids within reach can leave. It serves one region after another.</summary>
internal sealed class HalfSpaces(BidReach reach)
{
    private readonly List<HalfSpace> kept = [];
    private int places;

    // For the last group, by place: the most worth that it can gain. Then the same for what it can lose.
    private double[] swings = [];

    public BidReach Reach => reach;

    public List<HalfSpaceGroup> Groups { get; } = [];

    public ReadOnlySpan<HalfSpace> All => CollectionsMarshal.AsSpan(kept);

    public void Clear()
    {
        kept.Clear();
        Groups.Clear();
    }

    /// <summary>Begins a <see cref="HalfSpaceGroup"/> with this many places.</summary>
    public void BeginGroup(List<int> marginal, List<double[]> effects, int size)
    {
        Groups.Add(new HalfSpaceGroup(kept.Count, marginal, effects));
        (places, swings) = (size, swings.Length < 2 * size ? new double[2 * size] : swings);
        Array.Clear(swings, 0, 2 * size);
        for (int m = 0; m < marginal.Count; m++)
        {
            double fall = reach.Against(marginal[m], 1), rise = reach.Against(marginal[m], -1);
            DenseVector.AddLarger(swings.AsSpan(0, size), rise, -fall, effects[m]);
            DenseVector.AddLarger(swings.AsSpan(size, size), fall, -rise, effects[m]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double room, int sign, int offer, int place)
    {
        if (room < reach.Against(offer, sign) + swings[(sign >>> 31) * places + place])
            kept.Add(new HalfSpace(room, sign, offer, place));
    }
}
