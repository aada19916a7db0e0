namespace GridNash.Markets;

/// <summary>The net positions that a flow-based market allows.</summary>
/// <param name="ShiftKeys">By node: its share of a change in its zone's net position.</param>
/// <param name="BaseNetPositions">By zone: its exports in the base case, in MW.</param>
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
    string Line, string? Outage, IReadOnlyDictionary<string, double> ZonalPtdf, double? MarginMw, double? ReverseMarginMw);
