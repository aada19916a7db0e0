using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Plays;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>The totals of a play by zone. With one zone the tables are empty.</summary>
internal static class ZoneTables
{
    private const string Footnote =
        "A zone's redispatch is half of what is counter-traded up in it, and half of what is counter-traded down.";

    public static Table Of(Settlement play) => Figures(Table.Of("By zone, per hour", Rows(null, play)).Text("Zone", row => row.Zone));

    public static Table Of(IEnumerable<DesignResult> designs) => Figures(Table
        .Of(
            "By zone, per hour, in the worst equilibrium",
            designs.Where(design => design.Worst is not null).SelectMany(design => Rows(design.Design, NamedPlay.Leading(design).Outcome))
                .GroupBy(row => row.Zone).SelectMany(zone => zone))
        .Text("Zone", row => row.Zone)
        .Text("Design", row => row.Design)
        .Keys());

    /// <summary>The columns of <c>zones.csv</c>, for a clearing and a play alike.</summary>
    public static Table<T> Zone<T>(this Table<T> table, Func<T, KeyValuePair<string, ZoneSettlement>> zone) => table
        .Text("zone", row => zone(row).Key)
        .Number("production_cost", row => zone(row).Value.ProductionCost)
        .Number("load_payments", row => zone(row).Value.LoadPayments)
        .Number("profit", row => zone(row).Value.Profit)
        .Number("redispatch_mw", row => zone(row).Value.RedispatchMw)
        .Number("redispatch_expense", row => zone(row).Value.RedispatchExpense)
        .Number("up_mw", row => zone(row).Value.UpMw)
        .Number("down_mw", row => zone(row).Value.DownMw);

    private static IEnumerable<ZoneRow> Rows(string? design, Settlement play) =>
        play.Zones.Count > 1 ? play.Zones.Select(zone => new ZoneRow(zone.Key, design, zone.Value)) : [];

    private static Table<ZoneRow> Figures(Table<ZoneRow> table)
    {
        var busiest = table.Rows.ToLookup(row => row.Zone, row => 1e6 * row.Figures.RedispatchMw + Math.Abs(row.Figures.LoadPayments))
            .ToDictionary(zone => zone.Key, zone => zone.Max());
        return table
            .Number("Production cost", row => row.Figures.ProductionCost)
            .Number("Load payments", row => row.Figures.LoadPayments)
            .Number("Profit", row => row.Figures.Profit)
            .Number("Redispatch MW", row => ParticipantTables.Some(row.Figures.RedispatchMw), Quantity.Mw)
            .Number("Its expense", row => ParticipantTables.Some(row.Figures.RedispatchExpense))
            .Prefer("of the zones with the most redispatch", row => busiest[row.Zone])
            .Explain(table.Rows.Any(row => row.Figures.RedispatchMw > Numbers.Negligible) ? Footnote : null);
    }

    private sealed record ZoneRow(string Zone, string? Design, ZoneSettlement Figures);
}
