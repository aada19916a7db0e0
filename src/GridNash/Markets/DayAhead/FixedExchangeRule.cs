using GridNash.Grids;

namespace GridNash.Markets.DayAhead;

/// <summary>Each zone's net position is fixed at its value in the efficient dispatch (Holmberg and Lazarczyk 2015, Assumption 1).</summary>
internal sealed class FixedExchangeRule : IDayAheadRule
{
    public DayAheadNetwork Network(Setting setting)
    {
        var (auction, mw, _) = setting.Efficient;
        return new DayAheadNetwork(new Limits(Limit.FixedPositions(setting.Grid, auction.InjectionsBeforeLinks(mw))), []);
    }
}
