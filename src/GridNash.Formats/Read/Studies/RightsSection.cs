using GridNash.Formats.Read.Input;
using GridNash.Markets;
using GridNash.Rights;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>rights</c>.</summary>
internal static class RightsSection
{
    public static readonly string[] Keys =
        ["load_deviation", "rise_probability", "reserve_price", "bid_levels", "paths", "path_mw", "players", "outages", "auction"];

    public static readonly string[] BidKeys = ["id", "source", "sink", "type", "price", "max_mw", "holder"];

    public static RightsMarket Read(InputValue section, Market market, ReadContext context)
    {
        var fields = section.Fields(Keys);
        var lines = new IdSet("line", market.Network.Lines.Select(line => line.Id));
        var units = new IdSet("unit", market.Units.Select(unit => unit.Id));
        bool allOutages = fields["outages"]?.Is("all") ?? false;
        var usual = new RightsMarket();
        return new RightsMarket
        {
            LoadDeviation = fields["load_deviation"]?.Share() ?? usual.LoadDeviation,
            RiseProbability = fields["rise_probability"]?.Share() ?? usual.RiseProbability,
            ReservePrice = fields["reserve_price"]?.Number() ?? usual.ReservePrice,
            BidLevels = fields["bid_levels"]?.Integer() ?? usual.BidLevels,
            Paths = fields["paths"]?.Is("all") == true ? [.. market.Network.Lines.Select(line => line.Id)] : Ids(fields["paths"], lines),
            PathMw = lines.Numbers(fields["path_mw"], mw => mw.Number()),
            Players = Ids(fields["players"], units),
            AllOutages = allOutages,
            Outages = allOutages ? [] : Ids(fields["outages"], lines) ?? [],
            Auction = ReadBids(fields["auction"], market, context),
        };
    }

    private static string[]? Ids(InputValue? list, IdSet known) => list?.List().Select(known.Resolve).ToArray();

    private static List<RightBid> ReadBids(InputValue? table, Market market, ReadContext context)
    {
        var nodes = new IdSet("node", market.Network.Nodes.Select(node => node.Id));
        var producers = new IdSet("holder", market.Firms.Select(firm => firm.Id).Concat(market.Units.Select(unit => unit.Id)));
        return new ElementOverlay<RightBid>(
            "rights/auction",
            BidKeys,
            bid => bid.Id,
            (id, row) => new RightBid(
                id,
                nodes.Resolve(row.Required("source")),
                nodes.Resolve(row.Required("sink")),
                row.Required("price").Number(),
                row.Required("max_mw").Number()),
            (bid, row) => bid with
            {
                Type = row["type"]?.Choice<RightType>() ?? default,
                Holder = row["holder"]?.Text() is { } holder ? producers.Find(holder) ?? holder : null,
            }).Read(table, [], context);
    }
}
