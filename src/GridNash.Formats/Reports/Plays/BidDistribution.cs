using GridNash.Games;

namespace GridNash.Formats.Reports.Plays;

/// <summary>How likely each of a unit's prices is in one market, over the path of a mixed play.</summary>
/// <param name="Market">day-ahead, up or down.</param>
/// <param name="Firm">Its owner.</param>
/// <param name="Unit">Its id.</param>
/// <param name="Prices">In rising order.</param>
internal sealed record BidDistribution(string Market, string Firm, string Unit, IReadOnlyList<(double Price, double Probability)> Prices)
{
    public double Mean => Prices.Sum(bid => bid.Price * bid.Probability);

    public double Spread => Prices[^1].Price - Prices[0].Price;

    public static IEnumerable<BidDistribution> Of(Outcome play)
    {
        if (play.Strategies is not { } strategies)
            return [];
        var later = strategies.Subgames.Where(subgame => subgame.Probability > 0)
            .Select(subgame => (subgame.RealTime, subgame.Probability));
        return [.. In("day-ahead", [(strategies.DayAhead, 1)], draw => draw.Bids), .. In("up", later, draw => draw.Up),
            .. In("down", later, draw => draw.Down)];
    }

    private static IEnumerable<BidDistribution> In(
        string market,
        IEnumerable<(IReadOnlyDictionary<string, IReadOnlyList<DrawnBids>> Firms, double Probability)> rounds,
        Func<DrawnBids, IReadOnlyDictionary<string, double>?> prices) =>
        from round in rounds
        from firm in round.Firms
        from draw in firm.Value
        from bid in prices(draw) ?? Enumerable.Empty<KeyValuePair<string, double>>()
        group (Price: bid.Value, Probability: round.Probability * draw.Probability) by (Firm: firm.Key, Unit: bid.Key) into unit
        select new BidDistribution(market, unit.Key.Firm, unit.Key.Unit,
            [.. unit.GroupBy(bid => bid.Price, (price, same) => (price, same.Sum(bid => bid.Probability))).Order()]);
}
