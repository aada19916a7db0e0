using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Auctions;

/// <summary>A market rule applied to one realisation: what is accepted, and what it is paid.</summary>
/// <param name="dispatch">The auction whose optimum is accepted.</param>
/// <param name="pricing">The auction whose duals are the prices, or null. Its offers start with those of the dispatch.</param>
/// <param name="payment">Who is paid those prices, and who its bid.</param>
internal class Mechanism(Auction dispatch, Auction? pricing, PaymentRule payment)
{
    public Auction Dispatch { get; } = dispatch;

    public Auction? Pricing { get; } = pricing;

    public PaymentRule Payment { get; } = payment;

    /// <summary>Whether any unit's payment depends on the prices.</summary>
    public bool PaysPrices { get; } = Array.Exists(dispatch.Offers, offer => offer.Trader?.Unit is not null && !payment.PaysBid(offer));

    public Offer[] Offers => Dispatch.Offers;

    /// <summary>
    /// True if the two auctions say it all, so that methods may reason about them. A rule with logic of its own says false,
    /// and is then cleared profile by profile.
    /// </summary>
    public virtual bool IsProgramme => true;

    public virtual MarketClearer Open(Engine engine) => new(this, engine);
}

/// <summary>What a market accepts and pays.</summary>
/// <param name="Mw">By offer.</param>
/// <param name="Prices">By node. Null if there are none, or if they were not needed.</param>
/// <param name="Payment">Who is paid what.</param>
internal sealed record Clearing(double[] Mw, double[]? Prices, PaymentRule Payment)
{
    /// <summary>True if the rule admitted no dispatch and pay-as-bid took its place.</summary>
    public bool FellBack { get; init; }

    /// <summary>What comes of the offer with the number <paramref name="j"/>.</summary>
    public Trade Trade(Offer offer, int j, CostCurve bid) => Payment.Settle(
        offer, new Accepted(Mw[j], offer.Cost.At(Mw[j]), bid.At(Mw[j]), Mw[j] * (Prices?[offer.Node] ?? 0), offer.Overhead));
}
