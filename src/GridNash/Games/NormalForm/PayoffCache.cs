namespace GridNash.Games.NormalForm;

/// <summary>Remembers what each player's actions pay against the others' actions. Callers must not change what they get.</summary>
internal sealed class PayoffCache(IPayoffTable game) : IPayoffTable
{
    // The player's own place in the key holds −1, which also tells the players apart.
    private readonly Dictionary<int[], double[]> known = new(ProfileComparer.Instance);

    public int Players => game.Players;

    public int ActionCount(int player) => game.ActionCount(player);

    public double Payoff(int[] profile, int player) => Payoffs(profile, player)[profile[player]];

    public double[] Payoffs(int[] profile, int player)
    {
        int[] key = [.. profile];
        key[player] = -1;
        if (!known.TryGetValue(key, out var payoffs))
        {
            payoffs = game.Payoffs(profile, player);
            known.Add(key, payoffs);
        }

        return payoffs;
    }
}
