using System.Runtime.CompilerServices;

namespace GridNash.Markets.Model;

/// <summary>Money for x MW: fixed + price × x + slope × x² / 2. A negative x buys, and gives negative money.</summary>
internal readonly record struct CostCurve(double Price, double Slope = 0, double Fixed = 0)
{
    public double At(double mw) => Fixed + mw * (Price + Slope * mw / 2);

    public double Marginal(double mw) => Price + Slope * mw;
}

internal enum OfferKind
{
    /// <summary>A step of a unit's or a consumer's day-ahead curve.</summary>
    Output,

    Up,

    Down,

    /// <summary>Wind given up; never positive.</summary>
    Spill,

    /// <summary>Demand given up at the price cap. In real time, a negative value serves demand that was shed day-ahead.</summary>
    Shed,

    /// <summary>The set point of a physical link.</summary>
    Link,

    /// <summary>A transfer on paper only, such as across an interface.</summary>
    Transfer,

    /// <summary>Storage turned from its schedule towards idle, in real time.</summary>
    Turn,
}

/// <summary>One thing that a market may accept: an injection of between <paramref name="Lower"/> and <paramref name="Upper"/> MW.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Node">Where it injects.</param>
/// <param name="Lower">Negative where it takes power out.</param>
/// <param name="Upper">The most that it injects.</param>
/// <param name="Cost">What it costs its owner, after any premium, plus the operator's <see cref="Penalty"/>.</param>
internal sealed record Offer(OfferKind Kind, int Node, double Lower, double Upper, CostCurve Cost)
{
    /// <summary>The unit or consumer that makes it.</summary>
    public Trader? Trader { get; init; }

    /// <summary>For links and transfers: the node that the power leaves. <see cref="Node"/> receives it.</summary>
    public int? Source { get; init; }

    /// <summary>MW at <see cref="Node"/> per MW accepted.</summary>
    public double Efficiency { get; init; } = 1;

    /// <summary>For links and interfaces: how results call it.</summary>
    public string? Name { get; init; }

    /// <summary>The price that a stated bid price replaces: where the unit's true curve in this market starts at zero output.</summary>
    public double Level { get; init; }

    /// <summary>The unit's fixed cost, within <see cref="Cost"/>. It counts in bid cost as it is, and no market pays for it.</summary>
    public double Overhead { get; init; }

    /// <summary>For regulation: how far its price moves per unit of slope that was added day-ahead.</summary>
    public double Leverage { get; init; }

    /// <summary>
    /// The part of its price, at cost and at any bid, that only steers the operator: positive up and negative down.
    /// Settlement takes it out again.
    /// </summary>
    public double Penalty { get; init; }

    /// <summary>What it asks whatever its firm does in this market, if the design leaves no choice.</summary>
    public CostCurve? Imposed { get; init; }

    /// <summary>Whether it is paid its cost under every rule.</summary>
    public bool IsRegulated { get; init; }

    /// <summary>Whether the operator bears its cost, which counts in production cost.</summary>
    public bool IsOperatorsOwn => Kind is OfferKind.Link or OfferKind.Turn;

    /// <summary>The offer's coefficient in a limit on net injections.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Effect(double[] perNode) => Efficiency * perNode[Node] - (Source is { } source ? perNode[source] : 0);

    /// <summary>Adds what is accepted to the net injections by node.</summary>
    public void Inject(double[] injections, double mw)
    {
        injections[Node] += Efficiency * mw;
        if (Source is { } source)
            injections[source] -= mw;
    }

    /// <summary>Rises as a price makes the offer likelier to be accepted.</summary>
    public double Keenness(double price) => Kind == OfferKind.Down ? price : -price;

    /// <summary>What it asks under an adjustment.</summary>
    public CostCurve Bid(BidAdjustment adjustment) => Imposed ?? new(
        adjustment.Multiple * Cost.Price + (1 - adjustment.Multiple) * Penalty
            + (adjustment.Price - Level ?? 0) + adjustment.AddedSlope * Leverage,
        adjustment.Slope ?? adjustment.Multiple * Cost.Slope,
        adjustment.Multiple * (Cost.Fixed - Overhead) + Overhead);
}

/// <summary>How a unit's offers in one market depart from its cost.</summary>
/// <param name="Multiple">Scales the whole marginal-cost curve.</param>
/// <param name="Price">Moves the curve so that it starts at this price.</param>
/// <param name="Slope">Replaces the slope.</param>
/// <param name="AddedSlope">The slope offered day-ahead less the true one. Regulation starts from that offered curve.</param>
internal sealed record BidAdjustment(double Multiple = 1, double? Price = null, double? Slope = null, double AddedSlope = 0)
{
    public static BidAdjustment Truthful { get; } = new();
}
