namespace GridNash.Games.NormalForm;

/// <summary>The definition of a Nash equilibrium: a profile whose regret is zero.</summary>
internal static class Regret
{
    /// <summary>The most that any player gains by changing its own action.</summary>
    /// <param name="profiles">The game's profiles.</param>
    /// <param name="index">The profile to test.</param>
    /// <param name="payoff">By profile and player.</param>
    /// <param name="enough">The first gain above this is returned, without looking for a larger one.</param>
    public static double Of(ProfileSpace profiles, int index, Func<int, int, double> payoff, double enough = double.PositiveInfinity)
    {
        double regret = 0;
        for (int player = 0; player < profiles.Actions.Length && regret <= enough; player++)
        {
            double own = payoff(index, player);
            for (int action = 0; action < profiles.Actions[player].Length && regret <= enough; action++)
                regret = Math.Max(regret, Money.Gain(own, payoff(profiles.With(index, player, action), player)));
        }

        return regret;
    }
}
