namespace GridNash.Games.NormalForm;

/// <summary>
/// Best-response dynamics: firms take turns to switch to their best action, until none wants to or a profile comes round again.
/// </summary>
internal static class BestResponse
{
    private const int MostRounds = 30;

    /// <summary>Moves a profile to where the dynamics end, and says whether every firm is content there.</summary>
    /// <param name="profile">The start, which is changed in place.</param>
    /// <param name="reply">A better action for a firm in a profile, or null if it is content.</param>
    /// <param name="visited">Gets the profile at the end of each round.</param>
    public static bool Run(int[] profile, Func<int[], int, int?> reply, List<int[]> visited)
    {
        var seen = new HashSet<int[]>(ProfileComparer.Instance);
        for (int turn = 0, content = 0; content < profile.Length; turn++)
        {
            int firm = turn % profile.Length;
            if (reply(profile, firm) is { } action)
                (profile[firm], content) = (action, 0);
            else
                content++;
            if (firm < profile.Length - 1 || content == profile.Length)
                continue;
            visited.Add([.. profile]);
            if (!seen.Add(visited[^1]) || seen.Count > MostRounds)
                return false;
        }

        return true;
    }

    /// <summary>The first of the best actions, if it beats the present payoff.</summary>
    public static int? Better(double[] payoffs, double present)
    {
        double best = payoffs.Max();
        return Money.Gain(present, best) > 0 ? Array.FindIndex(payoffs, payoff => Money.Gain(payoff, best) == 0) : null;
    }
}

/// <summary>Compares profiles by their actions.</summary>
internal sealed class ProfileComparer : IEqualityComparer<int[]>
{
    public static ProfileComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    // The same in every process, so that it can seed a random choice.
    public int GetHashCode(int[] profile)
    {
        int hash = 17;
        foreach (int action in profile)
            hash = unchecked(hash * 1_000_003 + action);
        return hash;
    }
}
