using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Input;

/// <summary>Gathers a grid's elements, and remembers where each was written.</summary>
internal sealed class GridBuilder(string path, double baseMva, ReadContext context)
{
    private readonly OrderedDictionary<string, Node> nodes = [];
    private readonly List<Line> lines = [];
    private readonly List<Link> links = [];
    private readonly List<Unit> units = [];

    public double BaseMva => baseMva;

    public Warnings Warnings => context.Warnings;

    public ElementAttributes NodeColumns { get; } = new();

    public ElementAttributes UnitColumns { get; } = new();

    /// <summary>MW, with anything that means no limit put at the figure that stands for it.</summary>
    public static double Bounded(double mw) => Math.Clamp(mw, -StudyValidator.UnlimitedMw, StudyValidator.UnlimitedMw);

    /// <summary>The limit of a branch whose rating is 0 if it has none.</summary>
    public static double? Limit(double rating) => rating is 0 or >= StudyValidator.UnlimitedMw ? null : rating;

    /// <summary>The leg of a star at the winding that two of a transformer's three pairs share.</summary>
    public static double StarLeg(double own, double otherOwn, double opposite) =>
        (own + otherOwn - opposite) / 2 is var leg && Math.Abs(leg) < 1e-12 * Math.Abs(opposite) ? 0 : leg;

    public void Add(Node node, Location where)
    {
        if (nodes.Count == StudyValidator.MaxNodes)
            throw where.Error($"The grid has more than the limit of {StudyValidator.MaxNodes:N0} nodes. Reduce it.");
        nodes.Add(node.Id, node);
        context.Mark($"network/nodes/{node.Id}", where);
    }

    public void AddDemand(string node, double mw) => nodes[node] = nodes[node] with { Demand = nodes[node].Demand + mw };

    public void Add(Line line, Location where)
    {
        if (Joins(line.From, line.To, line.Id, "network/lines", where))
            lines.Add(line);
    }

    public void Add(Link link, Location where)
    {
        if (Joins(link.From, link.To, link.Id, "network/links", where))
            links.Add(link);
    }

    public void Add(Unit unit, double leastMw, double mostMw, Location where)
    {
        units.Add(RoundingNoise.Remove(
            unit with { MinimumOutput = Bounded(leastMw), Capacity = mostMw < StudyValidator.UnlimitedMw ? mostMw : null }));
        context.Mark($"units/{unit.Id}", where);
    }

    public void AddOutOfService(string unit) => context.UnitsOutOfService.Add(unit);

    public ImportedGrid Build()
    {
        var network = new Network { Nodes = [.. nodes.Values], Lines = lines, Links = links, BaseMva = baseMva };
        return new ImportedGrid(
            Path.GetFileNameWithoutExtension(path), network, units)
        { NodeColumns = NodeColumns, UnitColumns = UnitColumns };
    }

    private bool Joins(string from, string to, string id, string place, Location where)
    {
        if (from == to)
            Warnings.Add(where, "Branches from a bus to itself were left out", id);
        else
            context.Mark($"{place}/{id}", where);
        return from != to;
    }
}
