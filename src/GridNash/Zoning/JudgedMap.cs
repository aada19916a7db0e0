using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Zoning;

/// <summary>A map of bidding zones, and what the design comes to under it.</summary>
public sealed record JudgedMap
{
    /// <summary>The number of zones that were drawn. For today's map and nodal pricing, today's number in the same area.</summary>
    public int Count { get; init; }

    /// <summary>Its place among the maps of its count, from 1. Null for today's map and nodal pricing.</summary>
    public int? Place { get; init; }

    /// <summary>The ranked figure of the worst equilibrium. Lower is better, and ties go to the map with less redispatch.</summary>
    public double Objective => Figures.Objective;

    /// <summary>By zone: the ids of its nodes. Every node of the grid is in one.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<string>> Zones { get; init; }

    /// <summary>What <see cref="Design.Interfaces"/> becomes.</summary>
    public required IReadOnlyList<ZoneInterface> Interfaces { get; init; }

    /// <summary>What <see cref="FlowBasedOptions.Region"/> becomes.</summary>
    public IReadOnlyList<string>? Region { get; init; }

    /// <summary>In the worst equilibrium.</summary>
    public required MapFigures Figures { get; init; }

    /// <summary>With everyone bidding cost.</summary>
    public required MapFigures Honest { get; init; }

    /// <summary>The rows in which no pure equilibrium was found, so that a mixed one stands in.</summary>
    public int MixedHours { get; init; }

    /// <summary>The rows in which not every equilibrium was found, so that a worse one may exist.</summary>
    public int IncompleteHours { get; init; }

    /// <summary>The rows in which the play is only near an equilibrium; see <see cref="DesignResult.Approximate"/>.</summary>
    public int ApproximateHours { get; init; }

    /// <summary>By zone, in the worst equilibrium. Null beyond the <see cref="ZoneSearchOptions.Top"/> maps.</summary>
    public IReadOnlyDictionary<string, ZoneFigures>? ByZone { get; init; }
}

/// <summary>The totals of a play under one map.</summary>
/// <param name="Objective">The figure that <see cref="SolveOptions.Rank"/> names.</param>
/// <param name="CostWithShedding">Production cost, with shed demand at the price cap.</param>
/// <param name="ConsumerCost">Load payments and the operator's net expense.</param>
/// <param name="TotalProfit">The profit of all units.</param>
/// <param name="RedispatchMwh">Counter-traded in real time.</param>
/// <param name="OversoldMwh">Sold only by offering below cost, and bought back at a gain: the inc-dec game.</param>
/// <param name="WithheldMwh">Held back day-ahead, and called up at a gain.</param>
public sealed record MapFigures(
    double Objective, double CostWithShedding, double ConsumerCost, double TotalProfit, double RedispatchMwh, double OversoldMwh,
    double WithheldMwh);

/// <summary>One zone's part of a play.</summary>
/// <param name="ProductionCost">The true cost of its units' output and regulation.</param>
/// <param name="LoadPayments">What its demand pays day-ahead.</param>
/// <param name="RedispatchExpense">What the operator pays for regulation in it, less what it collects.</param>
/// <param name="RedispatchMwh">Half of what is counter-traded up in it, and half of what is counter-traded down.</param>
/// <param name="OversoldMwh">Its units' part of <see cref="MapFigures.OversoldMwh"/>.</param>
/// <param name="WithheldMwh">Its units' part of <see cref="MapFigures.WithheldMwh"/>.</param>
/// <param name="Hhi">Its <see cref="MarketPower.Hhi"/>, averaged over the hours in which it has a supplier. Null if it never has.</param>
public sealed record ZoneFigures(
    double ProductionCost, double LoadPayments, double RedispatchExpense, double RedispatchMwh, double OversoldMwh, double WithheldMwh,
    double? Hhi);
