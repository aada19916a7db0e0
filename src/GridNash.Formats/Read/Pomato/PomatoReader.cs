using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Formats.Read.Tables;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Pomato;

/// <summary>Reads a data set of POMATO, from its zip archive, its folder or its workbook.</summary>
internal sealed class PomatoReader(TableSet tables, ReadContext context)
{
    // POMATO's per-unit reactances are on 1 MVA, and a network's on 100.
    private const double BaseMva = 100;

    private static readonly string[] Unmodelled = ["demand_h", "heatareas", "net_position", "storage_level", "reference_flows"];

    private readonly PomatoSeries series = new(tables, context.Warnings);
    private readonly ElementAttributes nodeColumns = new();

    public ImportedGrid Read()
    {
        var network = ReadNetwork(out var nodes);
        var plants = new PomatoPlants(Required("plants"), nodes, context);
        foreach (string name in Unmodelled.Where(name => Open(name)?.Sheet.Rows().Any() == true))
            context.Warnings.Add(new Location(tables.Path), "These tables are not modelled, and were left out", name);
        var columns = ReadSeries(nodes, plants);
        return new ImportedGrid(Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(tables.Path)), network, plants.Units)
        {
            Storage = plants.Storage,
            Series = new HourlySeries(series.Times?.Texts ?? [], columns),
            Times = series.Times,
            Interfaces = ReadTransferCapacities(network),
            NodeColumns = nodeColumns,
            UnitColumns = plants.Columns,
        };
    }

    private PomatoTable? Open(string name) => PomatoTable.Open(tables, name, context.Warnings);

    private PomatoTable Required(string name) => Open(name) ?? throw new Location(tables.Path).Error(
        $"There is no table '{name}'. A POMATO data set has nodes, lines and plants; a table of your own goes into a study.");

    private Network ReadNetwork(out IdSet ids)
    {
        var table = Required("nodes");
        List<Node> nodes = [.. table.Sheet.Rows().Select(row =>
        {
            context.Mark($"network/nodes/{table.Id(row)}", table.Sheet.Where(row));
            table.Describe(row, nodeColumns);
            return new Node(table.Id(row))
            {
                Zone = table.Cell(row, "zone").Text(),
                X = table.Find(row, "lon")?.Number(),
                Y = table.Find(row, "lat")?.Number(),
            };
        })];
        ids = new IdSet("node", nodes.Select(node => node.Id));
        return new Network
        {
            Nodes = nodes,
            Lines = Branches(Required("lines"), "lines", ids, (lines, row, from, to, mw) =>
                new Line(lines.Id(row), from, to, Reactance(lines, row)) { Limit = mw }),
            Links = Branches(Open("dclines"), "links", ids, (links, row, from, to, mw) => new Link(links.Id(row), from, to, -mw, mw)),
            BaseMva = BaseMva,
        };
    }

    // Older data sets give the susceptance.
    private static double Reactance(PomatoTable lines, SheetRow row) =>
        lines.Cell(row, "x_pu", "b") is var cell && cell.Name == "b" ? BaseMva / cell.Number() : BaseMva * cell.Number();

    private List<T> Branches<T>(PomatoTable? table, string place, IdSet nodes, Func<PomatoTable, SheetRow, string, string, double, T> make)
    {
        List<T> branches = [];
        foreach (var row in table?.Sheet.Rows() ?? [])
        {
            var (id, where) = (table!.Id(row), table.Sheet.Where(row));
            string? from = nodes.Find(table.Cell(row, "node_i").Scalar ?? ""), to = nodes.Find(table.Cell(row, "node_j").Scalar ?? "");
            if (from is null || to is null || from == to)
            {
                context.Warnings.Add(where, "Branches that do not join two nodes of the grid were left out", id);
                continue;
            }

            if (table.Find(row, "status")?.Is("planned") == true)
                context.Warnings.Add(where, "Planned branches are in service, as in POMATO", id);
            context.Mark($"network/{place}/{id}", where);
            branches.Add(make(table, row, from, to, table.Cell(row, "capacity", "maxflow").Number()));
        }

        return branches;
    }

    private List<Series> ReadSeries(IdSet nodes, PomatoPlants plants)
    {
        var demand = series.Read("demand_el", "node", nodes, cell => cell.Number());
        if (series.Times is null)
            throw new Location(tables.Path).Error("There is no demand. Add the table demand_el.");

        // POMATO's net_export is what a node receives from outside the model.
        foreach (var (node, mw) in series.Read("net_export", "node", nodes, cell => cell.Number()))
            demand[node] = [.. mw.Select((received, t) => (demand.GetValueOrDefault(node)?[t] ?? 0) - received)];
        var units = new IdSet("plant", plants.Units.Select(unit => unit.Id));
        var shares = series.Read("availability", "plant", units, cell => Availability.ReadInSeries(cell, null, context.Warnings));
        var inflows = plants.Storage.Count == 0
            ? []
            : series.Read("inflows", "plant", new IdSet("plant", plants.Storage.Select(store => store.Id)), cell =>
                cell.IsEmpty ? 0 : cell.Number());
        return
        [
            .. demand.Select(column => Series.Of(SeriesField.Demand, column.Key, column.Value)),
            .. shares.Select(column => Series.Of(SeriesField.Availability, column.Key, column.Value)),
            .. inflows.Select(column => Series.Of(SeriesField.Inflow, column.Key, column.Value)),
        ];
    }

    private List<ZoneInterface> ReadTransferCapacities(Network network)
    {
        if (Open("ntc") is not { } table)
            return [];
        var zones = new IdSet("zone", network.Nodes.Select(node => node.Zone));
        Dictionary<(string From, string To), double> open = [];
        foreach (var row in table.Sheet.Rows().Where(row => table.Cell(row, "ntc").Number() != 0))
        {
            if (zones.Find(table.Cell(row, "zone_i").Text()) is { } from && zones.Find(table.Cell(row, "zone_j").Text()) is { } to
                && from != to)
                open[(from, to)] = Math.Min(table.Cell(row, "ntc").Number(), StudyValidator.UnlimitedMw);
            else
                context.Warnings.Add(
                    table.Sheet.Where(row), "Transfer capacities that join no two zones of the grid were left out", $"line {row.Line}");
        }

        foreach (var (from, to) in network.Borders()
            .Where(border => open.Count > 0 && !open.ContainsKey(border) && !open.ContainsKey((border.To, border.From))))
            context.Warnings.Add(
                new Location(table.Sheet.File), "With 'interfaces: grid', these borders have no transfer capacity", $"{from} to {to}");
        return [.. open.Keys.Select(pair => string.CompareOrdinal(pair.From, pair.To) < 0 ? pair : (From: pair.To, To: pair.From))
            .Distinct()
            .Select(pair => new ZoneInterface(pair.From, pair.To)
            {
                Limit = open.GetValueOrDefault(pair),
                ReverseLimit = open.GetValueOrDefault((pair.To, pair.From)),
            })];
    }
}
