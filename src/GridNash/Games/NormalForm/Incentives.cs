namespace GridNash.Games.NormalForm;

/// <summary>That a player who is told to take an action does not gain by another. Actions are places among the survivors.</summary>
internal readonly record struct Incentive(int Player, int Told, int Other);

/// <summary>The constraints on a correlated equilibrium, over the profiles that survive strict dominance.</summary>
internal sealed class Incentives
{
    // By player, then surviving profile.
    private readonly double[][] low, high;

    // By player: the surviving profiles in which it takes its first action.
    private readonly int[][] others;

    public Incentives(PayoffTable low, PayoffTable high, WorkBudget budget)
    {
        int[] players = [.. Enumerable.Range(0, low.Players)], all = low.Indices(low.Space.Actions);
        double[] margins = Array.ConvertAll(players, player => 2 * Money.Tolerance(Largest(low, all, player)));
        int[][] alive = Dominance.Survivors(low, high, margins, budget);
        (Space, Profiles) = (new ProfileSpace(alive), low.Indices(alive));
        this.low = Array.ConvertAll(players, player => Gather(low, player));
        this.high = ReferenceEquals(low, high) ? this.low : Array.ConvertAll(players, player => Gather(high, player));
        Tolerances = Array.ConvertAll(players, player => Money.Tolerance(Largest(low, Profiles, player)));
        others = Array.ConvertAll(players, FirstActionProfiles);
    }

    public ProfileSpace Space { get; }

    /// <summary>By surviving profile: its number in the tables.</summary>
    public int[] Profiles { get; }

    /// <summary>By player: the gain that does not count.</summary>
    public double[] Tolerances { get; }

    /// <summary>The most that obeying can be ahead in a profile. Zero where the player is told something else.</summary>
    public double Lead(Incentive incentive, int profile) =>
        Space.Digit(profile, incentive.Player) == incentive.Told ? LeadWhenTold(incentive, profile) : 0;

    public double LargestLead(Incentive incentive)
    {
        double largest = 0;
        foreach (int first in others[incentive.Player])
            largest = Math.Max(largest, Math.Abs(LeadWhenTold(incentive, first + incentive.Told * Space.Strides[incentive.Player])));
        return largest;
    }

    /// <summary>Takes a multiple of each profile's lead from its figure.</summary>
    public void Subtract(Incentive incentive, double multiple, double[] byProfile)
    {
        var (player, stride) = (incentive.Player, Space.Strides[incentive.Player]);
        var (told, other, obeying, leaving) = (incentive.Told * stride, incentive.Other * stride, high[player], low[player]);
        foreach (int first in others[player])
            byProfile[first + told] -= multiple * (obeying[first + told] - leaving[first + other]);
    }

    /// <summary>For each action that is told, the constraint that a distribution breaks most, of those not yet known.</summary>
    public List<Incentive> Broken(List<(int Profile, double Probability)> distribution, HashSet<Incentive> known)
    {
        List<Incentive> broken = [];
        for (int player = 0; player < low.Length; player++)
        {
            foreach (var told in distribution.GroupBy(draw => Space.Digit(draw.Profile, player)))
            {
                (Incentive? Incentive, double Lead) worst = (null, -Tolerances[player]);
                for (int other = 0; other < Space.Actions[player].Length; other++)
                {
                    var (incentive, lead) = (new Incentive(player, told.Key, other), 0.0);
                    foreach (var (profile, probability) in told)
                        lead += probability * LeadWhenTold(incentive, profile);
                    if (lead < worst.Lead && !known.Contains(incentive))
                        worst = (incentive, lead);
                }

                if (worst.Incentive is { } found)
                    broken.Add(found);
            }
        }

        return broken;
    }

    /// <summary>The profiles that meet every constraint on their own: the pure equilibria, where low and high agree.</summary>
    public int[] Stable()
    {
        var tempted = new bool[Space.Size];
        for (int player = 0; player < low.Length; player++)
        {
            int stride = Space.Strides[player], span = stride * Space.Actions[player].Length;
            foreach (int first in others[player])
            {
                double best = double.NegativeInfinity;
                for (int profile = first; profile < first + span; profile += stride)
                    best = Math.Max(best, low[player][profile]);
                for (int profile = first; profile < first + span; profile += stride)
                    tempted[profile] |= high[player][profile] < best - Tolerances[player];
            }
        }

        return [.. Enumerable.Range(0, Space.Size).Where(profile => !tempted[profile])];
    }

    private static double Largest(PayoffTable table, int[] profiles, int player)
    {
        double largest = 0;
        foreach (int index in profiles)
            largest = Math.Max(largest, Math.Abs(table.At(index, player)));
        return largest;
    }

    private double LeadWhenTold(Incentive incentive, int profile) => high[incentive.Player][profile]
        - low[incentive.Player][profile + (incentive.Other - incentive.Told) * Space.Strides[incentive.Player]];

    private double[] Gather(PayoffTable table, int player) => Array.ConvertAll(Profiles, index => table.At(index, player));

    private int[] FirstActionProfiles(int player)
    {
        int stride = Space.Strides[player], count = Space.Actions[player].Length;
        return [.. Enumerable.Range(0, Space.Size / count).Select(k => k % stride + k / stride * stride * count)];
    }
}
