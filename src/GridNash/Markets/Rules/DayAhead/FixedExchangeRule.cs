using GridNash.Grids;

namespace GridNash.Markets.Rules.DayAhead;

/// <summary>Each zone's net position is fixed at its value in the efficient dispatch (Holmberg and Lazarczyk 2015, Assumption 1).</summary>
internal sealed class FixedExchangeRule : IDayAheadRule
{
    public DayAheadNetwork Network(MarketModel model)
    {
        var (auction, mw, _) = model.Efficient;
        return new DayAheadNetwork(new NetworkLimits(InjectionLimit.FixedPositions(model.Zones, auction.InjectionsBeforeLinks(mw))), []);
    }
}
