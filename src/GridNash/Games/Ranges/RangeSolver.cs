using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Ranges;

/// <summary>
/// One equilibrium of a game with ranges, within a tolerance. Each subgame is refined once, when a bid first leads to it.
/// </summary>
/// <param name="game">The game.</param>
/// <param name="options">Its ranges.</param>
/// <param name="truthfulRegret">See <see cref="TruthfulRegret"/>.</param>
/// <param name="engine">For the clearings.</param>
/// <param name="budget">When it is spent, the best play so far is the answer.</param>
internal sealed class RangeSolver(BiddingGame game, RangeGameOptions options, double truthfulRegret, Engine engine, WorkBudget budget)
{
    private const int MostTurns = 60, MostTurnsWithoutProgress = 8;

    private static readonly double[] RoughShares = [0.25, 0.1, 0.045];

    private readonly double tolerance = options.Tolerance(truthfulRegret);
    private readonly RangeOptions[] own = options.DayAhead();
    private CheckedStrategies? best;

    /// <summary>The day-ahead regret of the play that it started from, once that is known.</summary>
    public double? FirstRegret { get; private set; }

    /// <summary>Whether the time ran out.</summary>
    public bool Stopped { get; private set; }

    /// <summary>Starts from an equilibrium of some listed bids, or else from cost. Null if no play could be checked in time.</summary>
    public CheckedStrategies? Solve(CheckedStrategies? listed)
    {
        var start = new MixedBids(
            [.. own.Select((firm, f) => firm.Nearest(listed?.DayAhead.Firms[f] ?? BidLottery.Sure(firm.Default), game.DayAhead))]);
        try
        {
            budget.Within(() => options.BidsStand ? TakeTurns(start, listed) : Refine(start, listed));
        }
        catch (TimeoutException)
        {
            Stopped = true;
        }

        return best;
    }

    // Subgames may take long, so rougher ones first give a time limit something to return.
    private IEnumerable<double> Rougher() => RoughShares.Select(share => share * truthfulRegret)
        .Where(rough => game.Model.TakesBids(OfferKind.Up) && rough > 2 * tolerance);

    private RoundCheck Refine(MixedBids start, CheckedStrategies? listed)
    {
        foreach (double rough in Rougher())
            Keep(CheckedStrategies.Of(game, options, start, Book(listed, rough), engine));
        var book = Book(listed, tolerance);
        using var round = BidRound.DayAhead(game, engine, entry => book[entry].Scores);
        return new RoundRefiner(round, own, Check, tolerance, budget).Run(start).Check;

        // A new round lists the subgames that this check reaches. Without any, the old one has clearings to spare.
        RoundCheck Check(MixedBids play)
        {
            var strategies = game.HasRealTime
                ? CheckedStrategies.Of(game, options, play, book, engine)
                : new CheckedStrategies(play, RoundCheck.Of(round, own, play), []);
            FirstRegret ??= strategies.Check.Regret;
            return Keep(strategies);
        }
    }

    // The firms reply day-ahead to the standing bids, and then the subgames that this leads to are solved.
    private RoundCheck TakeTurns(MixedBids start, CheckedStrategies? listed)
    {
        foreach (double allowed in Rougher().Append(tolerance).Where(allowed => !(best?.Regret <= allowed)))
            TakeTurns(best?.DayAhead ?? start, Book(best ?? listed, allowed), allowed);
        return best!.Check;
    }

    private void TakeTurns(MixedBids play, SubgameBook path, double allowed)
    {
        for (int turn = 0, idle = 0; ; turn++)
        {
            var strategies = StandingBids.Check(game, options, play, path, engine);
            FirstRegret ??= strategies.Check.Regret;
            var check = Keep(strategies);
            idle = ReferenceEquals(best, strategies) ? 0 : idle + 1;
            if (check.Regret <= allowed || turn == MostTurns || idle == MostTurnsWithoutProgress)
                return;
            var book = StandingBids.Book(game, strategies.Subgames, engine);
            using var round = BidRound.DayAhead(game, engine, entry => book[entry].Scores);
            play = RoundRefiner.ReplyInTurn(round, own, play, check, allowed);
        }
    }

    private RoundCheck Keep(CheckedStrategies strategies)
    {
        if (best is null || (strategies.Regret, strategies.Check.Regret).CompareTo((best.Regret, best.Check.Regret)) < 0)
            best = strategies;
        long percent = best.Regret <= tolerance ? 100 : (long)(100 * tolerance / best.Regret);
        budget.Report(FormattableString.Invariant($"Regret {best.Regret:N1}, to fall to {tolerance:N1}"), percent, 100);
        return strategies.Check;
    }

    // Subgames are met along lines of bids, so the last one is usually much like the next.
    private SubgameBook Book(CheckedStrategies? listed, double allowed)
    {
        var last = options.BidsStand ? listed?.Subgames[0].Bids : null;
        return new SubgameBook(game, entry =>
        {
            var firms = options.RealTime(entry.DayAhead);
            var start = listed?.Subgames.FirstOrDefault(subgame => SubgameBook.Alike(game, subgame.Entry, entry))?.Bids
                ?? last ?? MixedBids.Sure(firms.Select(firm => firm.AtRest));
            using var round = BidRound.RealTime(game, entry, engine);
            (last, var check) =
                new RoundRefiner(round, firms, play => RoundCheck.Of(round, firms, play), allowed, budget) { Screens = true }.Run(start);
            return new PlayedSubgame(entry, last, check);
        });
    }
}
