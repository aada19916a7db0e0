using System.Collections.ObjectModel;

namespace GridNash.Markets;

/// <summary>What is revealed after the day-ahead bids are in, and before they clear.</summary>
/// <param name="Id">Unique among scenarios.</param>
public sealed record Scenario(string Id)
{
    /// <summary>Its probability. Those without one share what the others leave.</summary>
    public double? Probability { get; init; }

    /// <summary>MW from each farm that <see cref="WindByFarm"/> does not name.</summary>
    public double Wind { get; init; }

    /// <summary>MW by farm.</summary>
    public IReadOnlyDictionary<string, double> WindByFarm { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Scales the demand of each node that <see cref="DemandByNode"/> does not name.</summary>
    public double DemandFactor { get; init; } = 1;

    /// <summary>MW by node, in place of the node's own demand.</summary>
    public IReadOnlyDictionary<string, double> DemandByNode { get; init; } = ReadOnlyDictionary<string, double>.Empty;
}

/// <summary>What changes after the real-time bids are in, and before they clear.</summary>
public sealed record Shock
{
    /// <summary>A name for results; by default its position, counted from 1.</summary>
    public string? Id { get; init; }

    /// <summary>Its probability. Those without one share what the others leave.</summary>
    public double? Probability { get; init; }

    /// <summary>The change as a share of day-ahead output, for each farm that <see cref="WindChangeByFarm"/> does not name.</summary>
    public double WindChange { get; init; }

    /// <summary>The share by farm.</summary>
    public IReadOnlyDictionary<string, double> WindChangeByFarm { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The change as a share of day-ahead demand, for each node that <see cref="DemandChangeByNode"/> does not name.</summary>
    public double DemandChange { get; init; }

    /// <summary>The share by node.</summary>
    public IReadOnlyDictionary<string, double> DemandChangeByNode { get; init; } = ReadOnlyDictionary<string, double>.Empty;
}
