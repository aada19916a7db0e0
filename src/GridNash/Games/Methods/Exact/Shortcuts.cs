namespace GridNash.Games.Methods.Exact;

/// <summary>Switches that change the speed and no equilibrium, for tests and benchmarks.</summary>
internal sealed record Shortcuts(bool Freezing = true)
{
    /// <summary>For a caller that needs what follows every profile.</summary>
    public static Shortcuts EverySubgame { get; } = new() { LeastSubgamesPruned = int.MaxValue };

    /// <summary>
    /// From this many subgames on, bounds on profit decide which are solved. That refutes some profiles that would else be undetermined.
    /// </summary>
    public int LeastSubgamesPruned { get; init; } = 1000;

    /// <summary>The largest subgame to hold in memory, in place of the usual limit.</summary>
    public double? MostProfiles { get; init; }

    public static Shortcuts Default { get; } = new();
}
