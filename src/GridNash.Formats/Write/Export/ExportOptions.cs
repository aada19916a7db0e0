using GridNash.Games;

namespace GridNash.Formats.Export;

/// <summary>What to write for another solver.</summary>
public enum ExportFormat
{
    /// <summary>The game's MILP in free MPS. It always minimises, so the worst equilibrium has its cost with a minus sign.</summary>
    Mps,

    /// <summary>The game's MILP in CPLEX's LP format.</summary>
    Lp,

    /// <summary>One stage game as a payoff table, in Gambit's format.</summary>
    Nfg,
}

/// <summary>How to export a design.</summary>
/// <param name="Format">What to write.</param>
public sealed record ExportOptions(ExportFormat Format)
{
    /// <summary>What makes one equilibrium worse than another.</summary>
    public Ranking Rank { get; init; }

    /// <summary>How many threads to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Takes the best equilibrium rather than the worst: as the MILP's objective, or as what follows each profile of a day-ahead table.
    /// </summary>
    public bool Best { get; init; }

    /// <summary>For <see cref="ExportFormat.Nfg"/>: the real-time subgame to write, or null for the day-ahead game.</summary>
    public RealTimeSubgame? Subgame { get; init; }
}

/// <summary>Names a real-time subgame.</summary>
/// <param name="Actions">By firm: its day-ahead action, as results name it. A firm with only one may be left out.</param>
/// <param name="Scenario">The scenario's id. It may be left out if there is only one.</param>
public sealed record RealTimeSubgame(IReadOnlyDictionary<string, string> Actions, string? Scenario = null);
