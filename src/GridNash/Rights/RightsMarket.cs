namespace GridNash.Rights;

/// <summary>The transmission-rights part of a study.</summary>
public sealed record RightsMarket
{
    /// <summary>The share by which each load is raised and lowered, one at a time.</summary>
    public double LoadDeviation { get; init; } = 0.1;

    /// <summary>The chance that a load rises rather than falls.</summary>
    public double RiseProbability { get; init; } = 0.5;
}
