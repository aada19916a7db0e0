using GridNash.Markets;

namespace GridNash.Sweeps;

/// <summary>One thing that a sweep varies, and the values that it takes.</summary>
/// <param name="Section">The part of the study that it changes, as a study file names it; empty for the top level.</param>
/// <param name="Key">What it sets there, such as <c>min_ram</c>.</param>
/// <param name="Values">In the order in which they are reported.</param>
internal sealed record SweepAxis(string Section, string Key, IReadOnlyList<AxisValue> Values)
{
    /// <summary>The unit, line or design that it changes. Null for every one that has such a key.</summary>
    public string? Target { get; init; }

    /// <summary>The one interface of that design that it changes.</summary>
    public Border? Border { get; init; }

    /// <summary>The heading of its column, such as <c>demand_factor</c> or <c>units.u1.cost</c>.</summary>
    public string Name() => this switch
    {
        { Border: { } border } => $"{Section}.{Target}.{border.From}-{border.To}.{Key}",
        { Target: not null } => $"{Section}.{Target}.{Key}",
        { Section: "" or "designs" } => Key,
        _ => $"{Section}.{Key}",
    };
}

internal sealed record Border(string From, string To);

/// <summary>A value of an axis. A word, such as the name of a rule, is its label alone.</summary>
/// <param name="Label">How results name it.</param>
internal sealed record AxisValue(string Label)
{
    /// <summary>Null where the value is no number, or is "no limit".</summary>
    public double? Number { get; init; }

    /// <summary>The zone of each node, in the network's order.</summary>
    public IReadOnlyList<string>? Zones { get; init; }

    /// <summary>With a zone map: what replaces the interfaces of every <c>atc</c> design. Null keeps them.</summary>
    public IReadOnlyList<ZoneInterface>? Interfaces { get; init; }

    public IReadOnlyList<Firm>? Firms { get; init; }

    public BidLevels? Bids { get; init; }

    /// <summary>A design that holds the value under the axis's key. Null keeps what the study says.</summary>
    public Design? Holder { get; init; }
}
