using GridNash.Markets;
using GridNash.Rights;

namespace GridNash.Studies.Validation;

internal static partial class StudyValidator
{
    public const int MaxRightBids = 100_000;
    public const int MaxPathLevels = 101;

    private static void CheckRights(RightsMarket? rights, Market market, HashSet<string> nodes)
    {
        if (rights is null)
            return;
        var part = new StudyElement("rights", "Rights");
        part.Share("load_deviation", rights.LoadDeviation);
        part.Share("rise_probability", rights.RiseProbability);
        part.AtLeast("reserve_price", rights.ReservePrice, 0);
        part.AtLeast("bid_levels", rights.BidLevels, 2);
        CheckCount("rights/bid_levels", "bid levels", rights.BidLevels, MaxPathLevels);

        HashSet<string> lines = [.. market.Network.Lines.Select(line => line.Id)];
        CheckList(part, "paths", "line", rights.Paths ?? [], lines);
        CheckList(part, "outages", "line", rights.Outages, lines);
        CheckList(part, "players", "unit", rights.Players ?? [], [.. market.Units.Select(unit => unit.Id)]);
        foreach (var (line, mw) in rights.PathMw)
        {
            part.Known($"path_mw/{line}", "path", line, rights.Paths ?? (IReadOnlyCollection<string>)lines);
            part.AtLeast($"path_mw/{line}", mw, 0);
        }

        if (rights.Auction.Count == 0 && (rights.AllOutages || rights.Outages.Count > 0))
            throw part.Error("outages", "outages apply to the network auction, which has no bids. Add 'auction', or remove them.");
        CheckRightBids(rights.Auction, nodes);
    }

    private static void CheckList(StudyElement part, string key, string kind, IReadOnlyList<string> listed, HashSet<string> known)
    {
        HashSet<string> seen = [];
        foreach (string id in listed)
        {
            part.Known($"{key}/{id}", kind, id, known);
            if (!seen.Add(id))
                throw part.Error(key, $"{key} lists {kind} '{id}' twice. List it once.");
        }
    }

    private static void CheckRightBids(IReadOnlyList<RightBid> bids, HashSet<string> nodes)
    {
        CheckCount("rights/auction", "bids", bids.Count, MaxRightBids);
        HashSet<string> ids = [];
        foreach (var bid in bids)
        {
            var part = StudyElement.Of("rights/auction", "Bid", bid.Id);
            part.Unique(bid.Id, ids, "bids");
            part.Known("source", "node", bid.Source, nodes);
            part.Known("sink", "node", bid.Sink, nodes);
            part.Defined("type", bid.Type);
            part.Finite("price", bid.Price);
            part.AtLeast("max_mw", bid.MaxMw, 0);
            part.Megawatts("max_mw", bid.MaxMw);
            if (bid.Source == bid.Sink)
                throw part.Error("sink", $"source and sink are both '{bid.Sink}'. A right joins two nodes; change one.");
        }
    }
}
