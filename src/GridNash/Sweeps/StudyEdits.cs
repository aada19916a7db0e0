using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Sweeps;

/// <summary>What the value of an axis does to a study.</summary>
internal static class StudyEdits
{
    /// <summary>Zone maps go first, then values for all, values for one, and factors, whatever the order of the axes.</summary>
    public static int Turn(SweepAxis axis) => axis switch
    {
        { Key: "zones" } => 0,
        { Key: var key } when key.EndsWith("_factor", StringComparison.Ordinal) => axis.Target is null ? 4 : 5,
        { Target: null } => 1,
        { Border: null } => 2,
        _ => 3,
    };

    public static Study Apply(Study study, SweepAxis axis, AxisValue value) => axis switch
    {
        { Section: "designs" } => study with { Designs = DesignEdits.Apply(study.Designs, axis, value) },
        { Key: "zones" } => Rezone(study, value),
        _ => study with { Market = Apply(study.Market, axis, value) },
    };

    public static InputException Unknown(SweepAxis axis) => new($"A sweep cannot vary '{axis.Name()}'.");

    private static Market Apply(Market market, SweepAxis axis, AxisValue value)
    {
        double x = value.Number ?? double.NaN;
        return (axis.Section, axis.Key) switch
        {
            ("", "demand_factor") => ScaleDemand(market, x),
            ("", "cost_factor") => WithUnits(unit => ScaleCost(unit, x)),
            ("", "line_factor") => WithLines(line => line with { Limit = x * line.Limit, ReverseLimit = x * line.ReverseLimit }),
            ("", "price_cap") => market with { PriceCap = value.Number },
            ("", "firms") => market with { Firms = value.Firms ?? [] },
            ("", "bids") => market with { Bids = value.Bids ?? new() },
            ("regulation", "up") => market with { UpRegulation = x },
            ("regulation", "down") => market with { DownRegulation = x },
            ("flexibility", "units") => market with { UnitFlexibility = x },
            ("flexibility", "consumers") => market with { ConsumerFlexibility = x },
            ("units", "cost") => WithUnits(unit => unit with { Cost = x }),
            ("units", "cost_slope") => WithUnits(unit => unit with { CostSlope = x }),
            ("units", "cost_factor") => WithUnits(unit => ScaleCost(unit, x)),
            ("units", "up_cost") => WithUnits(unit => unit with { UpCost = x }),
            ("units", "down_cost") => WithUnits(unit => unit with { DownCost = x }),
            ("units", "capacity") => WithUnits(unit => unit with { Capacity = value.Number }),
            ("units", "availability") => WithUnits(unit => unit with { Availability = x }),
            ("lines", "limit") => WithLines(line => line with { Limit = value.Number }),
            ("lines", "reverse_limit") => WithLines(line => line with { ReverseLimit = x }),
            _ => throw Unknown(axis),
        };

        Market WithUnits(Func<Unit, Unit> change) =>
            market with { Units = [.. market.Units.Select(unit => Aimed(unit.Id) ? change(unit) : unit)] };

        Market WithLines(Func<Line, Line> change) => market with
        {
            Network = market.Network with { Lines = [.. market.Network.Lines.Select(line => Aimed(line.Id) ? change(line) : line)] },
        };

        bool Aimed(string id) => axis.Target is null || axis.Target == id;
    }

    private static Study Rezone(Study study, AxisValue map)
    {
        var network = study.Market.Network;
        Node[] nodes = [.. network.Nodes.Zip(map.Zones ?? [], (node, zone) => node with { Zone = zone })];
        return study with
        {
            Market = study.Market with { Network = network with { Nodes = nodes } },
            Designs = [.. study.Designs.Select(d => d.DayAhead == "atc" ? d with { Interfaces = map.Interfaces ?? d.Interfaces } : d)],
        };
    }

    // An elastic consumer buys that multiple at every price.
    private static Market ScaleDemand(Market market, double factor) => market with
    {
        Network = market.Network with { Nodes = [.. market.Network.Nodes.Select(node => node with { Demand = factor * node.Demand })] },
        Consumers = [.. market.Consumers.Select(c => c with { ValueSlope = c.ValueSlope / factor, Capacity = factor * c.Capacity })],
        Scenarios = [.. market.Scenarios.Select(scenario => scenario with
        {
            DemandByNode = scenario.DemandByNode.ToDictionary(node => node.Key, node => factor * node.Value),
        })],
    };

    private static Unit ScaleCost(Unit unit, double factor) => unit with
    {
        Cost = factor * unit.Cost,
        CostSlope = factor * unit.CostSlope,
        CostSteps = [.. unit.CostSteps.Select(step => step with { Cost = factor * step.Cost })],
        FixedCost = factor * unit.FixedCost,
        UpCost = factor * unit.UpCost,
        DownCost = factor * unit.DownCost,
    };
}
