using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Markets.Auctions;

/// <summary>
/// The offers of an auction that are near enough to the margin to be in its programme. Each of the others rests at a bound, where it
/// belongs for as long as its bid stays clear of the price at its node.
/// </summary>
internal sealed class Shortlist
{
    private readonly Auction auction;
    private readonly double[] restingMw;

    private Shortlist(Auction auction, RestingOffer[] resting)
    {
        (this.auction, Resting) = (auction, resting);
        (ColumnOf, restingMw, Injections) = (new int[auction.Offers.Length], new double[auction.Offers.Length], [.. auction.Injections]);
        foreach (var offer in resting)
        {
            (ColumnOf[offer.Offer], restingMw[offer.Offer]) = (-1, offer.Mw);
            Injections[offer.Node] += offer.Mw;
        }

        (Listed, Offers) = (new int[ColumnOf.Length - resting.Length], new Offer[ColumnOf.Length - resting.Length]);
        for (int j = 0, column = 0; j < ColumnOf.Length; j++)
        {
            if (ColumnOf[j] < 0)
                continue;
            (Listed[column], Offers[column], ColumnOf[j]) = (j, auction.Offers[j], column);
            column++;
        }
    }

    /// <summary>By column: the number of its offer.</summary>
    public int[] Listed { get; }

    /// <summary>By column.</summary>
    public Offer[] Offers { get; }

    /// <summary>By offer: its column, or −1.</summary>
    public int[] ColumnOf { get; }

    public RestingOffer[] Resting { get; }

    /// <summary>By node: the auction's own, and those of the resting offers.</summary>
    public double[] Injections { get; }

    public static Shortlist All(Auction auction) => new(auction, []);

    /// <summary>The links and transfers, and at least this many of the offers whose bids lie nearest to the prices.</summary>
    public static Shortlist Near(Auction auction, ReadOnlySpan<CostCurve> bids, double[] prices, int count)
    {
        List<RestingOffer> clear = new(bids.Length);
        for (int j = 0; j < bids.Length; j++)
        {
            var offer = auction.Offers[j];
            bool dear = bids[j].Marginal(offer.Lower) >= prices[offer.Node];
            int sign = offer.Lower == offer.Upper ? 0 : dear ? 1 : -1;
            if (offer.Source is null && Math.Abs(dear ? offer.Lower : offer.Upper) < Programme.Unlimited / 2)
                clear.Add(new RestingOffer(j, offer.Node, dear ? offer.Lower : offer.Upper, sign));
        }

        return new Shortlist(auction, Without(CollectionsMarshal.AsSpan(clear), bids, prices, count));
    }

    /// <summary>Whether every resting offer belongs where it is. One that ties does not, since it must share.</summary>
    public bool Holds(ReadOnlySpan<CostCurve> bids, double[] prices)
    {
        foreach (ref readonly var offer in Resting.AsSpan())
        {
            if (offer.Room(bids, prices) <= Tolerances.Tie)
                return false;
        }

        return true;
    }

    /// <summary>The same with this many more offers: those that are furthest from belonging where they rest.</summary>
    public Shortlist Longer(ReadOnlySpan<CostCurve> bids, double[] prices, int more) => new(auction, Without(Resting, bids, prices, more));

    /// <summary>By offer, given the values of the columns.</summary>
    public double[] ByOffer(double[] values)
    {
        if (Resting.Length == 0)
            return values;
        var mw = GC.AllocateUninitializedArray<double>(restingMw.Length);
        restingMw.CopyTo(mw, 0);
        for (int column = 0; column < values.Length; column++)
            mw[Listed[column]] = values[column];
        return mw;
    }

    /// <summary>The other way round. Offers beyond the end of <paramref name="byOffer"/> get zero.</summary>
    public double[] ByColumn(double[] byOffer)
    {
        if (Resting.Length == 0)
            return byOffer;
        var values = new double[Listed.Length];
        for (int column = 0; column < values.Length && Listed[column] < byOffer.Length; column++)
            values[column] = byOffer[Listed[column]];
        return values;
    }

    private static RestingOffer[] Without(ReadOnlySpan<RestingOffer> offers, ReadOnlySpan<CostCurve> bids, double[] prices, int count)
    {
        // The few least of a sample place the cut well enough, at a fraction of the cost of sorting them all.
        int stride = 1 + count / 16;
        if (count / stride * stride >= offers.Length)
            return [];
        var least = new double[count / stride + 1];
        Array.Fill(least, double.PositiveInfinity);
        for (int i = 0; i < offers.Length; i += stride)
        {
            double room = offers[i].Room(bids, prices);
            for (int place = 0; room < least[^1] && place < least.Length; place++)
                (least[place], room) = (Math.Min(least[place], room), Math.Max(least[place], room));
        }

        double cut = least[^1];
        cut = cut < -Tolerances.Tie ? cut : Math.Max(cut, Tolerances.Tie);
        List<RestingOffer> kept = new(offers.Length);
        foreach (var offer in offers)
        {
            if (offer.Room(bids, prices) > cut)
                kept.Add(offer);
        }

        return [.. kept];
    }
}

/// <summary>An offer outside the programme, at its lower (+1) or upper (−1) bound, or with no range at all (0).</summary>
internal readonly record struct RestingOffer(int Offer, int Node, double Mw, int Sign)
{
    /// <summary>How far the price at its node is from moving it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Room(ReadOnlySpan<CostCurve> bids, double[] prices) =>
        Sign == 0 ? double.MaxValue : Sign * (bids[Offer].Marginal(Mw) - prices[Node]);
}
