namespace GridNash.Games.TwoStage;

/// <summary>What a method knows of a game: what follows each day-ahead profile in each scenario.</summary>
internal interface IGameTree
{
    /// <summary>Null if the method stopped before it got there.</summary>
    Subtree? At(ReadOnlySpan<int> profile, int scenario);

    /// <summary>Whether it has solved every subgame, time allowing.</summary>
    bool IsWhole => true;

    /// <summary>A gain that some firm has day-ahead, whatever follows. A method that knows of one need not solve what follows.</summary>
    double RegretFloor(ReadOnlySpan<int> profile) => 0;

    /// <summary>
    /// Solves what follows a profile and its deviations, unless its regret turns out to exceed <paramref name="allowed"/>.
    /// </summary>
    bool TryReach(int[] profile, double allowed) => true;

    /// <summary>Solves what follows these profiles, if the method has passed over it.</summary>
    void Reach(IEnumerable<int[]> profiles, WorkBudget budget)
    {
    }
}

/// <summary>The day-ahead scores of a profile in one scenario, and the subgame that follows.</summary>
internal readonly record struct Subtree(RegionScores DayAhead, Subgame Subgame);
