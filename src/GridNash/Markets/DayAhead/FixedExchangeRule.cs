using GridNash.Grids;

namespace GridNash.Markets.DayAhead;

/// <summary>Each zone's net position is fixed at its value in the efficient dispatch (Holmberg and Lazarczyk 2015, Assumption 1).</summary>
internal sealed class FixedExchangeRule : IDayAheadRule
{
    public DayAheadNetwork Network(Setting setting)
    {
        var (auction, mw) = NodalRule.BaseCase(setting, setting.Lines, new Dictionary<string, double>());
        var exports = setting.Grid.ByZone(auction.InjectionsBeforeLinks(mw));
        var balances = Limit.Balances(setting.Grid.ZoneOf).Select((balance, z) => balance with { Lower = exports[z], Upper = exports[z] });
        return new DayAheadNetwork(new Limits([.. balances]), []);
    }
}
