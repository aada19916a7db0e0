namespace GridNash.Games.NormalForm;

/// <summary>One probability for each action of each player. The players draw independently.</summary>
/// <param name="Probabilities">By player, then action. Actions beyond the end of a list are not played.</param>
internal sealed record MixedProfile(double[][] Probabilities)
{
    public bool IsPure => Array.TrueForAll(Probabilities, own => own.Count(probability => probability > 0) == 1);

    public static MixedProfile Pure(int[] profile) => new(Array.ConvertAll(profile, double[] (action) => [.. new double[action], 1]));

    public bool SameAs(MixedProfile other) => Probabilities.Zip(other.Probabilities).All(own => own.First.SequenceEqual(own.Second));

    /// <summary>The actions that a player takes at times.</summary>
    public int[] Support(int player) => [.. Enumerable.Range(0, Probabilities[player].Length).Where(a => Probabilities[player][a] > 0)];

    /// <summary>Each pure profile that can be drawn, and how likely it is.</summary>
    public IEnumerable<(int[] Profile, double Probability)> Draws()
    {
        var space = new ProfileSpace([.. Probabilities.Select((_, player) => Support(player))]);
        for (int index = 0; index < space.Size; index++)
        {
            var (profile, probability) = (space[index], 1.0);
            for (int player = 0; player < profile.Length; player++)
                probability *= Probabilities[player][profile[player]];
            yield return (profile, probability);
        }
    }

    /// <summary>The same, but for one player that is sure to take an action.</summary>
    public MixedProfile With(int player, int action) =>
        new([.. Probabilities[..player], [.. new double[action], 1], .. Probabilities[(player + 1)..]]);

    /// <summary>What each of a player's actions is expected to pay against the others' draws.</summary>
    public double[] Payoffs(IPayoffTable game, int player)
    {
        var expected = new double[game.ActionCount(player)];
        foreach (var (profile, probability) in With(player, 0).Draws())
        {
            foreach (var (action, payoff) in game.Payoffs(profile, player).Index())
                expected[action] += probability * payoff;
        }

        return expected;
    }

    /// <summary>The mean of a figure by action, under a player's probabilities.</summary>
    public double Mean(int player, double[] byAction) => Support(player).Sum(action => Probabilities[player][action] * byAction[action]);
}
