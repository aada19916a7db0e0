using GridNash.Markets.Auctions;

namespace GridNash.Games.TwoStage;

/// <summary>The way into a subgame, and its solution once there is one.</summary>
internal sealed class SharedSubgame(int scenario, int[] dayAhead, Schedule schedule)
{
    public int Scenario => scenario;

    public int[] DayAhead => dayAhead;

    public Schedule Schedule => schedule;

    public Subgame? Solved { get; set; }

    public Stage Stage(BiddingGame game) => game.RealTime(scenario, dayAhead, schedule);
}

/// <summary>
/// The distinct subgames of one game. Day-ahead profiles share one if they leave the same schedule, up to rounding, and agree in all else
/// that it depends on.
/// </summary>
internal sealed class DistinctSubgames(BiddingGame game)
{
    private readonly ToleranceSet<SharedSubgame> known = new();

    public List<SharedSubgame> All => known.Items;

    /// <summary>The equal subgame that is known already, or else this one, which is known from now on.</summary>
    public SharedSubgame Share(SharedSubgame subgame)
    {
        double key = Fingerprint.Of(subgame.Schedule.Output, subgame.Scenario);
        return known.Find(key, other =>
                other.Scenario == subgame.Scenario && other.Schedule.Matches(subgame.Schedule)
                    && game.LeadAlike(other.DayAhead, game, subgame.DayAhead))
            ?? known.Add(key, subgame);
    }
}
