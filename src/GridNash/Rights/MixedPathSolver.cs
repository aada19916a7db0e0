using GridNash.Games.NormalForm;

namespace GridNash.Rights;

/// <summary>Finds one mixed equilibrium of a <see cref="PathGame"/>, and what each player can expect in it.</summary>
internal sealed class MixedPathSolver(PathGame game, WorkBudget budget)
{
    /// <summary>Starts from a pure profile, which had best be near an equilibrium.</summary>
    public MixedPathPlay Solve(int[] start)
    {
        var profile = MixedEquilibrium.FindByGrowing(game, start, budget).Profile;
        var (awards, payments) = (new double[game.Players], new double[game.Players]);
        foreach (var (draw, probability) in profile.Draws())
        {
            budget.Check();
            var margin = game.Clear(draw);
            for (int player = 0; player < game.Players; player++)
            {
                var action = game.Actions[draw[player]];
                double award = probability * game.Auction.Award(player, action.Bid, margin);
                (awards[player], payments[player]) = (awards[player] + award, payments[player] + award * action.Price(margin));
            }
        }

        var strategies = new PathStrategy[game.Players];
        var (lowest, highest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int player = 0; player < game.Players; player++)
        {
            budget.Check();
            double[] payoffs = profile.Payoffs(game, player), probabilities = profile.Probabilities[player];
            (lowest, highest) = (Math.Min(lowest, payoffs.Min()), Math.Max(highest, payoffs.Max()));
            strategies[player] = new PathStrategy(
                [.. profile.Support(player).Select(a => new DrawnPathBid(probabilities[a], game.Actions[a].Type, game.Actions[a].Bid))],
                awards[player], payments[player], profile.Mean(player, payoffs), payoffs.Max());
        }

        double regret = strategies.Max(strategy => Money.Gain(strategy.Payoff, strategy.BestPayoff));
        return new MixedPathPlay(Keyed.By(game.Ids, strategies), regret, strategies.Sum(strategy => strategy.Payoff), payments.Sum())
        {
            Approximate = regret > MixedEquilibrium.Tolerance * (highest - lowest),
        };
    }
}
