using GridNash.Formats.Documents;
using GridNash.Formats.Reports;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Write.Csv;

/// <summary>The CSV files of a clearing. Each is always written, so that none is left over from an earlier run.</summary>
internal static class ClearingTables
{
    public static IEnumerable<Table> Of(ClearingResult result) =>
    [
        Table.Of("summary", [result])
            .Text("design", cleared => cleared.Design)
            .Each(OutcomeTables.Totals, (table, figure) => table.Number(figure.Key, cleared => figure.Of(cleared.Settlement))),
        Table.Of("nodes", result.Nodes)
            .Text("node", node => node.Key)
            .Number("price", node => node.Value.Price)
            .Number("energy", node => node.Value.Energy)
            .Number("congestion", node => node.Value.Congestion),
        Table.Of("units", result.Units)
            .Text("unit", unit => unit.Key)
            .Number("mw", unit => unit.Value.Mw)
            .Number("day_ahead_mw", unit => unit.Value.DayAheadMw)
            .Number("profit", unit => result.Settlement.Units.GetValueOrDefault(unit.Key)?.Profit),
        Table.Of("consumers", result.Settlement.Consumers).Consumer(consumer => consumer),
        Table.Of("storage", result.Settlement.Storage ?? new Dictionary<string, StorageDispatch>()).Dispatch(store => store),
        Table.Of("zones", result.Settlement.Zones).Zone(zone => zone),
        Table.Of("lines", result.Lines)
            .Text("line", line => line.Key)
            .Number("flow_mw", line => line.Value.FlowMw)
            .Number("day_ahead_flow_mw", line => line.Value.DayAheadFlowMw)
            .Number("limit_mw", line => line.Value.LimitMw)
            .Number("shadow_price", line => line.Value.ShadowPrice),
        Table.Of("binding", result.Binding).Text("limit", limit => limit.Name).Number("shadow_price", limit => limit.ShadowPrice),
        .. ResultTables.Domains([(result.Design, result.FlowBased)]),
    ];

    public static IEnumerable<Table> Of(HoursResult result) =>
    [
        Table.Of("hours", result.Hours)
            .Number("hour", hour => hour.Hour)
            .Text("time", hour => hour.Time)
            .Number("hours", hour => hour.Length)
            .Number("production_cost", hour => hour.ProductionCost)
            .Number("cost_with_shedding", hour => hour.CostWithShedding)
            .Number("consumer_cost", hour => hour.ConsumerCost)
            .Number("overload_mw", hour => hour.OverloadMw)
            .Number("redispatch_mw", hour => hour.RedispatchMw)
            .Number("shed_mw", hour => hour.ShedMw)
            .Number("storage_turned_mw", hour => hour.StorageTurnedMw),
        ByHour("nodes", result, hour => hour.Prices).Text("node", row => row.Entry.Key).Number("price", row => row.Entry.Value),
        ByHour("units", result, hour => hour.Units).Text("unit", row => row.Entry.Key).Number("mw", row => row.Entry.Value),
        ByHour("storage", result, hour => hour.Storage).Dispatch(row => row.Entry),
    ];

    private static Table<(int Hour, KeyValuePair<string, T> Entry)> ByHour<T>(
        string name, HoursResult result, Func<HourResult, IReadOnlyDictionary<string, T>> entries) =>
        Table.Of(name, result.Hours.SelectMany(entries, (hour, entry) => (hour.Hour, Entry: entry))).Number("hour", row => row.Hour);
}
