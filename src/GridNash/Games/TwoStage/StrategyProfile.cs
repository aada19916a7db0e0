using GridNash.Games.NormalForm;

namespace GridNash.Games.TwoStage;

/// <summary>A path through the game: a day-ahead profile, one real-time play in each scenario, and their expected scores.</summary>
internal sealed record PathOfPlay(int[] DayAhead, SubgamePlay[] RealTime, Score Scores)
{
    /// <summary>Positive if this path ranks as worse than the other.</summary>
    public int CompareTo(PathOfPlay other, BiddingGame game)
    {
        int order = Score.Compare(game.Ranking, Scores, other.Scores);
        order = order != 0 ? order : game.DayAhead[0].CompareBids(DayAhead, other.DayAhead);
        for (int s = 0; order == 0 && s < RealTime.Length; s++)
            order = RealTime[s].BidOrder.CompareTo(other.RealTime[s].BidOrder);
        return order;
    }
}

/// <summary>All that a certificate names: the play on the path, and the play after each day-ahead deviation.</summary>
/// <param name="DayAhead">By firm.</param>
/// <param name="RealTime">By scenario.</param>
/// <param name="Deviations">One for each firm and other day-ahead action.</param>
/// <param name="ContinuationRegret">The largest regret in any of those real-time profiles.</param>
internal sealed record StrategyProfile(int[] DayAhead, MixedProfile[] RealTime, DeviationPath[] Deviations, double ContinuationRegret);

/// <summary>A day-ahead deviation, the real-time profiles that follow it by scenario, and what the deviator earns.</summary>
internal sealed record DeviationPath(int Firm, int[] DayAhead, MixedProfile[] RealTime, double Profit);
