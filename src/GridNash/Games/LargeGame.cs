namespace GridNash.Games;

/// <summary>The equilibrium of many small producers (Holmberg and Lazarczyk 2015), beyond its settlement.</summary>
public sealed record LargeGame
{
    /// <summary>What producers receive beyond nodal pricing, in all: the size of the inc-dec game.</summary>
    public double ExtraPayoff { get; init; }

    /// <summary>By zone. Empty unless the design is zonal.</summary>
    public required IReadOnlyDictionary<string, LargeGameZone> Zones { get; init; }

    /// <summary>By node.</summary>
    public required IReadOnlyDictionary<string, LargeGameNode> Nodes { get; init; }

    /// <summary>By unit: the offers of its small producers, in order of cost. Under fixed exchanges they serve in both stages.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<OfferSegment>> Offers { get; init; }
}

/// <summary>A zone's first stage.</summary>
/// <param name="Price">The nodal price of its marginal node, or the price cap if the auction ends in shedding.</param>
/// <param name="MarginalNode">
/// The node at which the zone's auction ends, when nodes sell their capacity in order of nodal price.
/// Under <c>atc</c> and <c>fbmc</c>, the one whose price is nearest to the zone's.
/// </param>
/// <param name="NetImportMw">In the first stage.</param>
public sealed record LargeGameZone(double Price, string MarginalNode, double NetImportMw);

/// <summary>What the producers at a node sell and earn.</summary>
public sealed record LargeGameNode
{
    /// <summary>How its nodal price compares with its zone's. Null unless the design is zonal.</summary>
    public NodeRole? Role { get; init; }

    /// <summary>
    /// The price at which it is counter-traded, expected over shocks. Without regulation costs, that of the efficient dispatch.
    /// </summary>
    public double NodalPrice { get; init; }

    /// <summary>Final output.</summary>
    public double OutputMw { get; init; }

    /// <summary>Sold forward. These MW are valued at the day-ahead price.</summary>
    public double ForwardMw { get; init; }

    /// <summary>Sold in the first stage, forward sales included.</summary>
    public double DayAheadMw { get; init; }

    /// <summary>Output less first-stage sales; negative where producers buy back.</summary>
    public double CounterTradeMw { get; init; }

    /// <summary>Revenue beyond nodal pricing.</summary>
    public double ExtraPayoff { get; init; }

    /// <summary>
    /// The investment signal: what one more MW of capacity here receives if it runs. Under nodal pricing, the nodal price.
    /// </summary>
    public double RunningMwEarns { get; init; }

    /// <summary>What it receives even if it is too dear to run. Under nodal pricing, nothing.</summary>
    public double IdleMwEarns { get; init; }
}

/// <summary>Where a node stands in its zone.</summary>
public enum NodeRole
{
    /// <summary>Its nodal price is below the zonal price: its producers sell all their capacity and buy some back.</summary>
    ExportConstrained,

    /// <summary>Its nodal price is the zonal price.</summary>
    Marginal,

    /// <summary>Its nodal price is above the zonal price: its producers wait for counter-trading.</summary>
    ImportConstrained,
}

/// <summary>A straight piece of an offer curve.</summary>
/// <param name="FromMw">Where it starts.</param>
/// <param name="ToMw">Where it ends.</param>
/// <param name="FromPrice">The offer at its start.</param>
/// <param name="ToPrice">The offer at its end.</param>
public sealed record OfferSegment(double FromMw, double ToMw, double FromPrice, double ToPrice)
{
    internal double At(double mw) => FromPrice + (ToMw > FromMw ? (ToPrice - FromPrice) * (mw - FromMw) / (ToMw - FromMw) : 0);
}
