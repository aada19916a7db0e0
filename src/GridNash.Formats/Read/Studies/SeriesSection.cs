using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>series</c>, and lays them over those of the grid file.</summary>
internal static class SeriesSection
{
    private const string Factor = "factor";

    public static HourlySeries Read(InputValue? section, HourlySeries imported, Market market, ImportedGrid grid, ReadContext context)
    {
        if (section is null)
            return imported;
        var fields = section.Fields(StudyKeys.Series);

        // A grid with one snapshot already shows its values, and fits series of any length.
        var series = imported.Hours > 1 ? imported : HourlySeries.None;
        void Add(string key, IdSet ids, Func<InputValue, double> read, Func<string, double[], Series> make)
        {
            if (fields[key] is not { } entry)
                return;
            var table = SeriesTable.Read(key == "demand_factor" && entry.Items is not null ? Wrap(entry) : entry, ids, read, context);
            if (series.Hours > 0 && table.Labels.Count != series.Hours)
            {
                throw entry.Error(
                    $"{key} has {table.Labels.Count} hours, but the other series have {series.Hours}. Make them equally long.");
            }

            series = new HourlySeries(
                series.Hours > 0 && !table.Dated ? series.Labels : table.Labels,
                [.. series.Columns, .. table.Columns.Select(column => make(column.Key, column.Value))]);
        }

        var nodes = market.Network.Nodes;
        var units = new IdSet("unit", market.Units.Select(unit => unit.Id).Concat(context.UnitsOutOfService));
        var zones = Zones(nodes, grid);
        Add("demand_factor", new IdSet("column", [Factor]), cell => cell.Share(), (_, values) => Spread(values, nodes, 1));
        Add(
            "zone_demand",
            new IdSet("zone", zones.Keys),
            cell => cell.Number(),
            (zone, values) => Spread(values, zones[zone], Total(zone, zones[zone], section)));
        Add(
            "demand",
            new IdSet("node", nodes.Select(node => node.Id)),
            cell => cell.Number(),
            (id, values) => Series.Of(SeriesField.Demand, id, values));
        Add("availability", units, Availability, (id, values) => Series.Of(SeriesField.Availability, id, values));
        Add("cost", units, cell => cell.Number(), (id, values) => Series.Of(SeriesField.Cost, id, values));
        return series.Hours > 0 ? series : imported;
    }

    private static InputValue Wrap(InputValue list) => new(list.Where, list.Name) { Members = [list with { Name = Factor }] };

    // Published series go by the grid's own areas, which stay usable when a study draws other zones.
    private static Dictionary<string, Node[]> Zones(IReadOnlyList<Node> nodes, ImportedGrid grid)
    {
        var zones = nodes.GroupBy(node => node.Zone).ToDictionary(zone => zone.Key, zone => zone.ToArray());
        foreach (var area in grid.Network.Nodes.GroupBy(node => node.Zone))
            zones.TryAdd(area.Key, [.. area]);
        return zones;
    }

    private static double Total(string zone, Node[] nodes, InputValue section) => nodes.Sum(node => node.Demand) is > 0 and var total
        ? total
        : throw section.Error(
            $"Zone {Location.Quote(zone)} has no demand by which to share its series among its nodes. Give the series by node.");

    private static Series Spread(double[] values, IEnumerable<Node> nodes, double total) =>
        new(SeriesField.Demand, values, nodes.Where(node => node.Demand != 0).ToDictionary(node => node.Id, node => node.Demand / total));

    private static double Availability(InputValue cell) => cell.Share() is >= 0 and <= 1 and var share
        ? share
        : throw cell.Error($"The availability of {cell.Name} is {cell.Text()}, but must be a share of capacity from 0 to 1.");
}
