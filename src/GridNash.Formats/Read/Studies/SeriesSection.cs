using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>series</c>, and lays them over those of the grid file.</summary>
internal static class SeriesSection
{
    private const string Factor = "factor";

    public static HourlySeries Read(Mapping sections, HourlySeries imported, Market market, ImportedGrid grid, ReadContext context)
    {
        var fields = sections["series"]?.Fields(StudyKeys.Series);
        var tables = fields is null ? [] : ReadTables(fields, market, grid, context);

        // A grid with one snapshot already shows its values, and fits series of any length.
        bool onGrid = imported.Hours > 1 || tables.Count == 0;
        var (series, times) = onGrid ? (imported, grid.Times) : (HourlySeries.None, null);
        foreach (var (entry, table, _) in tables)
        {
            if (series.Hours > 0 && table.Labels.Count != series.Hours)
            {
                throw entry.Error(
                    $"{entry.Name} has {table.Labels.Count} hours, but the other series have {series.Hours}. Make them equally long.");
            }

            series = series with { Labels = series.Hours > 0 && !table.Dated ? series.Labels : table.Labels };
            if (times is not null)
                table.Times?.WarnIfUnlike(times, context.Warnings);
            times = times?.Stamps is null && (times is null || table.Times?.Stamps is not null) ? table.Times : times;
        }

        series = series.WithLengths(
            StatedLengths(sections, fields, series.Hours) ?? (onGrid ? grid.Weightings : null)
                ?? PeriodLengths.Of(times, context.Warnings));
        double[] Values(SeriesTable table, string id) =>
            table.InEnergy.Contains(id) ? [.. table.Columns[id].Select((mwh, row) => mwh / series.LengthOf(row))] : table.Columns[id];
        var columns = from source in tables from id in source.Table.Columns.Keys select source.Make(id, Values(source.Table, id));
        return series with { Columns = [.. series.Columns, .. columns] };
    }

    private static List<Source> ReadTables(Mapping fields, Market market, ImportedGrid grid, ReadContext context)
    {
        List<Source> tables = [];
        void Add(string key, IdSet ids, Func<InputValue, double> read, Func<string, double[], Series> make)
        {
            if (fields[key] is not { } entry)
                return;
            var table = SeriesTable.Read(key == "demand_factor" && entry.Items is not null ? Wrap(entry) : entry, key, ids, read, context);
            tables.Add(new Source(entry, table, make));
        }

        var nodes = market.Network.Nodes;
        var units = new IdSet("unit", market.Units.Select(unit => unit.Id).Concat(context.UnitsOutOfService));
        var zones = Zones(nodes, grid);
        Add("demand_factor", new IdSet("column", [Factor]), cell => cell.Share(), (_, values) => Spread(values, nodes, 1));
        Add(
            "zone_demand",
            new IdSet("zone", zones.Keys),
            cell => cell.Number(),
            (zone, values) => Spread(values, zones[zone], Total(zone, zones[zone], fields.Source)));
        Add(
            "demand",
            new IdSet("node", nodes.Select(node => node.Id)),
            cell => cell.Number(),
            (id, values) => Series.Of(SeriesField.Demand, id, values));
        var capacities = market.Units.DistinctBy(unit => unit.Id).ToDictionary(unit => unit.Id, unit => unit.Capacity);
        foreach (var (key, inMw) in new[] { ("availability", false), ("available_mw", true) })
        {
            Add(
                key,
                units,
                cell => Availability.ReadInSeries(
                    inMw ? cell with { IsPower = true } : cell,
                    inMw || cell.IsPower ? capacities.GetValueOrDefault(cell.Name, double.MaxValue) : null,
                    context.Warnings),
                (id, values) => Series.Of(SeriesField.Availability, id, values));
        }

        Add("cost", units, cell => cell.Number(), (id, values) => Series.Of(SeriesField.Cost, id, values));
        var storage = new IdSet("storage unit", market.Storage.Select(store => store.Id).Concat(context.UnitsOutOfService));
        if (context.SchedulesStorage)
            Add("inflow", storage, Inflow, (id, values) => Series.Of(SeriesField.Inflow, id, values));
        else if (fields["inflow"] is { } idle)
            context.Warnings.Add(idle.Where, "The inflow was not read, since there is no horizon.");
        return tables;
    }

    private static double[]? StatedLengths(Mapping sections, Mapping? fields, int rows)
    {
        if (sections["period_hours"] is { } twice && fields?["period_hours"] is not null)
            throw twice.Error("period_hours is given both here and under 'series'. Keep one.");
        if ((sections["period_hours"] ?? fields?["period_hours"]) is not { } entry)
            return null;
        if (rows == 0)
            throw entry.Error("period_hours is the length of the rows of series, and there are none. Add 'series', or remove it.");
        double[] hours = entry.Numbers(item => item.Number() is > 0 and <= StudyValidator.MaxMagnitude and var length
            ? length
            : throw item.Error($"period_hours is {item.Text()}, but must be above 0, such as 0.25 for quarters of an hour."));
        return hours.Length == rows ? hours
            : hours is [var each] ? [.. Enumerable.Repeat(each, rows)]
            : throw entry.Error($"period_hours has {hours.Length} values, but the series have {rows} rows. Give one, or one for each row.");
    }

    private static double Inflow(InputValue cell) => cell.Number() is >= 0 and var mw
        ? mw
        : throw cell.Error($"The inflow of {cell.Name} is {cell.Text()}, but must be 0 or more.");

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

    private sealed record Source(InputValue Entry, SeriesTable Table, Func<string, double[], Series> Make);
}
