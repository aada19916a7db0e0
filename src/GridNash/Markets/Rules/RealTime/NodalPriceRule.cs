using GridNash.Markets.Auctions;

namespace GridNash.Markets.Rules.RealTime;

/// <summary>The cheapest redispatch, paid the price at each node.</summary>
internal sealed record NodalPriceRule : IRealTimeRule
{
    public SubgameInputs DependsOn => SubgameInputs.ScheduleAlone;

    public Mechanism Mechanism(Auction physical, SubgameContext context) => new(physical, physical, PaymentRule.AtPrices);
}
