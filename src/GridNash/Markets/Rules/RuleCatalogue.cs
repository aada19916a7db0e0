using GridNash.Markets.Rules.DayAhead;
using GridNash.Markets.Rules.RealTime;

namespace GridNash.Markets.Rules;

/// <summary>Where the market rules are named. Each entry makes its rule from a design, and so can pass it any parameters.</summary>
internal static class RuleCatalogue
{
    private static readonly Dictionary<string, Func<Design, IDayAheadRule>> DayAheadRules = new()
    {
        [RuleNames.Nodal] = _ => new NodalRule(),
        [RuleNames.Atc] = design => new AtcRule(design.Interfaces),
        [RuleNames.FlowBased] = design => new FlowBasedRule(design.FlowBased),
        [RuleNames.FixedExchange] = _ => new FixedExchangeRule(),
    };

    private static readonly Dictionary<string, Func<Design, IRealTimeRule>> RealTimeRules = new()
    {
        [RuleNames.PayAsBid] = _ => new PayAsBidRule(TakesBids: true),
        [RuleNames.CostBased] = _ => new PayAsBidRule(TakesBids: false),
        [RuleNames.Nodal] = _ => new NodalPriceRule(),
        [RuleNames.OptimalZonal] = _ => new OptimalZonalRule(),
        [RuleNames.NoLossZonal] = _ => new NoLossZonalRule(),
    };

    public static IReadOnlyCollection<string> DayAheadNames => DayAheadRules.Keys;

    public static IReadOnlyCollection<string> RealTimeNames => RealTimeRules.Keys;

    public static IDayAheadRule DayAhead(Design design) => DayAheadRules[design.DayAhead](design);

    public static IRealTimeRule? RealTime(Design design) => design.RealTime is { } name ? RealTimeRules[name](design) : null;
}
