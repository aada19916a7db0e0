using GridNash.Markets;
using GridNash.Markets.Model;

namespace GridNash.Games.Ranges;

/// <summary>One number that a firm chooses: the multiple or the price of some of its units in one market.</summary>
/// <param name="Market">Day-ahead output, up or down.</param>
/// <param name="Slots">The units, by their places in the firm.</param>
/// <param name="Low">The least value.</param>
/// <param name="High">The largest.</param>
internal sealed record BidAxis(OfferKind Market, int[] Slots, double Low, double High)
{
    /// <summary>Where the value is a price: the one that bids cost.</summary>
    public double? CostPrice { get; init; }

    /// <summary>Where the value is a place in a list: that list.</summary>
    public BidAdjustment[]? Listed { get; init; }

    /// <summary>Whether a bid that makes no difference stays at the dearest end, and not at cost.</summary>
    public bool RestsDearest { get; init; }

    public double Width => High - Low;

    public double Rest => RestsDearest ? Dearest : NearestCost;

    public double NearestCost => ValueOf(BidAdjustment.Truthful);

    /// <summary>The end that is likeliest to be accepted.</summary>
    public double Keenest => Market == OfferKind.Down ? High : Low;

    public double Dearest => Market == OfferKind.Down ? Low : High;

    public static BidAxis Of(OfferKind market, int[] slots, BidAdjustment[] listed) =>
        new(market, slots, 0, listed.Length - 1) { Listed = listed };

    /// <summary>A unit's range, given what its first MW costs in that market.</summary>
    public static BidAxis Of(OfferKind market, int[] slots, BidRange range, double cost)
    {
        if (!range.HasPrice)
            return Between(range.From ?? 1, range.To ?? 1, 1);
        var (from, to) = cost < 0 ? (range.To * cost, range.From * cost) : (range.From * cost, range.To * cost);
        return Between(new[] { from, range.Floor }.Max() ?? cost, new[] { to, range.Cap }.Min() ?? cost, cost) with { CostPrice = cost };

        // Ends that cross leave one bid: the nearest to cost that lies between them.
        BidAxis Between(double low, double high, double truthful) => low <= high
            ? new(market, slots, low, high)
            : new(market, slots, Math.Clamp(truthful, high, low), Math.Clamp(truthful, high, low));
    }

    // Rounded, so that a bid that is reached in two ways is one bid.
    public BidAdjustment At(double value) => Listed is not null ? Listed[(int)Math.Round(value)]
        : CostPrice is null ? new BidAdjustment(Math.Round(value, 12))
        : new BidAdjustment(Price: Math.Round(value, 10));

    /// <summary>The value of a bid, or the nearest one.</summary>
    public double ValueOf(BidAdjustment bid) => Listed is not null
        ? Math.Max(0, Array.IndexOf(Listed, bid))
        : Math.Clamp(CostPrice is { } cost ? bid.Price ?? bid.Multiple * cost : bid.Multiple, Low, High);
}
