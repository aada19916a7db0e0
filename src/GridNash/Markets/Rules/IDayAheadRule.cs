using GridNash.Grids;
using GridNash.Markets.Model;

namespace GridNash.Markets.Rules;

/// <summary>A day-ahead rule says what the market sees of the network.</summary>
internal interface IDayAheadRule
{
    DayAheadNetwork Network(MarketModel model);
}

/// <summary>Limits on net injections, and the links or interfaces that may carry power besides.</summary>
internal sealed record DayAheadNetwork(NetworkLimits Limits, Offer[] Transfers, FlowBasedDomain? Domain = null);
