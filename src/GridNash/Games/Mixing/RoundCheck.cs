using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Mixing;

/// <summary>A play of one round against each firm's best reply.</summary>
/// <param name="Scores">Expected under the play.</param>
/// <param name="Replies">By firm. Null for one that has no choice.</param>
internal sealed record RoundCheck(Score Scores, BestReply?[] Replies)
{
    public double Regret => Replies.Select((_, firm) => Gain(firm)).DefaultIfEmpty().Max();

    public static RoundCheck Of(BidRound round, FirmOptions[] options, MixedBids play) =>
        new(round.Scores(play), [.. options.Select((own, firm) => own.HasChoice ? own.Reply(round, play, firm) : null)]);

    public double Gain(int firm) => Replies[firm] is { } reply ? Money.Gain(Scores.Payoff(firm), reply.Payoff) : 0;
}

/// <summary>Strategies for the whole game, checked against every deviation.</summary>
/// <param name="DayAhead">The firms' draws.</param>
/// <param name="Check">Of the day-ahead round.</param>
/// <param name="Subgames">Those on the path, and then those after one firm's deviation.</param>
internal sealed record CheckedStrategies(MixedBids DayAhead, RoundCheck Check, PlayedSubgame[] Subgames)
{
    public double Regret => Subgames.Select(subgame => subgame.Check.Regret).Append(Check.Regret).Max();

    /// <summary>Checks day-ahead draws, with the continuations of a book.</summary>
    public static CheckedStrategies Of(BiddingGame game, IGameOptions options, MixedBids dayAhead, SubgameBook book, Engine engine)
    {
        book.Restart();
        using var round = BidRound.DayAhead(game, engine, entry => book[entry].Scores);
        var check = RoundCheck.Of(round, [.. game.FirmIds.Select((_, firm) => options.DayAhead(firm))], dayAhead);
        return new CheckedStrategies(dayAhead, check, [.. book.Reached]);
    }

    /// <summary>A book of subgames that are played as <paramref name="bids"/> says, and checked, wherever a firm has a choice.</summary>
    public static SubgameBook Book(BiddingGame game, IGameOptions options, Engine engine, Func<SubgameEntry, MixedBids> bids) =>
        new(game, entry =>
    {
        FirmOptions[] own = [.. entry.DayAhead.Select((action, firm) => options.RealTime(firm, action))];
        var play = Array.Exists(own, firm => firm.HasChoice) ? bids(entry) : MixedBids.Sure(own.Select(firm => firm.Default));
        using var round = BidRound.RealTime(game, entry, engine);
        var check = RoundCheck.Of(round, own, play);
        return new PlayedSubgame(entry, play, check);
    });
}
