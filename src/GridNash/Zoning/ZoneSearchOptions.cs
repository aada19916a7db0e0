namespace GridNash.Zoning;

/// <summary>Which maps of bidding zones to consider, in which hours, and how hard to look.</summary>
public sealed record ZoneSearchOptions
{
    /// <summary>The numbers of zones. With <see cref="Within"/>, they count the parts of that zone.</summary>
    public required IReadOnlyList<int> Counts { get; init; }

    /// <summary>The zone to split, while the others stay. Null redraws the whole grid.</summary>
    public string? Within { get; init; }

    /// <summary>The share of a new border's lines and links that is open to trade by transfer capacities. Null means 0.7.</summary>
    public double? Share { get; init; }

    /// <summary>The fewest nodes in a new zone.</summary>
    public int LeastNodes { get; init; } = 1;

    /// <summary>Groups of nodes, each of which must lie in one zone.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Together { get; init; } = [];

    /// <summary>The rows of the series over which the objective is summed. Null means all.</summary>
    public IReadOnlyList<int>? Hours { get; init; }

    /// <summary>Other rows, in which the winners are checked. Null takes a sample of the rest of the series.</summary>
    public IReadOnlyList<int>? CheckHours { get; init; }

    /// <summary>Whether every map is tried.</summary>
    public MapSearch Search { get; init; }

    /// <summary>How many maps a local search screens for each count.</summary>
    public int Tries { get; init; } = 1000;

    /// <summary>How many maps of a local search have their games solved in every hour, for each count.</summary>
    public int Finalists { get; init; } = 6;

    /// <summary>How many of the best maps of each count get their figures by zone.</summary>
    public int Top { get; init; } = 3;
}

/// <summary>A way to look for the best map.</summary>
public enum MapSearch
{
    /// <summary><see cref="All"/> where the maps are few, else <see cref="Local"/>.</summary>
    Auto,

    /// <summary>Every map, with its games in every hour.</summary>
    All,

    /// <summary>From clusters of nodal prices, by moving border nodes and groups.</summary>
    Local,
}
