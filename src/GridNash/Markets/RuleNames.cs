namespace GridNash.Markets;

/// <summary>How a <see cref="Design"/> names its rules.</summary>
internal static class RuleNames
{
    /// <summary>A rule of either stage.</summary>
    public const string Nodal = "nodal";

    public const string Atc = "atc";
    public const string FlowBased = "fbmc";
    public const string FixedExchange = "fixed-exchange";

    public const string PayAsBid = "pay-as-bid";
    public const string CostBased = "cost-based";
    public const string OptimalZonal = "optimal-zonal";
    public const string NoLossZonal = "no-loss-zonal";
}
