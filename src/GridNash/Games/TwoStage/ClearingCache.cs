using System.Collections.Concurrent;
using GridNash.Markets.Auctions;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.TwoStage;

/// <summary>
/// The day-ahead clearings of one market model, by their bids, so that they hold while the action sets grow. Each starts cold, so their
/// order changes no bit. Safe to share between threads.
/// </summary>
internal sealed class ClearingCache(Engine engine)
{
    private readonly ConcurrentDictionary<(int Scenario, BidProfile Bids), DayAheadResult> cleared = new();

    public int Count => cleared.Count;

    public DayAheadResult DayAhead(BiddingGame game, int scenario, int[] profile) =>
        cleared.GetOrAdd((scenario, game.DayAhead[scenario].BidsOf(profile)), _ =>
        {
            using var clearer = new StageClearer(game.DayAhead[scenario], engine);
            return new DayAheadResult(clearer.Scores(profile), clearer.LastSchedule());
        });
}

/// <summary>What one scenario's day-ahead market comes to.</summary>
internal sealed record DayAheadResult(Score Scores, Schedule Schedule);
