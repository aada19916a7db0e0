namespace GridNash.Games.TwoStage;

/// <summary>What a method knows of a game: what follows each day-ahead profile in each scenario.</summary>
internal interface IGameTree
{
    /// <summary>Null if the method stopped before it got there.</summary>
    Subtree? At(ReadOnlySpan<int> profile, int scenario);
}

/// <summary>The day-ahead scores of a profile in one scenario, and the subgame that follows.</summary>
internal sealed record Subtree(RegionScores DayAhead, Subgame Subgame);
