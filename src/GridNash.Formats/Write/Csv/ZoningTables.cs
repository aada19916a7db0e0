using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Zoning;
using GridNash.Studies;
using GridNash.Zoning;

namespace GridNash.Formats.Write.Csv;

/// <summary>The CSV files of a search for zones. A study takes <c>zones-3-1.csv</c> and <c>interfaces-3-1.csv</c> as they are.</summary>
internal static class ZoningTables
{
    public static IEnumerable<Table> Of(Study study, ZoneSearchResult result)
    {
        var view = new ZoningView(study, result);
        yield return Table.Of("maps", view.References.Concat(result.Maps.Select(map => new NamedMap(ZoningView.NameOf(map), map))))
            .Text("map", row => row.Name)
            .Number("count", row => row.Map.Count)
            .Number("place", row => row.Map.Place)
            .Number("objective", row => row.Map.Objective)
            .Number("honest_objective", row => row.Map.Honest.Objective)
            .Number("cost_with_shedding", row => row.Map.Figures.CostWithShedding)
            .Number("consumer_cost", row => row.Map.Figures.ConsumerCost)
            .Number("total_profit", row => row.Map.Figures.TotalProfit)
            .Number("redispatch_mwh", row => row.Map.Figures.RedispatchMwh)
            .Number("oversold_mwh", row => row.Map.Figures.OversoldMwh)
            .Number("withheld_mwh", row => row.Map.Figures.WithheldMwh);
        yield return Table.Of(
                "maps-by-zone",
                from named in view.References.Concat(view.Shown)
                where named.Map.ByZone is not null
                from zone in named.Map.ByZone!
                select (named.Name, Zone: zone.Key, Nodes: named.Map.Zones[zone.Key].Count, Figures: zone.Value))
            .Text("map", row => row.Name)
            .Text("zone", row => row.Zone)
            .Number("nodes", row => row.Nodes)
            .Number("production_cost", row => row.Figures.ProductionCost)
            .Number("load_payments", row => row.Figures.LoadPayments)
            .Number("redispatch_expense", row => row.Figures.RedispatchExpense)
            .Number("redispatch_mwh", row => row.Figures.RedispatchMwh)
            .Number("oversold_mwh", row => row.Figures.OversoldMwh)
            .Number("withheld_mwh", row => row.Figures.WithheldMwh)
            .Number("hhi", row => row.Figures.Hhi);
        foreach (var (name, map) in view.Shown)
        {
            yield return Table.Of($"zones-{name}", map.Zones.SelectMany(zone => zone.Value.Select(node => (Node: node, Zone: zone.Key))))
                .Text("node", row => row.Node)
                .Text("zone", row => row.Zone);
            if (map.Interfaces.Count > 0)
            {
                yield return Table.Of($"interfaces-{name}", map.Interfaces)
                    .Text("from", border => border.From)
                    .Text("to", border => border.To)
                    .Number("limit", border => border.Limit)
                    .Number("reverse_limit", border => border.ReverseLimit)
                    .Number("share", border => border.Share);
            }
        }
    }
}
