using GridNash.Optimisation;

namespace GridNash.Markets.Model;

/// <summary>
/// A unit or an elastic consumer, as a convex cost curve over its injection. A consumer injects less than zero.
/// A unit's costs are those that it bears itself: the true ones less its premium.
/// </summary>
internal sealed class Trader
{
    private readonly CurveSegment[] steps;
    private readonly RegulationCost up, down;
    private readonly double start, flexibility;

    public Trader(int index, int node, Unit unit, Market market)
    {
        (Index, Node, Id, Unit, start, Slope, flexibility) =
            (index, node, unit.Id, unit, unit.Cost - unit.Premium, unit.CostSlope, market.UnitFlexibility);
        double minimum = market.IgnoreMinimumOutput ? Math.Min(0, unit.MinimumOutput) : unit.MinimumOutput;
        Max = Math.Min(unit.Capacity * unit.Availability ?? (unit.Availability == 0 ? 0 : Programme.Unlimited), Programme.Unlimited);
        Min = Math.Clamp(minimum, -Programme.Unlimited, Max);
        up = unit.UpCost is { } upCost ? new(1, upCost - unit.Cost) : new(market.UpRegulation, (market.UpRegulation - 1) * Premium);
        down = unit.DownCost is { } downCost
            ? new(1, downCost - unit.Cost)
            : new(market.DownRegulation, (market.DownRegulation - 1) * Premium);

        List<CurveSegment> all =
            [new(double.NegativeInfinity, double.PositiveInfinity, new CostCurve(start, unit.CostSlope, unit.FixedCost))];
        foreach (var (from, cost) in unit.CostSteps.Select(step => (step.FromMw, step.Cost - Premium)))
        {
            all[^1] = all[^1] with { To = from };
            all.Add(new CurveSegment(from, double.PositiveInfinity, new CostCurve(cost, 0, all[^1].Curve.At(from) - cost * from)));
        }

        // The fixed cost is the cost at zero output, which need not lie in the first step.
        double excess = all.Find(step => step.To >= 0) is { } atZero ? atZero.Curve.Fixed - unit.FixedCost : 0;
        steps = [.. all
            .Where(step => step.To > Min && (step.From < Max || step.From <= Min))
            .Select(step =>
                new CurveSegment(Math.Max(step.From, Min), Math.Min(step.To, Max), step.Curve with { Fixed = step.Curve.Fixed - excess }))];
    }

    public Trader(int index, int node, Consumer consumer, Market market)
    {
        (Index, Node, Id, start, Slope, flexibility) =
            (index, node, consumer.Id, consumer.Value, consumer.ValueSlope, market.ConsumerFlexibility);
        Min = -Math.Min(consumer.Capacity ?? Programme.Unlimited, Programme.Unlimited);
        up = down = new RegulationCost(1, 0);
        steps = [new CurveSegment(Min, 0, new CostCurve(consumer.Value, consumer.ValueSlope))];
    }

    /// <summary>Its place among the market's units, then consumers.</summary>
    public int Index { get; }

    public string Id { get; }

    public int Node { get; }

    /// <summary>Null for a consumer.</summary>
    public Unit? Unit { get; }

    public double Min { get; }

    public double Max { get; }

    public double Slope { get; }

    /// <summary>Whether its marginal cost is the same at any output.</summary>
    public bool IsFlat => steps.Length == 1 && Slope == 0;

    public double Overhead => Unit?.FixedCost ?? 0;

    /// <summary>The subsidy for each MWh finally produced.</summary>
    public double Premium => Unit?.Premium ?? 0;

    public double Cost(double mw) => StepAbove(mw).Curve.At(mw);

    /// <summary>The steps of the curve, from its least output to its largest.</summary>
    public IReadOnlyList<CurveSegment> Steps => steps;

    /// <summary>The most that it produces without its marginal cost exceeding a price.</summary>
    public double Supply(double price) => Array.FindLast(steps, step => step.Curve.Marginal(step.From) <= price) is not { } last ? Min
        : last.Curve.Slope > 0 ? Math.Min(last.To, (price - last.Curve.Price) / last.Curve.Slope) : last.To;

    /// <summary>One offer for each step. The first carries the minimum output and what that costs.</summary>
    public IEnumerable<Offer> DayAheadOffers() => steps.Skip(1)
        .Select(step => new Offer(OfferKind.Output, Node, 0, step.To - step.From, new(step.Curve.Price)) { Trader = this, Level = start })
        .Prepend(FirstOffer());

    /// <summary>The price at which its true curve starts in a market.</summary>
    public double CostIn(OfferKind market) => market == OfferKind.Output ? start : Margin(market, Min).Level;

    public Offer FirstOffer() =>
        new(OfferKind.Output, Node, steps[0].From, steps[0].To, steps[0].Curve) { Trader = this, Level = start, Overhead = Overhead };

    /// <summary>
    /// Appends one offer for each step that has room above or below this output. They ask what <paramref name="standing"/> asked
    /// day-ahead, if it is given.
    /// </summary>
    public void AddRegulation(List<Offer> offers, double mw, BidAdjustment? standing = null)
    {
        foreach (var step in steps)
        {
            double above = Math.Max(step.From, mw), below = Math.Min(step.To, mw);
            if (step.To - above > Tolerances.SameMw)
                offers.Add(Regulating(OfferKind.Up, step, above, step.To - above, standing));
            if (below - step.From > Tolerances.SameMw)
                offers.Add(Regulating(OfferKind.Down, step, below, step.From - below, standing));
        }
    }

    /// <summary>The offer for the first MW up or down from this output, whether or not there is room for it.</summary>
    public Offer Margin(OfferKind direction, double mw, BidAdjustment? standing = null) =>
        Regulating(direction, StepAbove(direction == OfferKind.Up ? mw + Tolerances.SameMw : mw - Tolerances.SameMw), mw, 0, standing);

    private CurveSegment StepAbove(double mw)
    {
        int i = 0;
        while (i < steps.Length - 1 && steps[i].To <= mw)
            i++;
        return steps[i];
    }

    private Offer Regulating(OfferKind direction, CurveSegment step, double from, double room, BidAdjustment? standing)
    {
        var (multiple, surcharge) = direction == OfferKind.Up ? up : down;
        var cost = new CostCurve(multiple * step.Curve.Marginal(from) + surcharge, multiple * flexibility * step.Curve.Slope);
        var asked = standing is null ? default : new Offer(OfferKind.Output, Node, 0, 0, step.Curve) { Level = start }.Bid(standing);
        return new Offer(direction, Node, Math.Min(0, room), Math.Max(0, room), cost)
        {
            Trader = this,
            Level = multiple * start + surcharge,
            Leverage = multiple * from,
            Imposed = standing is null ? null : new CostCurve(asked.Marginal(from), asked.Slope),
        };
    }

    /// <summary>A range of output, and the whole cost of any output within it.</summary>
    internal sealed record CurveSegment(double From, double To, CostCurve Curve);

    // The price of regulation = multiple × marginal cost + surcharge.
    private sealed record RegulationCost(double Multiple, double Surcharge);
}
