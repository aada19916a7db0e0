using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Studies.Validation;

internal static partial class StudyValidator
{
    /// <summary>Returns the ids of the nodes.</summary>
    private static HashSet<string> CheckNetwork(Network network)
    {
        if (network.Nodes.Count == 0)
            throw new InputException("The network has no nodes. List at least one under 'nodes'.", "network/nodes");
        CheckCount("network/nodes", "nodes", network.Nodes.Count, MaxNodes);
        CheckCount("network/lines", "lines and links", network.Lines.Count + network.Links.Count, MaxBranches);
        new StudyElement("network", "The network").Positive("base_mva", network.BaseMva);

        HashSet<string> nodes = [], branches = [];
        foreach (var node in network.Nodes)
        {
            var part = StudyElement.Of("network/nodes", "Node", node.Id);
            part.Unique(node.Id, nodes, "nodes");
            if (string.IsNullOrWhiteSpace(node.Zone))
                throw part.Error("zone", "the zone is empty. Name one, or leave it out.");
            part.Megawatts("demand", node.Demand);
            part.Finite("x", node.X);
            part.Finite("y", node.Y);
        }

        foreach (var line in network.Lines)
            CheckLine(line, nodes, branches);
        foreach (var link in network.Links)
            CheckLink(link, nodes, branches);
        return nodes;
    }

    private static void CheckLine(Line line, HashSet<string> nodes, HashSet<string> branches)
    {
        var part = StudyElement.Of("network/lines", "Line", line.Id);
        part.Unique(line.Id, branches, "lines and links");
        CheckEnds(part, line.From, line.To, nodes);
        part.Finite("reactance", line.Reactance);
        if (line.Reactance != 0 && Math.Abs(line.Reactance) < 1 / MaxMagnitude)
            throw part.Error("reactance", $"reactance is {line.Reactance}, which is too small to invert. Write 0 to tie the two nodes.");
        part.Finite("phase_shift", line.PhaseShift);
        if (line.Reactance == 0 && line.PhaseShift != 0)
            throw part.Error("phase_shift", "a phase shift needs a reactance other than 0. Give it one, or remove the shift.");
        part.Finite("limit", line.Limit);
        part.Finite("reverse_limit", line.ReverseLimit);
        if (line.ReverseLimit is null)
            part.AtLeast("limit", line.Limit, 0);
        else if (line.Limit + line.ReverseLimit < 0)
            throw part.Error("reverse_limit", $"no flow is at most {line.Limit} and at least {-line.ReverseLimit} MW. Widen the limits.");
    }

    private static void CheckLink(Link link, HashSet<string> nodes, HashSet<string> branches)
    {
        var part = StudyElement.Of("network/links", "Link", link.Id);
        part.Unique(link.Id, branches, "lines and links");
        CheckEnds(part, link.From, link.To, nodes);
        part.Finite("min_mw", link.MinMw);
        part.AtLeast("max_mw", link.MaxMw, link.MinMw);
        part.Positive("efficiency", link.Efficiency);
        part.Megawatts("fixed_loss_mw", link.FixedLossMw);
        part.Finite("cost", link.Cost);
    }

    private static void CheckEnds(StudyElement part, string from, string to, HashSet<string> nodes)
    {
        part.Known("from", "node", from, nodes);
        part.Known("to", "node", to, nodes);
        if (from == to)
            throw part.Error("to", $"it starts and ends at node '{from}'. Correct one end.");
    }

    private static void CheckConnections(Market market)
    {
        var network = market.Network;
        HashSet<string> reached =
        [
            .. network.Lines.SelectMany(line => new[] { line.From, line.To }),
            .. network.Links.SelectMany(link => new[] { link.From, link.To }),
            .. market.Units.Select(unit => unit.Node),
            .. market.Wind.Select(farm => farm.Node),
            .. market.Storage.Select(store => store.Node),
        ];
        foreach (var node in network.Nodes.Where(node => !reached.Contains(node.Id)))
        {
            double demand = market.Scenarios.Select(scenario => scenario.DemandByNode.GetValueOrDefault(node.Id)).Prepend(node.Demand)
                .Max();
            if (demand > 0)
            {
                throw StudyElement.Of("network/nodes", "Node", node.Id).Error(
                    "demand", $"it has {demand} MW of demand, but no line in service and no unit. Connect it, or remove its demand.");
            }
        }
    }
}
