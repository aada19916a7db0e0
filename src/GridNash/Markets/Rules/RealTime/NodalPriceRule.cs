using GridNash.Markets.Auctions;

namespace GridNash.Markets.Rules.RealTime;

/// <summary>The cheapest redispatch, paid the price at each node.</summary>
internal sealed class NodalPriceRule : IRealTimeRule
{
    public Mechanism Mechanism(Auction physical) => new(physical, physical, paysBids: false);
}
