using GridNash.Markets;

namespace GridNash.Studies;

/// <summary>A design cleared at true cost. With several scenarios or shocks, figures are expected values.</summary>
public sealed record ClearingResult
{
    /// <summary>The version of the saved form.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The study's name.</summary>
    public required string Study { get; init; }

    /// <summary>The design's name.</summary>
    public required string Design { get; init; }

    /// <summary>The cost of day-ahead output and of any redispatch.</summary>
    public double ProductionCost { get; init; }

    /// <summary>Day-ahead prices by node.</summary>
    public required IReadOnlyDictionary<string, NodePrice> Nodes { get; init; }

    /// <summary>By unit.</summary>
    public required IReadOnlyDictionary<string, UnitDispatch> Units { get; init; }

    /// <summary>By line and link.</summary>
    public required IReadOnlyDictionary<string, LineFlow> Lines { get; init; }

    /// <summary>The lines, interfaces and critical branches that are at their limit in some scenario's day-ahead market.</summary>
    public required IReadOnlyList<BindingLimit> Binding { get; init; }

    /// <summary>Who pays and who earns, and the detail by scenario and shock.</summary>
    public required Settlement Settlement { get; init; }

    /// <summary>The domain of a flow-based design.</summary>
    public FlowBasedDomain? FlowBased { get; init; }

    /// <summary>What a reader should know before using these figures, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>A node's price and its parts.</summary>
/// <param name="Price">Money per MWh.</param>
/// <param name="Energy">The demand-weighted mean price of its island, so that no reference node matters.</param>
/// <param name="Congestion">The rest.</param>
public sealed record NodePrice(double Price, double Energy, double Congestion);

/// <summary>A unit's output.</summary>
/// <param name="Mw">After any redispatch.</param>
/// <param name="DayAheadMw">Before it.</param>
public sealed record UnitDispatch(double Mw, double DayAheadMw);

/// <summary>The flow on a line or link, positive from its first node to its second.</summary>
/// <param name="FlowMw">After any redispatch.</param>
/// <param name="DayAheadFlowMw">Before it.</param>
/// <param name="LimitMw">Its limit in the direction of the flow, or null.</param>
/// <param name="ShadowPrice">What one more MW of that limit would save day-ahead, outage cases included.</param>
public sealed record LineFlow(double FlowMw, double DayAheadFlowMw, double? LimitMw, double ShadowPrice);

/// <summary>A limit that binds.</summary>
/// <param name="Name">A line or link, such as <c>k1</c> or <c>k1 after the loss of k2</c>, or an interface such as <c>z1 to z2</c>.</param>
/// <param name="ShadowPrice">What one more MW of it would save.</param>
public sealed record BindingLimit(string Name, double ShadowPrice);
