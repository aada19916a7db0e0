using GridNash.Rights;

namespace GridNash.Tests.Rights;

/// <summary>A path's game by its definition: every player is enumerated, and every profile is sorted and cleared afresh.</summary>
internal sealed class PlainPathGame(PathPlayer[] players, double offered, PathAction[] actions)
{
    public IEnumerable<int[]> Profiles() => players.Aggregate(
        (IEnumerable<int[]>)[[]], (heads, _) => heads.SelectMany(head => actions.Select((_, action) => (int[])[.. head, action])));

    public double Regret(int[] profile)
    {
        var payoffs = Payoffs(profile);
        double gain = profile
            .SelectMany((_, i) => actions.Select((_, a) => Payoffs([.. profile[..i], a, .. profile[(i + 1)..]])[i] - payoffs[i]))
            .Max();
        return gain > 1e-6 ? gain : 0;
    }

    public double[] Payoffs(int[] profile)
    {
        bool floors = players.Sum(player => player.MinMw) <= offered;
        double[] awards = [.. players.Select(player => floors ? player.MinMw : 0)];
        double lowestServed = 0;
        foreach (var tied in Enumerable.Range(0, players.Length).GroupBy(i => actions[profile[i]].Bid).OrderByDescending(tied => tied.Key))
        {
            double left = offered - awards.Sum(), wanted = tied.Sum(i => players[i].MaxMw - awards[i]);
            if (left < 1e-9 || wanted == 0)
                continue;
            foreach (int i in tied)
                awards[i] += (players[i].MaxMw - awards[i]) * Math.Min(1, left / wanted);
            lowestServed = tied.Key;
        }

        bool scarce = players.Sum(player => player.MaxMw) > offered;
        return [.. players.Select((player, i) =>
            player.Payoff(actions[profile[i]].Value, Math.Max(actions[profile[i]].Bottom, scarce ? lowestServed : 0), awards[i]))];
    }
}
