using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Mixing;

/// <summary>
/// One round of bids, listed or not, and all that follows it: the day-ahead stage with its subgames, or one subgame. For one thread.
/// </summary>
internal sealed class BidRound : IDisposable
{
    private readonly Dictionary<BidProfile, Score> known = [];

    private BidRound(BiddingGame game, IEnumerable<RoundMarket> markets) => (Game, Markets) = (game, [.. markets]);

    public BiddingGame Game { get; }

    /// <summary>The markets that may follow the bids: one for each scenario, or for each shock.</summary>
    public RoundMarket[] Markets { get; }

    /// <summary>One for each scenario, or the subgame.</summary>
    public IEnumerable<Stage> Stages => Markets.Select(market => market.Stage).Distinct();

    /// <summary>
    /// <paramref name="follows"/> gives the score of the subgame after a scenario, the firms' actions and their schedule.
    /// </summary>
    public static BidRound DayAhead(BiddingGame game, Engine engine, Func<SubgameEntry, Score> follows) =>
        new(game, game.DayAhead.Select((stage, s) => new RoundMarket(
            stage, 0, game.Probability(s), engine, game.HasRealTime ? (bids, schedule) => follows(new(s, [.. bids], schedule)) : null)));

    public static BidRound RealTime(BiddingGame game, SubgameEntry entry, Engine engine)
    {
        var stage = entry.Stage(game);
        return new(game, stage.Draws.Select((_, draw) => new RoundMarket(stage, draw, stage.Probabilities[draw], engine, null)));
    }

    /// <summary>Expected over the markets. No profile is cleared twice.</summary>
    public Score Scores(FirmAction[] profile)
    {
        if (known.TryGetValue(new BidProfile(profile), out var scores))
            return scores;
        scores = Score.Zero(Game);
        foreach (var market in Markets)
            scores.Add(market.Probability, market.Clear(profile).Scores);
        known.Add(new BidProfile([.. profile]), scores);
        return scores;
    }

    public Score Scores(MixedBids play)
    {
        var expected = Score.Zero(Game);
        foreach (var (profile, probability) in play.Draws())
            expected.Add(probability, Scores(profile));
        return expected;
    }

    /// <summary>What a firm expects from an action against the others' draws.</summary>
    public double Payoff(MixedBids play, int firm, FirmAction action) =>
        play.With(firm, action).Draws().Sum(draw => draw.Probability * Scores(draw.Profile).Payoff(firm));

    public void Dispose() => Array.ForEach(Markets, market => market.Dispose());
}
