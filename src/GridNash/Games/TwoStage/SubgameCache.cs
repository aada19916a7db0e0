using System.Collections.Concurrent;

namespace GridNash.Games.TwoStage;

/// <summary>
/// Completely solved subgames, which other designs, zone maps and action sets may meet again. Schedules must agree to the last bit,
/// so that what was solved before changes a result by rounding at most. Safe to share between threads.
/// </summary>
internal sealed class SubgameCache
{
    private readonly ConcurrentDictionary<SubgameKey, Subgame> solved = new();

    public int Count => solved.Count;

    public Subgame GetOrSolve(BiddingGame game, SharedSubgame subgame, Func<Stage, Subgame> solve) =>
        solved.GetOrAdd(new SubgameKey(game, subgame), _ => solve(subgame.Stage(game)));
}

/// <summary>Equal for subgames that agree in all that they depend on, the schedule to the last bit.</summary>
internal sealed record SubgameKey(BiddingGame Game, SharedSubgame Entry)
{
    public bool Equals(SubgameKey? other) => other is not null && Entry.Scenario == other.Entry.Scenario
        && Game.Mixes == other.Game.Mixes && Game.Model.SharesRealTimeWith(other.Game.Model)
        && Entry.Schedule.IsIdentical(other.Entry.Schedule)
        && Game.LeadAlike(Entry.DayAhead, other.Game, other.Entry.DayAhead);

    public override int GetHashCode() => Fingerprint.Of(Entry.Schedule.Output, Entry.Scenario).GetHashCode();
}
