using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>One market of any design, as price takers are said to leave it.</summary>
/// <param name="Auction">Its network and offers. Those of no trader, such as links and shedding, stand at their cost.</param>
/// <param name="Mw">By offer.</param>
/// <param name="Prices">By node.</param>
/// <param name="Positions">One for each trader.</param>
internal sealed record ClearedMarket(Auction Auction, double[] Mw, double[] Prices, TraderPosition[] Positions)
{
    public double[] Injections { get; } = Auction.NetInjections(Mw);

    /// <summary>The balances, and the flow limits that are reached.</summary>
    public List<LoadedLimit> Binding() =>
    [
        .. Auction.Limits.Balances.Concat(Auction.Limits.Reached(Injections).Select(reached => Auction.Limits[reached.Number]))
            .Select(limit => new LoadedLimit(limit, DenseVector.Dot(limit.PerNode, Injections))),
    ];

    /// <summary>The offers that no trader makes, with the range of worth per MW at which each is content with what was accepted.</summary>
    public IEnumerable<(Offer Offer, PriceRange Content)> Passive() =>
        from entry in Auction.Offers.Index()
        where entry.Item.Trader is null
        let offer = entry.Item
        let mw = Mw[entry.Index]
        select (offer, new PriceRange(
            mw > offer.Lower + Tolerances.ReportedMw ? offer.Cost.Marginal(mw) : double.NegativeInfinity,
            mw < offer.Upper - Tolerances.ReportedMw ? offer.Cost.Marginal(mw) : double.PositiveInfinity));
}

/// <summary>
/// A trader's small producers in one market. MW are levels of its output, so the same curves serve to sell and to buy back.
/// </summary>
/// <param name="Trader">Whose they are.</param>
/// <param name="FloorMw">The least that it may hold afterwards.</param>
/// <param name="BeforeMw">What it held before.</param>
/// <param name="AfterMw">What it holds afterwards.</param>
/// <param name="Offers">What each MW asks.</param>
/// <param name="OpportunityCosts">What it costs each MW to be held afterwards, counting what it forgoes in later markets.</param>
/// <param name="PaidAsBid">Whether what it trades is paid its offer, and not the price.</param>
internal sealed record TraderPosition(
    Trader Trader, double FloorMw, double BeforeMw, double AfterMw,
    IReadOnlyList<OfferSegment> Offers, IReadOnlyList<OfferSegment> OpportunityCosts, bool PaidAsBid)
{
    /// <summary>From the offer of the last MW held to that of the first not held. Infinite where there is no such MW.</summary>
    public PriceRange Content()
    {
        var below = Offers.LastOrDefault(piece => piece.FromMw < AfterMw - Tolerances.ReportedMw);
        var above = Offers.FirstOrDefault(piece => piece.ToMw > AfterMw + Tolerances.ReportedMw);
        return new PriceRange(
            below is not null && AfterMw > FloorMw + Tolerances.ReportedMw ? below.At(AfterMw) : double.NegativeInfinity,
            above?.At(AfterMw) ?? double.PositiveInfinity);
    }
}

/// <summary>A limit and the flow that it watches.</summary>
internal sealed record LoadedLimit(InjectionLimit Limit, double FlowMw)
{
    public bool AtLower => FlowMw < Limit.Lower + Tolerances.ReportedMw || Limit.Lower == Limit.Upper;

    public bool AtUpper => FlowMw > Limit.Upper - Tolerances.ReportedMw || Limit.Lower == Limit.Upper;

    public double ExcessMw => Math.Max(FlowMw - Limit.Upper, Limit.Lower - FlowMw);
}

/// <summary>Prices per MWh. Either end may be infinite.</summary>
internal readonly record struct PriceRange(double Least, double Most)
{
    public bool IsPoint => Most - Least <= Tolerances.SamePrice;
}
