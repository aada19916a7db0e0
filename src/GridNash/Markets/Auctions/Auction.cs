using GridNash.Grids;
using GridNash.Markets.Model;
using GridNash.Optimisation;

namespace GridNash.Markets.Auctions;

/// <summary>
/// One dispatch problem: accept the offers that cost least at their bids, so that they and the fixed injections respect the limits.
/// Every market of every design is made of these.
/// </summary>
/// <param name="System">The market that it belongs to.</param>
/// <param name="Title">How messages call it.</param>
/// <param name="Offers">What may be accepted.</param>
/// <param name="Limits">The network as this market sees it.</param>
/// <param name="Injections">By node: the MW that are there whatever is accepted.</param>
/// <param name="Demand">By node: the part of those that is demand.</param>
internal sealed record Auction(PowerSystem System, string Title, Offer[] Offers, NetworkLimits Limits, double[] Injections, double[] Demand)
{
    /// <summary>The optimum of a like auction, if one is known. It changes the speed, and no answer.</summary>
    public Lazy<WarmStart?>? Start { get; init; }

    public CostCurve[] Costs() => Array.ConvertAll(Offers, offer => offer.Cost);

    /// <summary>The same with each storage unit held fast at some MW.</summary>
    public Auction WithStorageAt(Func<StorageSetPoint, double> mw) => this with
    {
        Offers = Array.ConvertAll(Offers, offer => offer.Trader?.Unit?.Storage is not { } store ? offer
            : offer.Lower == offer.Trader.Min ? offer with { Lower = mw(store), Upper = mw(store) }
            : offer with { Lower = 0, Upper = 0 }),
    };

    /// <summary>Net injections by node when these MW are accepted.</summary>
    public double[] NetInjections(double[] mw)
    {
        double[] injections = [.. Injections];
        for (int j = 0; j < Offers.Length; j++)
            Offers[j].Inject(injections, mw[j]);
        return injections;
    }

    /// <summary>The same, leaving out what the links carry.</summary>
    public double[] InjectionsBeforeLinks(double[] mw) =>
        NetInjections([.. mw.Select((value, j) => Offers[j].Kind == OfferKind.Link ? 0 : value)]);

    /// <summary>A limit in terms of the offers.</summary>
    public ProgrammeRow Row(InjectionLimit limit) => Row(limit, Offers, Injections);

    /// <summary>A limit in terms of some offers, beside fixed injections.</summary>
    public static ProgrammeRow Row(InjectionLimit limit, Offer[] offers, double[] injections)
    {
        var coefficients = new double[offers.Length];
        for (int j = 0; j < coefficients.Length; j++)
            coefficients[j] = offers[j].Effect(limit.PerNode);
        double given = DenseVector.Dot(injections, limit.PerNode);
        return new ProgrammeRow(coefficients, limit.Lower - given, limit.Upper - given);
    }
}

/// <summary>Where a solve may start.</summary>
/// <param name="Network">The limits that the numbers refer to.</param>
/// <param name="Numbers">The limits that bind, or nearly do.</param>
/// <param name="Duals">Of the balances, and then of those limits.</param>
internal sealed record WarmStart(NetworkLimits Network, int[] Numbers, double[] Duals)
{
    /// <summary>The size from which an auction keeps a <see cref="Shortlist"/> of its offers.</summary>
    public int LeastOffersShortlisted { get; init; }
}
