using GridNash.Games;

namespace GridNash.Sweeps;

/// <summary>What one design comes to in one cell. Sweep folders hold these, so a change here is a change of their format.</summary>
internal sealed record SweepRow(RowStatus Status)
{
    public Method? Method { get; init; }

    /// <summary>True if no equilibrium was missed.</summary>
    public bool? Complete { get; init; }

    public bool StoppedAtLimit { get; init; }

    /// <summary>True if lines are overloaded and the design has no real-time market to relieve them.</summary>
    public bool LeavesOverload { get; init; }

    public long? EquilibriumProfiles { get; init; }

    public long? UndeterminedProfiles { get; init; }

    /// <summary>The most that a firm could gain: in the worst equilibrium, or else in the play with the least regret.</summary>
    public double? Regret { get; init; }

    public double? TruthfulCost { get; init; }

    public double? TruthfulCostWithShedding { get; init; }

    /// <summary>Null without an equilibrium.</summary>
    public HourlyFigures? Figures { get; init; }

    /// <summary>For one hour, even after <see cref="Over"/>. Null without an equilibrium, and in format 1.</summary>
    public Breakdown? Breakdown { get; init; }

    /// <summary>What all storage holds at the end of the period, by its day-ahead schedule. It does not add up over hours.</summary>
    public double? StoredMwh { get; init; }

    /// <summary>Why there are no figures, or what limits them.</summary>
    public string? Reason { get; init; }

    /// <summary>The row of one hour, for a period of that many.</summary>
    public SweepRow Over(double hours) => this with
    {
        Regret = hours * Regret,
        TruthfulCost = hours * TruthfulCost,
        TruthfulCostWithShedding = hours * TruthfulCostWithShedding,
        Figures = Figures?.Times(hours),
    };
}

internal enum RowStatus
{
    Equilibrium,

    /// <summary>The figures rest on a least-regret continuation.</summary>
    Approximate,

    /// <summary>It was shown that there is no pure equilibrium.</summary>
    NoEquilibrium,

    /// <summary>None could be proved, because some subgames have no pure equilibrium.</summary>
    Undetermined,

    /// <summary>A search, or the time limit, ended without one.</summary>
    NotFound,
    CannotClear,

    /// <summary>The cell is no valid study, or is too large for the method.</summary>
    Refused,

    /// <summary>GridNash itself failed.</summary>
    Failed,
}

/// <summary>A cell's rows, one for each design in the study's order.</summary>
internal sealed record SweepCell(int Index, IReadOnlyList<SweepRow> Rows)
{
    public SweepCell Over(double hours) => hours == 1 ? this : this with { Rows = [.. Rows.Select(row => row.Over(hours))] };
}
