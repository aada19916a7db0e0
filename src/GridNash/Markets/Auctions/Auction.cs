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
    public CostCurve[] Costs() => Array.ConvertAll(Offers, offer => offer.Cost);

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
    public ProgrammeRow Row(InjectionLimit limit)
    {
        var coefficients = new double[Offers.Length];
        for (int j = 0; j < coefficients.Length; j++)
            coefficients[j] = Offers[j].Effect(limit.PerNode);
        double given = DenseVector.Dot(Injections, limit.PerNode);
        return new ProgrammeRow(coefficients, limit.Lower - given, limit.Upper - given);
    }
}
