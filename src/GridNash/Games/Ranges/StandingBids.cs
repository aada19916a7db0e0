using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Ranges;

/// <summary>
/// The weaker check for games with many units, where thousands of subgames follow the day-ahead deviations. Only those on the path are
/// solved. Everywhere else the firms keep the real-time bids of the scenario's first. A bid that does not matter there stands at its
/// dearest, so that a unit which gets into the schedule by underbidding does gain by its buy-back.
/// </summary>
internal static class StandingBids
{
    private const int MostUnitsInFull = 16;

    public static bool Suit(BiddingGame game) =>
        game.Strategic.Length > MostUnitsInFull && game.Model.TakesBids(OfferKind.Output) && game.Model.TakesBids(OfferKind.Up);

    /// <summary>Takes the subgames on the path from <paramref name="path"/>.</summary>
    public static CheckedStrategies Check(BiddingGame game, IGameOptions options, MixedBids dayAhead, SubgameBook path, Engine engine)
    {
        path.Restart();
        using (var round = BidRound.DayAhead(game, engine, entry => path[entry].Scores))
            round.Scores(dayAhead);
        PlayedSubgame[] listed = [.. path.Reached];
        var check = CheckedStrategies.Of(game, options, dayAhead, Book(game, listed, engine), engine).Check;
        var replies = Array.ConvertAll(check.Replies, reply => reply is null ? null : reply with { Scope = RegretScope.OneStageAtATime });
        return new(dayAhead, check with { Replies = replies }, listed);
    }

    /// <summary>These subgames, and the standing bids in all others.</summary>
    public static SubgameBook Book(BiddingGame game, PlayedSubgame[] listed, Engine engine) => new(game, entry =>
        Array.Find(listed, known => SubgameBook.Alike(game, known.Entry, entry))
            ?? Play(game, entry, listed.First(known => known.Entry.Scenario == entry.Scenario).Bids, engine));

    /// <summary>A subgame at given bids, unchecked.</summary>
    public static PlayedSubgame Play(BiddingGame game, SubgameEntry entry, MixedBids bids, Engine engine)
    {
        using var round = BidRound.RealTime(game, entry, engine);
        return new PlayedSubgame(entry, bids, new RoundCheck(round.Scores(bids), []));
    }
}
