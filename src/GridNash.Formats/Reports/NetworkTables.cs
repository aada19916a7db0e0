using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Plays;
using GridNash.Markets;

namespace GridNash.Formats.Reports;

/// <summary>Prices and flows in one play.</summary>
internal static class NetworkTables
{
    public static IEnumerable<Block> Of(Market market, Settlement play)
    {
        var grid = new GridState(market, play);
        double mean = grid.Nodes.Select(node => node.Price).DefaultIfEmpty().Average();
        bool zoned = grid.Nodes.Any(node => node.Node.Zone != grid.Nodes[0].Node.Zone);
        yield return Zones(grid, play);
        yield return ZoneTables.Of(play);

        // Where each zone has one price, the table of zones has said all.
        if (!zoned || grid.Nodes.Any(node => node.RealTimePrice is not null) || grid.Nodes.GroupBy(node => node.Node.Zone).Any(Splits))
        {
            yield return Table.Of("Prices per MWh", grid.Nodes)
                .Text("Node", node => node.Node.Id)
                .Text("Zone", node => zoned ? node.Node.Zone : null)
                .Number("Day-ahead", node => node.Price, Quantity.Price)
                .Number("Real time", node => node.RealTimePrice, Quantity.Price)
                .Prefer(
                    "farthest from the mean price",
                    node => Math.Abs(node.Price - mean) + Math.Abs((node.RealTimePrice ?? mean) - mean));
        }

        yield return Flows(grid);
    }

    public static Table Zones(GridState grid, Settlement play)
    {
        var zones = grid.Nodes.GroupBy(node => node.Node.Zone).ToList();
        bool split = zones.Any(Splits);
        return Table.Of("Zones in the day-ahead market", zones.Count > 1 ? zones : [])
            .Text("Zone", zone => zone.Key)
            .Number("Nodes", zone => zone.Count(), Quantity.Count)
            .Number("Net export MW", zone => GridState.DayAhead(play, scenario => scenario.NetPositions, zone.Key), Quantity.Mw)
            .Number(split ? "Lowest price" : "Price", zone => zone.Min(node => node.Price), Quantity.Price)
            .Number("Highest price", zone => split ? zone.Max(node => node.Price) : null, Quantity.Price)
            .Prefer("largest", zone => zone.Count());
    }

    public static Table Flows(GridState grid) => Table.Of("Flows in MW", grid.Branches)
        .Text("Line", line => line.Id)
        .Text("From", line => line.From)
        .Text("To", line => line.To)
        .Number("Limit", line => line.LimitMw, Quantity.Mw)
        .Number("Day-ahead", line => line.FlowMw, Quantity.Mw)
        .Number("Loading", line => line.Loading, Quantity.Share)
        .Number("Overload", line => ParticipantTables.Some(line.OverloadMw), Quantity.Mw)
        .Number("After redispatch", line => line.FinalFlowMw, Quantity.Mw)
        .Prefer("most loaded", line => (line.Loading ?? 0) + line.OverloadMw);

    private static bool Splits(IEnumerable<NodeState> zone) =>
        zone.Max(node => node.Price) - zone.Min(node => node.Price) > Numbers.Negligible;
}
