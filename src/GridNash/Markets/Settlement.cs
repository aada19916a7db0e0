using System.Collections.ObjectModel;

namespace GridNash.Markets;

/// <summary>What one play of the market comes to. Figures are expected values over scenarios and shocks, in money per hour or MW.</summary>
public record Settlement
{
    /// <summary>The true cost of day-ahead output and of regulation.</summary>
    public double ProductionCost { get; init; }

    /// <summary>Production cost, and shed demand at the price cap. Designs and equilibria are compared by it.</summary>
    public double CostWithShedding { get; init; }

    /// <summary>Production cost at the bids.</summary>
    public double BidCost { get; init; }

    /// <summary>What regulation costs beyond producing the final output in the first place.</summary>
    public double SwitchingCost { get; init; }

    /// <summary>The real-time part of production cost, less switching cost.</summary>
    public double EnergyOnlyCost { get; init; }

    /// <summary>Profit of all units, fringe included, wind excluded.</summary>
    public double TotalProfit { get; init; }

    /// <summary>
    /// Flow above the limits after the day-ahead market, summed over lines and links, and power that has no way to its load.
    /// </summary>
    public double OverloadMw { get; init; }

    /// <summary>The day-ahead marginal price times the demand served.</summary>
    public double LoadPayments { get; init; }

    /// <summary>The day-ahead marginal price times wind output.</summary>
    public double WindRevenue { get; init; }

    /// <summary>All that the operator pays, less all that it collects.</summary>
    public double OperatorNetExpense { get; init; }

    /// <summary>What consumers pay in all: load payments, and the operator's net expense through network charges.</summary>
    public double ConsumerCost { get; init; }

    /// <summary>The real-time part of <see cref="OperatorNetExpense"/>.</summary>
    public double RedispatchExpense { get; init; }

    /// <summary>Up-regulation that is matched by down-regulation or spill, and so serves congestion rather than a shock.</summary>
    public double RedispatchMw { get; init; }

    /// <summary>Wind spilled.</summary>
    public double SpillMw { get; init; }

    /// <summary>Demand shed at the price cap.</summary>
    public double ShedMw { get; init; }

    /// <summary>Consumers' true benefit less all true costs, with shed demand at the price cap. Null without elastic demand.</summary>
    public double? Welfare { get; init; }

    /// <summary>The same at the bids, which counts mark-ups as costs. Null without elastic demand.</summary>
    public double? StatedWelfare { get; init; }

    /// <summary>The units' premiums on their final output. Neither load payments nor the operator's expense include it.</summary>
    public double Subsidy { get; init; }

    /// <summary>What the firms' contracts pay them. It is no part of <see cref="TotalProfit"/>.</summary>
    public double ContractProfit { get; init; }

    /// <summary>By how much real time turns storage from its schedule towards idle. Null without storage.</summary>
    public double? StorageTurnedMw { get; init; }

    /// <summary>By storage unit: its schedule. <see cref="Units"/> has its sales and profit. Null without storage.</summary>
    public IReadOnlyDictionary<string, StorageDispatch>? Storage { get; init; }

    /// <summary>By zone. Empty in a result from before this key.</summary>
    public IReadOnlyDictionary<string, ZoneSettlement> Zones
    {
        get;
        init => field = value ?? ReadOnlyDictionary<string, ZoneSettlement>.Empty;
    } = ReadOnlyDictionary<string, ZoneSettlement>.Empty;

    /// <summary>By unit.</summary>
    public required IReadOnlyDictionary<string, UnitSettlement> Units { get; init; }

    /// <summary>By elastic consumer.</summary>
    public required IReadOnlyDictionary<string, ConsumerSettlement> Consumers { get; init; }

    /// <summary>By scenario: prices, flows, real-time bids and what each shock brings.</summary>
    public required IReadOnlyDictionary<string, ScenarioSettlement> Scenarios { get; init; }

    /// <summary>The part of <see cref="RedispatchMw"/> that follows a schedule which could be run as it is.</summary>
    internal double IdleRedispatchMw() => Scenarios.Values.Sum(scenario => scenario.Probability
        * scenario.Shocks.Values.Where(shock => shock.OverloadMw == 0).Sum(shock => shock.Probability * shock.CounterTradedMw));
}

/// <summary>A zone's part of the totals. A link's cost counts in the zone that it starts from.</summary>
public sealed record ZoneSettlement
{
    /// <summary>The true cost of its units' output and regulation.</summary>
    public double ProductionCost { get; init; }

    /// <summary>What its demand pays day-ahead.</summary>
    public double LoadPayments { get; init; }

    /// <summary>Its units' profit.</summary>
    public double Profit { get; init; }

    /// <summary>Half of what is counter-traded up in it, and half of what is counter-traded down.</summary>
    public double RedispatchMw { get; init; }

    /// <summary>What the operator pays for regulation in it, less what it collects.</summary>
    public double RedispatchExpense { get; init; }

    /// <summary>Its units' up-regulation.</summary>
    public double UpMw { get; init; }

    /// <summary>Its units' down-regulation.</summary>
    public double DownMw { get; init; }
}

/// <summary>A unit's expected sales and profit.</summary>
public sealed record UnitSettlement
{
    /// <summary>Its firm, or null if it takes prices.</summary>
    public string? Firm { get; init; }

    /// <summary>The day-ahead offer for its first MW.</summary>
    public double DayAheadBid { get; init; }

    /// <summary>The slope of that offer, if it has one.</summary>
    public double? DayAheadSlope { get; init; }

    /// <summary>Sold day-ahead.</summary>
    public double DayAheadMw { get; init; }

    /// <summary>Regulated up.</summary>
    public double UpMw { get; init; }

    /// <summary>Regulated down.</summary>
    public double DownMw { get; init; }

    /// <summary>Sold day-ahead and bought back to relieve congestion.</summary>
    public double IncDecMw { get; init; }

    /// <summary>The part of that which it sold only by offering below cost. Zero unless its owner gains by it.</summary>
    public double OversoldMw { get; init; }

    /// <summary>What a truthful offer would have sold day-ahead, and was called up instead. Zero unless its owner gains by it.</summary>
    public double WithheldMw { get; init; }

    /// <summary>Whether its day-ahead offer lies below its cost.</summary>
    public bool OffersBelowCost { get; init; }

    /// <summary>(Offer − cost) / |cost| for what it sells day-ahead, or else for its first MW. Null at zero cost.</summary>
    public double? Markup { get; init; }

    /// <summary>Day-ahead revenue less the cost of that output.</summary>
    public double DayAheadProfit { get; init; }

    /// <summary>Real-time revenue less the cost of regulation.</summary>
    public double RealTimeProfit { get; init; }

    /// <summary>Both together.</summary>
    public double Profit { get; init; }

    /// <summary>The same with its day-ahead offer: where that starts, and what it asks for MW that cost <paramref name="cost"/>.</summary>
    internal UnitSettlement Asking(double price, double slope, double asked, double cost)
    {
        bool below = asked < cost - Tolerances.SameBid * (1 + Math.Abs(cost));
        return this with
        {
            DayAheadBid = price,
            DayAheadSlope = slope == 0 ? null : slope,
            OffersBelowCost = below,
            Markup = Math.Abs(cost) < Tolerances.SameBid ? null : (asked - cost) / Math.Abs(cost),

            // A price taker underbids only where it gains. A firm's units are judged against its truthful offer instead.
            OversoldMw = below && Firm is null ? IncDecMw : 0,
        };
    }
}

/// <summary>An elastic consumer's expected purchases and surplus.</summary>
/// <param name="DayAheadMw">Bought day-ahead.</param>
/// <param name="FinalMw">Consumed after regulation.</param>
/// <param name="Surplus">True benefit less flexibility cost and payments.</param>
public sealed record ConsumerSettlement(double DayAheadMw, double FinalMw, double Surplus);
