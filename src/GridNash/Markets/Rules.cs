namespace GridNash.Markets;

/// <summary>Where the market rules are named.</summary>
internal static class Rules
{
    public static IReadOnlyCollection<string> DayAheadNames { get; } = ["nodal", "atc", "fbmc", "fixed-exchange"];

    public static IReadOnlyCollection<string> RealTimeNames { get; } = ["pay-as-bid", "cost-based", "nodal", "optimal-zonal", "no-loss-zonal"];
}
