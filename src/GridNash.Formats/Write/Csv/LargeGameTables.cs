using GridNash.Formats.Documents;
using GridNash.Games;
using GridNash.Studies;

namespace GridNash.Formats.Write.Csv;

/// <summary>The CSV files of designs with many small producers.</summary>
internal static class LargeGameTables
{
    public static IEnumerable<Table> Of(DesignResult[] designs) =>
    [
        Rows("large_game_zones", designs, game => game.Zones)
            .Text("zone", row => row.Item.Key)
            .Text("marginal_node", row => row.Item.Value.MarginalNode)
            .Number("price", row => row.Item.Value.Price)
            .Number("net_import_mw", row => row.Item.Value.NetImportMw),
        Rows("large_game_nodes", designs, game => game.Nodes)
            .Text("node", row => row.Item.Key)
            .Text("role", row => row.Item.Value.Role is { } role ? Words.Name(role) : null)
            .Number("nodal_price", row => row.Item.Value.NodalPrice)
            .Number("output_mw", row => row.Item.Value.OutputMw)
            .Number("forward_mw", row => row.Item.Value.ForwardMw)
            .Number("day_ahead_mw", row => row.Item.Value.DayAheadMw)
            .Number("counter_trade_mw", row => row.Item.Value.CounterTradeMw)
            .Number("extra_payoff", row => row.Item.Value.ExtraPayoff)
            .Number("running_mw_earns", row => row.Item.Value.RunningMwEarns)
            .Number("idle_mw_earns", row => row.Item.Value.IdleMwEarns),
        Rows("large_game_offers", designs, game => from unit in game.Offers from part in unit.Value select new { unit.Key, part })
            .Text("unit", row => row.Item.Key)
            .Number("from_mw", row => row.Item.part.FromMw)
            .Number("to_mw", row => row.Item.part.ToMw)
            .Number("from_price", row => row.Item.part.FromPrice)
            .Number("to_price", row => row.Item.part.ToPrice),
    ];

    private static Table<(string Design, T Item)> Rows<T>(string name, DesignResult[] designs, Func<LargeGame, IEnumerable<T>> items) =>
        Table.Of(name, from d in designs where d.LargeGame is not null from item in items(d.LargeGame!) select (d.Design, Item: item))
            .Text("design", row => row.Design);
}
