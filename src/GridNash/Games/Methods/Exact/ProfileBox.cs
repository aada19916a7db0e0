using GridNash.Games.NormalForm;

namespace GridNash.Games.Methods.Exact;

/// <summary>The profiles that some actions of each firm make, and a way to give them all one label.</summary>
internal sealed class ProfileBox(ProfileSpace space, int[] labels)
{
    private const int Any = -1;

    private readonly bool[][] allowed = Array.ConvertAll(space.Actions, actions => new bool[actions.Length]);
    private readonly int[] fixedAt = Array.ConvertAll(space.Actions, _ => Any);

    // By firm that has a choice, and by allowed action: what it adds to a profile's number.
    private readonly int[][] steps = Array.ConvertAll(space.Actions, _ => new int[space.Actions.Max(actions => actions.Length)]);
    private readonly int[] counts = new int[space.Actions.Length];
    private int run, label;

    /// <summary>Holds a firm at one place in its list until it is freed.</summary>
    public void Fix(int firm, int action) => fixedAt[firm] = action;

    public void Free(int firm) => fixedAt[firm] = Any;

    /// <summary>By place in its list: the actions of a firm that is not held.</summary>
    public bool[] Allowed(int firm) => allowed[firm];

    public void AllowAll()
    {
        foreach (var actions in allowed)
            actions.AsSpan().Fill(true);
    }

    public void Fill(int region)
    {
        // The first firms change fastest, so while they may do anything, their profiles are one run.
        (run, label) = (1, region);
        int start = 0, choosing = 0;
        for (int firm = 0; firm < allowed.Length; firm++)
        {
            var (own, count, stride) = (steps[choosing], 0, space.Strides[firm]);
            for (int action = 0; action < allowed[firm].Length; action++)
            {
                if (fixedAt[firm] == Any ? allowed[firm][action] : fixedAt[firm] == action)
                    own[count++] = action * stride;
            }

            if (count == 0)
                return;
            if (count == allowed[firm].Length && run == stride)
                run *= count;
            else if (count == 1)
                start += own[0];
            else
                counts[choosing++] = count;
        }

        Fill(choosing - 1, start);
    }

    private void Fill(int level, int start)
    {
        if (level < 0)
        {
            labels.AsSpan(start, run).Fill(label);
            return;
        }

        foreach (int step in steps[level].AsSpan(0, counts[level]))
        {
            if (level == 0 && run == 1)
                labels[start + step] = label;
            else
                Fill(level - 1, start + step);
        }
    }
}
