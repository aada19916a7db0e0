using GridNash.Games.Mixing;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Games.Ranges;

/// <summary>The ranges of a study, with any lists beside them.</summary>
/// <param name="game">Its own lists of actions play no part.</param>
/// <param name="spansLists">Whether each list stands for the range that it spans.</param>
internal sealed class RangeGameOptions(BiddingGame game, bool spansLists) : IGameOptions
{
    private const double UsualToleranceShare = 0.02;

    // A bid stays a tick from its breakpoint, so no regret is quite zero.
    private const double LeastTolerance = 0.01;

    private readonly RangeOptions?[] dayAhead = new RangeOptions?[game.Firms], realTime = new RangeOptions?[game.Firms];

    /// <summary>See <see cref="StandingBids"/>.</summary>
    public bool BidsStand { get; init; }

    /// <summary>Whether a design's firms bid in a range in some market.</summary>
    public static bool Applies(MarketModel model, bool spansLists) =>
        Levels(model).Any(levels => new[] { OfferKind.Output, OfferKind.Up, OfferKind.Down }.Any(market =>
            model.TakesBids(market) && levels.In(market) is var (list, range) && (range is not null || (spansLists && list.Count > 1))));

    /// <summary>The multiples in force, and each unit's own prices.</summary>
    public static IEnumerable<BidLevels> Levels(MarketModel model) =>
        model.Market.Units.Select(unit => unit.BidPrices).OfType<BidLevels>().Prepend(model.Bids);

    /// <summary>The regret up to which a play counts as an equilibrium.</summary>
    public double Tolerance(double truthfulRegret) =>
        game.Model.Bids.Tolerance ?? Math.Max(LeastTolerance, (game.Model.Bids.ToleranceShare ?? UsualToleranceShare) * truthfulRegret);

    public RangeOptions DayAhead(int firm) => dayAhead[firm] ??= new(game, firm, [.. Axes(firm, OfferKind.Output, null)]);

    public RangeOptions RealTime(int firm, FirmAction after)
    {
        if (realTime[firm] is null || game.BidsSlopes(firm))
            realTime[firm] = new(game, firm, [.. Axes(firm, OfferKind.Up, after).Concat(Axes(firm, OfferKind.Down, after))
                .Select(axis => axis with { RestsDearest = BidsStand })]);
        return realTime[firm]!;
    }

    public RangeOptions[] DayAhead() => [.. game.FirmIds.Select((_, firm) => DayAhead(firm))];

    public RangeOptions[] RealTime(FirmAction[] after) => [.. after.Select((action, firm) => RealTime(firm, action))];

    FirmOptions IGameOptions.DayAhead(int firm) => DayAhead(firm);

    FirmOptions IGameOptions.RealTime(int firm, FirmAction dayAhead) => RealTime(firm, dayAhead);

    private IEnumerable<BidAxis> Axes(int firm, OfferKind market, FirmAction? after)
    {
        var (units, levels) = (game.Units[firm], game.Model.Bids);
        List<int> ordinary = [];
        foreach (var (slot, trader) in units.Index())
        {
            if (!game.Model.TakesBids(market) || (market != OfferKind.Output && !game.Model.Redispatch.MayBid(trader)))
                continue;
            if (trader.Unit is { BidPrices: null, BidSlopes.Count: 0 })
                ordinary.Add(slot);
            else if (OwnRange(trader.Unit!, market) is { } own)
                yield return BidAxis.Of(market, [slot], own, trader.CostIn(market));
            else
                yield return BidAxis.Of(market, [slot], BidMenu.OwnBids(trader, market, after?.Up[slot]));
        }

        var (list, range) = levels.In(market);
        if (ordinary.Count == 0 || (range is null && list.Count == 0))
            yield break;
        bool perUnit = levels.Per is { } per ? per == Bidder.Unit : range is not null;
        range ??= spansLists ? new BidRange { From = list.Min(), To = list.Max() } : null;
        foreach (int[] slots in ordinary.Chunk(perUnit ? 1 : ordinary.Count))
        {
            yield return range is null
                ? BidAxis.Of(market, slots, [.. list.Order().Select(multiple => new BidAdjustment(multiple))])
                : BidAxis.Of(market, slots, range, units[slots[0]].CostIn(market));
        }
    }

    private BidRange? OwnRange(Unit unit, OfferKind market) => unit.BidPrices?.In(market) switch
    {
        (_, { } range) => range,
        ([_, ..] list, _) when spansLists => new BidRange { Floor = list.Min(), Cap = list.Max() },
        _ => null,
    };
}
