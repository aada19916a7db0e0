using GridNash.Markets.Auctions;

namespace GridNash.Markets.Rules.RealTime;

/// <summary>The cheapest redispatch, each offer paid its bid. Without bidding, that is cost-based redispatch.</summary>
internal sealed class PayAsBidRule(bool takesBids) : IRealTimeRule
{
    public bool TakesBids => takesBids;

    public Mechanism Mechanism(Auction physical) => new(physical, pricing: null, paysBids: true);
}
