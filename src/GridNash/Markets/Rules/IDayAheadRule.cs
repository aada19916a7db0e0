using GridNash.Grids;
using GridNash.Markets.Model;

namespace GridNash.Markets.Rules;

/// <summary>A day-ahead rule says what the market sees of the network.</summary>
internal interface IDayAheadRule
{
    DayAheadNetwork Network(MarketModel model);
}

/// <summary>Limits on net injections, and the links or interfaces that may carry power besides.</summary>
internal sealed record DayAheadNetwork(NetworkLimits Limits, Offer[] Transfers, FlowBasedDomain? Domain = null)
{
    /// <summary>Whether the market sets the flow of one of the physical links.</summary>
    public Predicate<Offer> Schedules { get; init; } = _ => false;

    /// <summary>How many ends of links are places of their own, numbered on from the nodes. Injections and prices include them.</summary>
    public int VirtualHubs { get; init; }
}
