using GridNash.Games.NormalForm;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.Exact;

/// <summary>
/// Labels the profiles that lie within a region's half-spaces. Once the few firms with a marginal offer have chosen, the prices are known,
/// and each half-space speaks of one other firm at most. So the walk tries the marginal firms' actions, and what each choice leaves is a
/// box: any action of each other firm that keeps its offers on their side of the prices.
/// </summary>
internal sealed class RegionLabeller
{
    private readonly ProfileSpace space;
    private readonly BidTable table;
    private readonly ProfileBox box;
    private readonly int[] seed;
    private readonly List<int> marginalFirms = [];

    // The rest is by half-space. First, by firm and action: what a marginal firm adds to the slack.
    private readonly double[][][] terms;

    // By depth of the walk: the slack from the firms that have chosen, and the most that all others can add.
    private readonly double[][] slacks, most;

    // What its offer can take from the slack, where that belongs to another firm.
    private double[] atRisk = [], weights = [];
    private HalfSpace[] cuts = [];
    private int count, label;

    public RegionLabeller(BidTable table, ProfileSpace space, int[] labels)
    {
        (this.table, this.space, seed, box) = (table, space, table.Places, new ProfileBox(space, labels));
        terms = Array.ConvertAll(space.Actions, actions => new double[actions.Length][]);
        (slacks, most) = (new double[space.Actions.Length + 1][], new double[space.Actions.Length + 1][]);
        Reserve(16);
    }

    /// <summary>Labels the region that was found at the profile where the table of bids stands.</summary>
    public void Label(HalfSpaces halfSpaces, int region)
    {
        (label, count) = (region, halfSpaces.All.Length);
        if (count > cuts.Length)
            Reserve(2 * count);
        halfSpaces.All.CopyTo(cuts);
        marginalFirms.Clear();
        var groups = halfSpaces.Groups;
        for (int g = 0; g < groups.Count; g++)
            AddMarginalTerms(groups[g], g + 1 < groups.Count ? groups[g + 1].First : count);
        AddOwnTerms();
        for (int depth = marginalFirms.Count - 1; depth >= 0; depth--)
            DenseVector.AddLargest(most[depth].AsSpan(0, count), most[depth + 1], terms[marginalFirms[depth]]);
        Walk(0);
    }

    private void AddMarginalTerms(HalfSpaceGroup group, int end)
    {
        var all = cuts.AsSpan(group.First..end);
        for (int m = 0; m < group.Marginal.Count; m++)
        {
            var (offer, effects, touches) = (group.Marginal[m], group.Effects[m], false);
            for (int c = 0; c < all.Length; c++)
            {
                weights[c] = -all[c].Sign * effects[all[c].Place];
                touches |= Math.Abs(weights[c]) > Tolerances.ZeroFactor;
            }

            if (!touches)
                continue;
            var (firm, bids) = (table.FirmOf(offer), table.Prices(offer));
            if (!marginalFirms.Contains(firm))
            {
                marginalFirms.Add(firm);
                foreach (var term in terms[firm])
                    Array.Clear(term, 0, count);
            }

            for (int action = 0; action < bids.Length; action++)
                DenseVector.AddScaled(terms[firm][action].AsSpan(group.First..end), bids[action] - bids[seed[firm]], weights);
        }
    }

    private void AddOwnTerms()
    {
        double[] room = slacks[0], gain = most[marginalFirms.Count];
        for (int c = 0; c < count; c++)
        {
            var (_, sign, offer, _) = cuts[c];
            (room[c], gain[c], atRisk[c]) = (cuts[c].Room, 0, 0);
            if (!table.Reach.Moves(offer))
                continue;
            int firm = table.FirmOf(offer);
            if (!marginalFirms.Contains(firm))
            {
                (gain[c], atRisk[c]) = (table.Reach.Against(offer, -sign), table.Reach.Against(offer, sign));
                continue;
            }

            var bids = table.Prices(offer);
            for (int action = 0; action < bids.Length; action++)
                terms[firm][action][c] += sign * (bids[action] - bids[seed[firm]]);
        }
    }

    private void Walk(int depth)
    {
        if (depth == marginalFirms.Count)
        {
            LabelBox(slacks[depth]);
            return;
        }

        int firm = marginalFirms[depth];
        for (int action = 0; action < space.Actions[firm].Length; action++)
        {
            if (!DenseVector.TrySum(slacks[depth + 1].AsSpan(0, count), slacks[depth], terms[firm][action], most[depth + 1]))
                continue;
            box.Fix(firm, action);
            Walk(depth + 1);
        }

        box.Free(firm);
    }

    private void LabelBox(double[] slack)
    {
        box.AllowAll();
        for (int c = 0; c < count; c++)
        {
            if (slack[c] >= atRisk[c] || atRisk[c] + most[marginalFirms.Count][c] == 0)
                continue;
            var (_, sign, offer, _) = cuts[c];
            var (firm, bids) = (table.FirmOf(offer), table.Prices(offer));
            var allowed = box.Allowed(firm);
            for (int action = 0; action < bids.Length; action++)
                allowed[action] &= slack[c] + sign * (bids[action] - bids[seed[firm]]) >= 0;
        }

        box.Fill(label);
    }

    private void Reserve(int size)
    {
        (cuts, atRisk, weights) = (new HalfSpace[size], new double[size], new double[size]);
        foreach (var rows in terms.Append(slacks).Append(most))
        {
            for (int i = 0; i < rows.Length; i++)
                rows[i] = new double[size];
        }
    }
}
