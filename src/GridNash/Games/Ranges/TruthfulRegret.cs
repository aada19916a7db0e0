using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Ranges;

/// <summary>The most that any firm could gain, in both stages together, if all others bid cost. It is the scale for a regret.</summary>
internal sealed class TruthfulRegret(BiddingGame game, RangeGameOptions options, Engine engine)
{
    private readonly MixedBids atCost = MixedBids.Sure(game.Units.Select(units => BidMenu.Truthful(units)[0]));

    public static double Of(BiddingGame game, RangeGameOptions options, Engine engine) => new TruthfulRegret(game, options, engine).Most();

    private double Most()
    {
        using var honest = Round(_ => atCost);
        return game.FirmIds.Select((_, firm) => Money.Gain(honest.Scores(atCost).Payoff(firm), Best(firm))).DefaultIfEmpty().Max();
    }

    // With standing bids, a firm settles its day-ahead bids first, and then its real-time ones.
    private double Best(int firm)
    {
        var own = options.DayAhead(firm);
        using var round = Round(entry =>
        {
            using var later = BidRound.RealTime(game, entry, engine);
            return atCost.With(firm, options.RealTime(firm, entry.DayAhead[firm]).Reply(later, atCost, firm).Action);
        });
        if (!options.BidsStand)
            return own.Reply(round, atCost, firm).Payoff;
        using var standing = Round(entry => atCost.With(firm, options.RealTime(firm, entry.DayAhead[firm]).AtRest));
        return Math.Max(round.Payoff(atCost, firm, own.Default), round.Payoff(atCost, firm, own.Reply(standing, atCost, firm).Action));
    }

    private BidRound Round(Func<SubgameEntry, MixedBids> realTime)
    {
        var book = new SubgameBook(game, entry => StandingBids.Play(game, entry, realTime(entry), engine));
        return BidRound.DayAhead(game, engine, entry => book[entry].Scores);
    }
}
