namespace GridNash.Grids;

/// <summary>A lossless DC network. Each island balances by itself, unless a link joins it to another.</summary>
public sealed record Network
{
    /// <summary>The buses.</summary>
    public required IReadOnlyList<Node> Nodes { get; init; }

    /// <summary>AC lines and transformers in service.</summary>
    public IReadOnlyList<Line> Lines { get; init; } = [];

    /// <summary>Controllable flows, such as HVDC.</summary>
    public IReadOnlyList<Link> Links { get; init; } = [];

    /// <summary>The base of per-unit reactances, in MVA. It matters only to phase shifts.</summary>
    public double BaseMva { get; init; } = 100;

    /// <summary>The pairs of zones that a line or a link joins, in order of name.</summary>
    internal IEnumerable<(string From, string To)> Borders()
    {
        var zoneOf = Nodes.DistinctBy(node => node.Id).ToDictionary(node => node.Id, node => node.Zone);
        return Lines.Select(line => (line.From, line.To)).Concat(Links.Select(link => (link.From, link.To)))
            .Select(ends => (From: zoneOf[ends.From], To: zoneOf[ends.To]))
            .Where(zones => zones.From != zones.To)
            .Select(zones => string.CompareOrdinal(zones.From, zones.To) < 0 ? zones : (From: zones.To, To: zones.From))
            .Distinct().OrderBy(zones => zones.From, StringComparer.Ordinal).ThenBy(zones => zones.To, StringComparer.Ordinal);
    }
}

/// <summary>A bus.</summary>
/// <param name="Id">Unique among nodes.</param>
public sealed record Node(string Id)
{
    /// <summary>The zone of nodes that name none.</summary>
    public const string DefaultZone = "system";

    /// <summary>The bidding zone.</summary>
    public string Zone { get; init; } = DefaultZone;

    /// <summary>Inelastic demand in MW. Negative for a fixed injection.</summary>
    public double Demand { get; init; }

    /// <summary>Longitude, or any horizontal position, for maps.</summary>
    public double? X { get; init; }

    /// <summary>Latitude, or any vertical position, for maps.</summary>
    public double? Y { get; init; }
}

/// <summary>
/// An AC branch: flow = base MVA × (angle at <paramref name="From"/> − angle at <paramref name="To"/> − shift) / reactance.
/// </summary>
/// <param name="Id">Unique among lines and links.</param>
/// <param name="From">The node that a positive flow leaves.</param>
/// <param name="To">The node that a positive flow enters.</param>
/// <param name="Reactance">Per unit, tap ratio included. It may be negative; zero ties the two angles together.</param>
public sealed record Line(string Id, string From, string To, double Reactance)
{
    /// <summary>The largest flow in MW, or null for no limit.</summary>
    public double? Limit { get; init; }

    /// <summary>The largest flow from <see cref="To"/> to <see cref="From"/> in MW, where it differs from <see cref="Limit"/>.</summary>
    public double? ReverseLimit { get; init; }

    /// <summary>A fixed phase shift in degrees.</summary>
    public double PhaseShift { get; init; }

    /// <summary>The flows that it allows, infinite where it has no limit.</summary>
    internal (double Lower, double Upper) Range => (-(ReverseLimit ?? Limit ?? double.PositiveInfinity), Limit ?? double.PositiveInfinity);
}

/// <summary>A flow that the operator sets. <paramref name="To"/> receives efficiency × flow − fixed loss.</summary>
/// <param name="Id">Unique among lines and links.</param>
/// <param name="From">The node that a positive flow leaves.</param>
/// <param name="To">The node that a positive flow enters.</param>
/// <param name="MinMw">The least flow; negative if the link can run backwards.</param>
/// <param name="MaxMw">The largest flow.</param>
public sealed record Link(string Id, string From, string To, double MinMw, double MaxMw)
{
    /// <summary>MW received per MW sent.</summary>
    public double Efficiency { get; init; } = 1;

    /// <summary>MW lost whatever the flow.</summary>
    public double FixedLossMw { get; init; }

    /// <summary>Money per MWh sent, counted in production cost.</summary>
    public double Cost { get; init; }
}
