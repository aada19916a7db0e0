using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Auctions;

/// <summary>A market rule applied to one realisation: what is accepted, and what it is paid.</summary>
/// <param name="dispatch">The auction whose optimum is accepted.</param>
/// <param name="pricing">The auction whose duals are the prices, or null. Its offers start with those of the dispatch.</param>
/// <param name="paysBids">Whether units are paid their bids rather than those prices.</param>
internal class Mechanism(Auction dispatch, Auction? pricing, bool paysBids)
{
    public Auction Dispatch { get; } = dispatch;

    public Auction? Pricing { get; } = pricing;

    public bool PaysBids { get; } = paysBids;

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
/// <param name="PaysBids">Whether units are paid their bids.</param>
internal sealed record Clearing(double[] Mw, double[]? Prices, bool PaysBids)
{
    /// <summary>True if the rule admitted no dispatch and pay-as-bid took its place.</summary>
    public bool FellBack { get; init; }

    /// <summary>What a trader's offer receives. Consumers pay the market price wherever there is one.</summary>
    public double Payment(Offer offer, int j, CostCurve bid) =>
        PaysBids && (offer.Trader?.Unit is not null || Prices is null)
            ? bid.At(Mw[j]) - offer.Overhead
            : Mw[j] * (Prices?[offer.Node] ?? 0);
}
