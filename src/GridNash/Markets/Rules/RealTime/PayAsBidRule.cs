using GridNash.Markets.Auctions;

namespace GridNash.Markets.Rules.RealTime;

/// <summary>The cheapest redispatch, each offer paid its bid. Without bidding, that is cost-based redispatch.</summary>
internal sealed record PayAsBidRule(bool TakesBids) : IRealTimeRule
{
    public SubgameInputs DependsOn => SubgameInputs.ScheduleAlone;

    public Mechanism Mechanism(Auction physical, SubgameContext context) => new(physical, pricing: null, PaymentRule.AsBid);
}
