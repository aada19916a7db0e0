using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;

namespace GridNash.Games.Mixing;

/// <summary>The way into a subgame: a scenario, day-ahead actions by firm, and the schedule that they leave.</summary>
internal sealed record SubgameEntry(int Scenario, FirmAction[] DayAhead, Schedule Schedule)
{
    public Stage Stage(BiddingGame game) => game.RealTime(Scenario, DayAhead, Schedule);
}

/// <summary>What is bid in a subgame, and what each firm could gain there.</summary>
internal sealed record PlayedSubgame(SubgameEntry Entry, MixedBids Bids, RoundCheck Check)
{
    public Score Scores => Check.Scores;
}

/// <summary>One continuation for each subgame, whoever leads to it. For one thread.</summary>
/// <param name="game">The game.</param>
/// <param name="play">Called once for each subgame.</param>
internal sealed class SubgameBook(BiddingGame game, Func<SubgameEntry, PlayedSubgame> play)
{
    private readonly ToleranceSet<PlayedSubgame> played = new();
    private readonly OrderedDictionary<PlayedSubgame, bool> reached = new(ReferenceEqualityComparer.Instance);

    public int Count => played.Items.Count;

    /// <summary>Those that were asked for since <see cref="Restart"/>, in that order.</summary>
    public IReadOnlyList<PlayedSubgame> Reached => reached.Keys;

    public PlayedSubgame this[SubgameEntry entry]
    {
        get
        {
            double key = Fingerprint.Of(entry.Schedule.Output, entry.Scenario);
            var subgame = played.Find(key, other => Alike(game, other.Entry, entry)) ?? played.Add(key, play(entry));
            reached.TryAdd(subgame, true);
            return subgame;
        }
    }

    /// <summary>Whether both are ways into the same subgame.</summary>
    public static bool Alike(BiddingGame game, SubgameEntry a, SubgameEntry b) => a.Scenario == b.Scenario && a.Schedule.Matches(b.Schedule)
        && Enumerable.Range(0, game.Firms).All(firm => !game.RemembersBid(firm) || a.DayAhead[firm] == b.DayAhead[firm]);

    public void Restart() => reached.Clear();
}
