using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>network</c>: a grid file, the study's own tables, or a grid file changed by tables.</summary>
internal static class NetworkSection
{
    public static ImportedGrid Read(InputValue section, StatedFields stated, ReadContext context)
    {
        if (section.Scalar is not null)
            return GridFile.Read(context.PathOf(section), context);
        var fields = section.Fields(StudyKeys.Network);
        var grid = fields["file"] is { } file
            ? GridFile.Read(context.PathOf(file), context) : new ImportedGrid("", new Network { Nodes = [] }, []);
        var nodes = ReadNodes(fields["file"] is null ? fields.Required("nodes") : fields["nodes"], grid, stated, context);
        var ids = new IdSet("node", nodes.Select(node => node.Id));
        return grid with
        {
            Network = new Network
            {
                Nodes = nodes,
                Lines = Lines(ids, stated, grid).Read(fields["lines"], grid.Network.Lines, context).ConvertAll(RoundingNoise.Remove),
                Links = Links(ids, stated).Read(fields["links"], grid.Network.Links, context).ConvertAll(RoundingNoise.Remove),
                BaseMva = fields["base_mva"]?.Number() ?? grid.Network.BaseMva,
            },
        };
    }

    private static List<Node> ReadNodes(InputValue? table, ImportedGrid grid, StatedFields stated, ReadContext context)
    {
        var zones = new GroupNames("zone", context);
        Node Change(Node node, Mapping row) => node with
        {
            Zone = row["zone"] is { } zone ? zones.Of(zone) : node.Zone,
            Demand = row["demand"]?.Number() ?? node.Demand,
            X = row["x"]?.Number() ?? node.X,
            Y = row["y"]?.Number() ?? node.Y,
        };

        List<(string Id, Location Where)> unzoned = [];
        var nodes = new ElementOverlay<Node>("network/nodes", StudyKeys.Node, node => node.Id, (id, _) => new Node(id), Change)
        {
            OnRow = (id, row) =>
            {
                stated.Note(id, row, ("demand", SeriesField.Demand));
                grid.NodeColumns.Set(id, row);
                if (row.IsBlank("zone") && grid.Network.Nodes.Count == 0)
                    unzoned.Add((id, row.Source.Where));
            },
        }.Read(table, grid.Network.Nodes, context);
        foreach (var (id, where) in nodes.Exists(node => node.Zone != Node.DefaultZone) ? unzoned : [])
            context.Warnings.Add(where, $"An empty zone was read as a zone of its own, '{Node.DefaultZone}'", id);
        return nodes;
    }

    private static ElementOverlay<Line> Lines(IdSet nodes, StatedFields stated, ImportedGrid grid) => new(
        "network/lines",
        StudyKeys.Line,
        line => line.Id,
        (id, row) => new Line(id, row.Required("from").Text(), row.Required("to").Text(), row.Required("reactance").Number()),
        (line, row) => line with
        {
            From = row["from"] is { } from ? nodes.Resolve(from) : line.From,
            To = row["to"] is { } to ? nodes.Resolve(to) : line.To,
            Reactance = row["reactance"]?.Number() ?? line.Reactance,
            Limit = row["limit"] is { } limit ? limit.Limit() : line.Limit,
            ReverseLimit = row["reverse_limit"] is { } reverse ? reverse.Limit() ?? StudyValidator.UnlimitedMw
                : row["limit"] is null ? line.ReverseLimit : null,
            PhaseShift = row["phase_shift"]?.Number() ?? line.PhaseShift,
        })
    {
        Bound = "limit",
        OnRow = (id, row) =>
        {
            stated.Note(id, row, ("limit", SeriesField.Limit));
            if (row["phase_shift"] is not null)
                grid.ShiftRanges.Remove(id);
        },
    };

    private static ElementOverlay<Link> Links(IdSet nodes, StatedFields stated) => new(
        "network/links",
        StudyKeys.Link,
        link => link.Id,
        (id, row) =>
        {
            double most = row.Required("max_mw").Limit() ?? StudyValidator.UnlimitedMw;

            // Run backwards, a link with losses or a cost would create power or money.
            bool oneWay = row["efficiency"]?.Share() is not (null or 1) || row["cost"]?.Number() is not (null or 0);
            return new Link(id, row.Required("from").Text(), row.Required("to").Text(), oneWay ? 0 : -Math.Abs(most), most);
        },
        (link, row) => link with
        {
            From = row["from"] is { } from ? nodes.Resolve(from) : link.From,
            To = row["to"] is { } to ? nodes.Resolve(to) : link.To,
            MinMw = row["min_mw"]?.Number() ?? link.MinMw,
            MaxMw = row["max_mw"] is { } most ? most.Limit() ?? StudyValidator.UnlimitedMw : link.MaxMw,
            Efficiency = row["efficiency"]?.Share() ?? link.Efficiency,
            FixedLossMw = row["fixed_loss_mw"]?.Number() ?? link.FixedLossMw,
            Cost = row["cost"]?.Number() ?? link.Cost,
        })
    {
        OnRow = (id, row) => stated.Note(
            id,
            row,
            ("min_mw", SeriesField.LinkMinMw),
            ("max_mw", SeriesField.LinkMaxMw),
            ("efficiency", SeriesField.LinkEfficiency),
            ("cost", SeriesField.LinkCost)),
    };
}
