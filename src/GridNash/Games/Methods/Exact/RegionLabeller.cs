using System.Numerics;
using System.Runtime.CompilerServices;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// Labels the profiles that lie within a region's half-spaces. A half-space's slack is a sum of one term per firm, so its range over any
/// box of
/// profiles is known at once. The walk fixes one firm after another, from the slowest-changing down, and drops the boxes that lie outside
/// and the half-spaces that no longer cut. What is left are blocks of neighbouring profiles, tested several at a time.
/// </summary>
internal sealed class RegionLabeller
{
    /// <summary>How far past the last profile the labels must reach, for the last vector of the last block.</summary>
    public const int Overhang = 16;

    // Below this a block is not worth a vector loop, and the walk above it costs more than it saves.
    private const int LeastBlock = 48;

    private readonly ProfileSpace space;
    private readonly StrategicOffer?[] strategicOffers;
    private readonly int[] labels, offsets;
    private readonly int blockFirms, block;
    private readonly bool vectors;
    private readonly List<SeparableHalfSpace> cuts = [];

    // By depth of the walk: the half-spaces that still cut the current box, and their slack from the firms fixed so far.
    private readonly SeparableHalfSpace[][] cutting;
    private readonly double[][] slacks;
    private int label, seed;

    public RegionLabeller(Stage stage, ProfileSpace space, int[] labels, bool vectors)
    {
        (this.space, this.labels, this.vectors) = (space, labels, vectors && space.Size >= 1024);
        int firms = space.Actions.Length;
        strategicOffers = new StrategicOffer?[stage.StrategicOffers.Count == 0 ? 0 : stage.StrategicOffers[^1].Offer + 1];
        foreach (var strategic in stage.StrategicOffers)
            strategicOffers[strategic.Offer] = strategic;
        offsets = new int[firms + 1];
        for (int f = 0; f < firms; f++)
            offsets[f + 1] = offsets[f] + space.Actions[f].Length;
        for (block = 1; blockFirms < firms && block < LeastBlock; blockFirms++)
            block *= space.Actions[blockFirms].Length;
        (cutting, slacks) = (new SeparableHalfSpace[firms + 1][], new double[firms + 1][]);
    }

    /// <summary>Labels the region that was found at a profile. All earlier profiles have their labels already.</summary>
    public void Label(List<HalfSpace> halfSpaces, int[] profile, int index, int region)
    {
        (label, seed) = (region, index);
        int top = space.Actions.Length, count = 0;
        while (cuts.Count <= halfSpaces.Count)
            cuts.Add(new SeparableHalfSpace(offsets[^1], top + 1, block));
        for (int depth = 0; depth <= top && !(cutting[top]?.Length >= cuts.Count); depth++)
            (cutting[depth], slacks[depth]) = (new SeparableHalfSpace[2 * cuts.Count], new double[2 * cuts.Count]);
        foreach (var halfSpace in halfSpaces)
        {
            var cut = cuts[count];
            Measure(cut, halfSpace, profile);
            if (halfSpace.Room + cut.Least[top] < 0)
                (cutting[top][count], slacks[top][count++]) = (cut, halfSpace.Room);
        }

        Walk(top, 0, space.Size, count);
    }

    // The box is the run of profiles from start, in which the firms below depth are still free.
    private void Walk(int depth, int start, int size, int count)
    {
        if (count == 0)
        {
            labels.AsSpan(start, size).Fill(label);
            return;
        }

        if (depth == blockFirms)
        {
            LabelBlock(start, cutting[depth].AsSpan(0, count), slacks[depth]);
            return;
        }

        int firm = depth - 1, stride = space.Strides[firm];
        SeparableHalfSpace[] from = cutting[depth], to = cutting[firm];
        double[] before = slacks[depth], after = slacks[firm];
        for (int term = offsets[firm]; term < offsets[depth]; term++, start += stride)
        {
            int kept = start + stride > seed ? 0 : -1;
            for (int c = 0; c < count && kept >= 0; c++)
            {
                var cut = from[c];
                double slack = before[c] + cut.Terms[term];
                if (slack + cut.Most[firm] < 0)
                    kept = -1;
                else if (slack + cut.Least[firm] < 0)
                    (to[kept], after[kept++]) = (cut, slack);
            }

            if (kept >= 0)
                Walk(firm, start, stride, kept);
        }
    }

    private void LabelBlock(int start, ReadOnlySpan<SeparableHalfSpace> halfSpaces, double[] slack)
    {
        foreach (var cut in halfSpaces)
        {
            if (!cut.HasBlock)
                Spread(cut);
        }

        if (vectors)
        {
            LabelVectors(start, halfSpaces, slack);
            return;
        }

        for (int i = 0; i < block; i++)
        {
            bool inside = true;
            for (int c = 0; c < halfSpaces.Length && inside; c++)
                inside = halfSpaces[c].Block[i] >= -slack[c];
            if (inside)
                labels[start + i] = label;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LabelVectors(int start, ReadOnlySpan<SeparableHalfSpace> halfSpaces, double[] slack)
    {
        // Lanes past the block hold −∞, so they are never inside.
        for (int i = 0; i < block; i += Vector<int>.Count)
        {
            Vector<long> low = Vector<long>.AllBitsSet, high = low;
            for (int c = 0; c < halfSpaces.Length; c++)
            {
                var needed = new Vector<double>(-slack[c]);
                ref double first = ref halfSpaces[c].Block[i];
                low &= Vector.GreaterThanOrEqual(Vector.LoadUnsafe(ref first), needed);
                high &= Vector.GreaterThanOrEqual(Vector.LoadUnsafe(ref first, (nuint)Vector<double>.Count), needed);
            }

            ref int target = ref labels[start + i];
            Vector.ConditionalSelect(Vector.Narrow(low, high), new Vector<int>(label), Vector.LoadUnsafe(ref target))
                .StoreUnsafe(ref target);
        }
    }

    // Turns a half-space in terms of the offers' prices into one term for each firm and action.
    private void Measure(SeparableHalfSpace cut, HalfSpace halfSpace, int[] profile)
    {
        Array.Clear(cut.Terms);
        cut.HasBlock = false;
        foreach (var (column, weight) in halfSpace.Terms)
        {
            if (strategicOffers[column] is not var (_, firm, bids))
                continue;
            var actions = space.Actions[firm];
            for (int m = 0; m < actions.Length; m++)
                cut.Terms[offsets[firm] + m] += halfSpace.Sign * weight * (bids[actions[m]].Price - bids[profile[firm]].Price);
        }

        for (int f = 0; f < space.Actions.Length; f++)
        {
            double least = 0, most = 0;
            for (int term = offsets[f]; term < offsets[f + 1]; term++)
                (least, most) = (double.MinNative(least, cut.Terms[term]), double.MaxNative(most, cut.Terms[term]));
            (cut.Least[f + 1], cut.Most[f + 1]) = (cut.Least[f] + least, cut.Most[f] + most);
        }
    }

    private void Spread(SeparableHalfSpace cut)
    {
        var sums = cut.Block;
        (sums[0], cut.HasBlock) = (0, true);
        for (int f = 0; f < blockFirms; f++)
        {
            int stride = space.Strides[f];
            for (int m = space.Actions[f].Length - 1; m >= 0; m--)
            {
                double term = cut.Terms[offsets[f] + m];
                for (int i = 0; i < stride; i++)
                    sums[m * stride + i] = sums[i] + term;
            }
        }
    }

    private sealed class SeparableHalfSpace
    {
        public SeparableHalfSpace(int terms, int depths, int block)
        {
            (Terms, Least, Most, Block) = (new double[terms], new double[depths], new double[depths], new double[block + Overhang]);
            Block.AsSpan(block).Fill(double.NegativeInfinity);
        }

        /// <summary>By firm and action.</summary>
        public double[] Terms { get; }

        /// <summary>By depth: the least that the firms below it can add.</summary>
        public double[] Least { get; }

        public double[] Most { get; }

        /// <summary>By profile of a block: what its firms add.</summary>
        public double[] Block { get; }

        public bool HasBlock { get; set; }
    }
}
