namespace GridNash.Games.NormalForm;

/// <summary>
/// Best-response dynamics: players take turns to switch to their best action, until none wants to or a profile comes round again.
/// </summary>
internal static class BestResponse
{
    private const int MostRounds = 30;

    /// <summary>Moves a profile to where the dynamics end, and says whether every player is content there.</summary>
    /// <param name="profile">The start, which is changed in place.</param>
    /// <param name="reply">A better action for a player in a profile, or null if it is content.</param>
    /// <param name="visited">Gets the profile at the end of each round.</param>
    public static bool Run(int[] profile, Func<int[], int, int?> reply, List<int[]> visited)
    {
        var seen = new HashSet<int[]>(ProfileComparer.Instance);
        for (int turn = 0, content = 0; content < profile.Length; turn++)
        {
            int player = turn % profile.Length;
            if (reply(profile, player) is { } action)
                (profile[player], content) = (action, 0);
            else
                content++;
            if (player < profile.Length - 1 || content == profile.Length)
                continue;
            visited.Add([.. profile]);
            if (!seen.Add(visited[^1]) || seen.Count > MostRounds)
                return false;
        }

        return true;
    }

    /// <summary>The first of the best actions, if it beats the present payoff by more than the tolerance.</summary>
    public static int? Better(double[] payoffs, double present, double? tolerance = null)
    {
        double best = payoffs.Max(), enough = best - (tolerance ?? Money.Tolerance(best));
        return present < enough ? Array.FindIndex(payoffs, payoff => payoff >= enough) : null;
    }
}
