using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules.DayAhead;
using GridNash.Markets.Rules.RealTime;

namespace GridNash.Markets.Rules;

/// <summary>Where the market rules are named.</summary>
internal static class RuleCatalogue
{
    private static readonly Dictionary<string, IDayAheadRule> DayAheadRules = new()
    {
        ["nodal"] = new NodalRule(),
        ["atc"] = new AtcRule(),
        ["fbmc"] = new FlowBasedRule(),
        ["fixed-exchange"] = new FixedExchangeRule(),
    };

    private static readonly Dictionary<string, IRealTimeRule> RealTimeRules = new()
    {
        ["pay-as-bid"] = new PayAsBidRule(takesBids: true),
        ["cost-based"] = new PayAsBidRule(takesBids: false),
        ["nodal"] = new NodalPriceRule(),
        ["optimal-zonal"] = new OptimalZonalRule(),
        ["no-loss-zonal"] = new NoLossZonalRule(),
    };

    public static IReadOnlyCollection<string> DayAheadNames => DayAheadRules.Keys;

    public static IReadOnlyCollection<string> RealTimeNames => RealTimeRules.Keys;

    public static IDayAheadRule DayAhead(string name) => DayAheadRules[name];

    public static IRealTimeRule RealTime(string name) => RealTimeRules[name];
}

/// <summary>A day-ahead rule says what the market sees of the network.</summary>
internal interface IDayAheadRule
{
    DayAheadNetwork Network(MarketModel model);
}

/// <summary>Limits on net injections, and the links or interfaces that may carry power besides.</summary>
internal sealed record DayAheadNetwork(NetworkLimits Limits, Offer[] Transfers, FlowBasedDomain? Domain = null);

/// <summary>A real-time rule says how regulation on the full network is chosen and paid.</summary>
internal interface IRealTimeRule
{
    /// <summary>False if everyone is held to true costs.</summary>
    bool TakesBids => true;

    /// <summary>The rule's market, given the least-cost redispatch problem.</summary>
    Mechanism Mechanism(Auction physical);
}
