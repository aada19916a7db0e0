namespace GridNash.Games.NormalForm;

/// <summary>A finite game in which all players act at once. A pure profile is one action for each player, counted from 0.</summary>
internal interface IPayoffTable
{
    int Players { get; }

    int ActionCount(int player);

    double Payoff(int[] profile, int player);

    /// <summary>What each of a player's actions would pay against the others' actions.</summary>
    double[] Payoffs(int[] profile, int player)
    {
        int[] other = [.. profile];
        var payoffs = new double[ActionCount(player)];
        for (other[player] = 0; other[player] < payoffs.Length; other[player]++)
            payoffs[other[player]] = Payoff(other, player);
        return payoffs;
    }
}

/// <summary>A game that is given by a function.</summary>
internal sealed class PayoffFunction(int[] actions, Func<int[], int, double> payoff) : IPayoffTable
{
    public int Players => actions.Length;

    public int ActionCount(int player) => actions[player];

    public double Payoff(int[] profile, int player) => payoff(profile, player);
}
