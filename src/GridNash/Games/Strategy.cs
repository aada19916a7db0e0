namespace GridNash.Games;

/// <summary>A path through the game: a day-ahead profile, one real-time play in each scenario, and their expected scores.</summary>
internal sealed record Course(int[] DayAhead, SubgamePlay[] RealTime, double[] Scores)
{
    /// <summary>Positive if this course ranks as worse than the other.</summary>
    public int CompareTo(Course other, Game game)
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
/// <param name="RealTime">By scenario, then firm.</param>
/// <param name="Detours">One for each firm and other day-ahead move.</param>
/// <param name="ContinuationRegret">The largest regret in any of those real-time profiles.</param>
internal sealed record Strategy(int[] DayAhead, int[][] RealTime, Detour[] Detours, double ContinuationRegret);

/// <summary>A day-ahead deviation, the real-time profiles that follow it by scenario, and what the deviator earns.</summary>
internal sealed record Detour(int Firm, int[] DayAhead, int[][] RealTime, double Profit);
