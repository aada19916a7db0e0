namespace GridNash.Studies;

/// <summary>Every design of a study, side by side.</summary>
public sealed record Comparison
{
    /// <summary>The version of the saved form.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The study's name.</summary>
    public required string Study { get; init; }

    /// <summary>
    /// The design that gaps are measured against: the first strategic nodal one with marginal pricing. Null if there is none.
    /// </summary>
    public string? NodalDesign { get; init; }

    /// <summary>
    /// The production cost of that design's worst equilibrium, or else of truthful nodal dispatch with the designs' outages. Null if that
    /// cannot clear.
    /// </summary>
    public double? NodalCost { get; init; }

    /// <summary>The same with shed demand at the price cap. Gaps are measured from it.</summary>
    public double? NodalCostWithShedding { get; init; }

    /// <summary>By name, in the study's order.</summary>
    public required IReadOnlyDictionary<string, DesignResult> Designs { get; init; }
}
