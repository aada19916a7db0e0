namespace GridNash.Markets;

/// <summary>The net positions that a flow-based market allows.</summary>
/// <param name="ShiftKeys">By node: its share of a change in its zone's net position.</param>
/// <param name="BaseNetPositions">By coupled zone: its exports to the others in the base case, in MW, but for links with hubs.</param>
/// <param name="CriticalBranches">The limits.</param>
public sealed record FlowBasedDomain(
    IReadOnlyDictionary<string, double> ShiftKeys,
    IReadOnlyDictionary<string, double> BaseNetPositions,
    IReadOnlyList<CriticalBranch> CriticalBranches);

/// <summary>One limit: −reverse margin ≤ Σ zonal PTDF × net position ≤ margin.</summary>
/// <param name="Line">The line that is watched.</param>
/// <param name="Outage">The line that is out meanwhile, or null.</param>
/// <param name="ZonalPtdf">By zone: flow per MW exported, taken out evenly at all nodes. Only differences between zones matter.</param>
/// <param name="MarginMw">The margin along the line, or null for no limit.</param>
/// <param name="ReverseMarginMw">The margin against it, or null for no limit.</param>
public sealed record CriticalBranch(
    string Line, string? Outage, IReadOnlyDictionary<string, double> ZonalPtdf, double? MarginMw, double? ReverseMarginMw)
{
    /// <summary>The line's limit along it, or null. Margin = limit − reliability margin − unexplained flow + added margin.</summary>
    public double? LimitMw { get; init; }

    /// <summary>Its limit against it, or null. In that direction the unexplained flow adds to the margin.</summary>
    public double? ReverseLimitMw { get; init; }

    /// <summary>What is held back of <see cref="LimitMw"/>.</summary>
    public double? ReliabilityMarginMw { get; init; }

    /// <summary>The base-case flow that the coupled net positions do not explain: internal trade, loop flows, outside exchanges.</summary>
    public double? UnexplainedFlowMw { get; init; }

    /// <summary>What was added to reach the least margin.</summary>
    public double? AddedMarginMw { get; init; }

    /// <summary>The same against the line.</summary>
    public double? ReverseAddedMarginMw { get; init; }

    /// <summary>With virtual hubs, by link: flow per MW that the link sends, from the PTDFs of its two ends. Else null.</summary>
    public IReadOnlyDictionary<string, double>? LinkPtdf { get; init; }
}
