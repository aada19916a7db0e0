using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Sweeps;

/// <summary>The changes that <see cref="SweepParameters"/> makes to a study.</summary>
internal static class StudyEdits
{
    public static Study WithUnits(Study study, SweepAxis axis, Func<Unit, Unit> change) => study with
    {
        Market = study.Market with { Units = [.. study.Market.Units.Select(unit => AimsAt(axis, unit.Id) ? change(unit) : unit)] },
    };

    public static Study WithLines(Study study, SweepAxis axis, Func<Line, Line> change)
    {
        var network = study.Market.Network;
        Line[] lines = [.. network.Lines.Select(line => AimsAt(axis, line.Id) ? change(line) : line)];
        return study with { Market = study.Market with { Network = network with { Lines = lines } } };
    }

    public static Study WithDesigns(Study study, SweepAxis axis, Func<Design, Design> change)
    {
        var parameter = SweepParameters.Of(axis);
        return study with { Designs = [.. study.Designs.Select(design => parameter.Concerns(axis, design) ? change(design) : design)] };
    }

    public static Design WithInterfaces(Design design, SweepAxis axis, Func<ZoneInterface, ZoneInterface> change)
    {
        if (axis.Border is { } one && !design.Interfaces.Any(Aimed))
            throw new InputException($"Design '{design.Name}' has no interface from {one.From} to {one.To}. Name it as the design does.");
        return design with { Interfaces = [.. design.Interfaces.Select(border => Aimed(border) ? change(border) : border)] };

        bool Aimed(ZoneInterface border) => axis.Border is null || axis.Border == new Border(border.From, border.To);
    }

    public static FlowBasedOptions WithPreset(FlowBasedOptions domain, FlowBasedPreset preset) =>
        (preset == FlowBasedPreset.Core ? FlowBasedOptions.Core : new()) with
        {
            BaseCaseBids = domain.BaseCaseBids,
            Region = domain.Region,
            Branches = domain.Branches,
        };

    public static Study Rezone(Study study, AxisValue map)
    {
        var network = study.Market.Network;
        Node[] nodes = [.. network.Nodes.Zip(map.Zones ?? [], (node, zone) => node with { Zone = zone })];
        return study with
        {
            Market = study.Market with { Network = network with { Nodes = nodes } },
            Designs = [.. study.Designs.Select(Reconnect)],
        };

        Design Reconnect(Design design) =>
            design.TradesOverInterfaces ? design with { Interfaces = map.Interfaces ?? design.Interfaces } : design;
    }

    // An elastic consumer buys that multiple at every price.
    public static Market ScaleDemand(Market market, double factor) => market with
    {
        Network = market.Network with { Nodes = [.. market.Network.Nodes.Select(node => node with { Demand = factor * node.Demand })] },
        Consumers = [.. market.Consumers.Select(c => c with { ValueSlope = c.ValueSlope / factor, Capacity = factor * c.Capacity })],
        Scenarios = [.. market.Scenarios.Select(scenario => scenario with
        {
            DemandByNode = scenario.DemandByNode.ToDictionary(node => node.Key, node => factor * node.Value),
        })],
    };

    public static Unit ScaleCost(Unit unit, double factor) => unit with
    {
        Cost = factor * unit.Cost,
        CostSlope = factor * unit.CostSlope,
        CostSteps = [.. unit.CostSteps.Select(step => step with { Cost = factor * step.Cost })],
        FixedCost = factor * unit.FixedCost,
        UpCost = factor * unit.UpCost,
        DownCost = factor * unit.DownCost,
    };

    public static Line ScaleLimits(Line line, double factor) =>
        line with { Limit = factor * line.Limit, ReverseLimit = factor * line.ReverseLimit };

    public static ZoneInterface ScaleLimits(ZoneInterface border, double factor)
    {
        return border with { Limit = Scaled(border.Limit), ReverseLimit = Scaled(border.ReverseLimit), Share = factor * border.Share };

        double? Scaled(double? mw) => mw >= StudyValidator.UnlimitedMw ? mw : factor * mw;
    }

    private static bool AimsAt(SweepAxis axis, string id) => axis.Target is null || axis.Target == id;
}
