namespace GridNash.Games.NormalForm;

/// <summary>The definition of a Nash equilibrium: a profile whose regret is zero.</summary>
internal static class Regret
{
    /// <summary>The most that any player gains by changing its own action.</summary>
    /// <param name="game">The payoffs.</param>
    /// <param name="profile">The profile to test.</param>
    /// <param name="enough">The first gain above this is returned, without looking for a larger one.</param>
    public static double Of(IPayoffTable game, int[] profile, double enough = double.PositiveInfinity)
    {
        double regret = 0;
        for (int player = 0; player < game.Players && regret <= enough; player++)
            regret = Math.Max(regret, Gain(game.Payoffs(profile, player), profile[player]));
        return regret;
    }

    /// <summary>The most that any player expects to gain by some action, against the others' draws.</summary>
    public static double Of(IPayoffTable game, MixedProfile profile)
    {
        double regret = 0;
        for (int player = 0; player < game.Players; player++)
        {
            var payoffs = profile.Payoffs(game, player);
            regret = Math.Max(regret, Money.Gain(profile.Mean(player, payoffs), payoffs.Max()));
        }

        return regret;
    }

    /// <summary>What a player gains by leaving an action for its best one.</summary>
    public static double Gain(double[] payoffs, int action) => Money.Gain(payoffs[action], payoffs.Max());
}
