using GridNash.Formats.Documents;
using GridNash.Studies;
using GridNash.Zoning;

namespace GridNash.Formats.Reports.Zoning;

/// <summary>The best maps of zones, beside today's and beside nodal pricing.</summary>
internal static class ZoningReport
{
    public static Report Of(Study study, ZoneSearchResult result) => new(
        result.Study,
        $"Bidding zones{(result.Within is { } zone ? $" within {zone}" : "")} for design {result.Design}"
            + (result.Share is { } share ? $", with new borders open to {Numbers.Percent(share)} of their lines and links" : ""),
        Blocks(new ZoningView(study, result)));

    private static IEnumerable<Block> Blocks(ZoningView view) =>
    [
        .. ZoningFindings.Of(view),
        .. view.Result.Notes.Select(note => new Paragraph(note, Tone.Caveat)),
        .. view.Result.Maps.Count == 0 ? [] : (Block[])
        [
            Totals(view),
            new PageOnly(() => ZoningCharts.Of(view)),
            ByZone(view),
            Members(view),
            OtherHours(view),
        ],
        Effort(view),
    ];

    private static Table Totals(ZoningView view) => Table
        .Of($"Maps, {(view.Result.Honest ? "under honest bids" : "in the worst equilibrium")}, {view.Period}",
            [.. view.References, .. view.Shown])
        .Text("Map", row => row.Name)
        .Number(Words.Capitalised(view.HasOwnObjective ? view.Objective : "objective"), row =>
            view.HasOwnObjective ? row.Map.Objective : null)
        .Number("Cost", row => row.Map.Figures.CostWithShedding)
        .Number($"Honest {view.Objective}", row => view.Result.Honest ? null : row.Map.Honest.Objective)
        .Number("Consumers pay", row => row.Map.Figures.ConsumerCost)
        .Number("Redispatch MWh", row => row.Map.Figures.RedispatchMwh, Quantity.Mw)
        .Number("Inc-dec MWh", row => view.Result.Honest ? null : row.Map.Figures.OversoldMwh, Quantity.Mw)
        .Number("Withheld MWh", row => ParticipantTables.Some(row.Map.Figures.WithheldMwh), Quantity.Mw)
        .Number("Extra profit", row => view.Result.Honest ? null : row.Map.Figures.TotalProfit - row.Map.Honest.TotalProfit)
        .Explain("A map is named by its number of zones and its place. Cost counts shed demand at the cap."
            + (view.Result.TodayAtShare is null ? ""
                : " Today has the study's interfaces, and at the share it has borders like the new maps'.")
            + (view.Result.Honest ? "" : " Extra profit is the producers' profit less that under honest bids."));

    private static Table ByZone(ZoningView view) => Table
        .Of(
            $"By zone, {view.Period}",
            from named in view.References.Where(named => !ReferenceEquals(named.Map, view.Result.TodayAtShare)).Concat(view.Winners)
            from zone in view.ZonesInArea(named.Map)
            select (named.Name, Zone: zone, Figures: named.Map.ByZone![zone]))
        .Text("Map", row => row.Name)
        .Text("Zone", row => row.Zone)
        .Keys()
        .Number("Production cost", row => row.Figures.ProductionCost)
        .Number("Load payments", row => row.Figures.LoadPayments)
        .Number("Redispatch MWh", row => row.Figures.RedispatchMwh, Quantity.Mw)
        .Number("Its expense", row => ParticipantTables.Some(row.Figures.RedispatchExpense))
        .Number("Inc-dec MWh", row => ParticipantTables.Some(row.Figures.OversoldMwh), Quantity.Mw)
        .Number("Withheld MWh", row => ParticipantTables.Some(row.Figures.WithheldMwh), Quantity.Mw)
        .Number("HHI", row => row.Figures.Hhi, Quantity.Count)
        .Explain("HHI sums the squared percentage shares of the zone's suppliers: 10,000 is a monopoly. Nodal pricing is split by "
            + "today's zones.");

    private static Table Members(ZoningView view) => Table
        .Of(
            "The winners' zones",
            from named in view.Winners
            from zone in view.ZonesInArea(named.Map)
            select (named.Name, Zone: zone, Nodes: named.Map.Zones[zone]))
        .Text("Map", row => row.Name)
        .Text("Zone", row => row.Zone)
        .Keys()
        .Number("Nodes", row => row.Nodes.Count, Quantity.Count)
        .Text("Which", row => Words.List(row.Nodes));

    private static Table OtherHours(ZoningView view) => Table
        .Of($"{Words.Capitalised(view.Objective)} in hours that did not choose the map",
            from count in view.Result.Counts where count.HoldOut is not null select (count.Count, Held: count.HoldOut))
        .Text("Map", row => $"{row.Count}-{row.Held.Place}")
        .Number("Hours", row => row.Held.Hours.Count, Quantity.Count)
        .Number("Its own", row => row.Held.Objective)
        .Number("Today", row => row.Held.Today)
        .Number("Nodal", row => row.Held.Nodal)
        .Number("Hours without an answer", row => ParticipantTables.Some(row.Held.FailedHours.Count), Quantity.Count);

    private static Table Effort(ZoningView view) => Table.Of("The search", view.Result.Counts)
        .Number("Zones", count => count.Count, Quantity.Count)
        .Number("Maps tried", count => count.Tried, Quantity.Count)
        .Number("Ranked", count => count.Ranked, Quantity.Count)
        .Text("Complete", count => count.Complete ? "yes" : "no");
}
