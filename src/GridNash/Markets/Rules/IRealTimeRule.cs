using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;

namespace GridNash.Markets.Rules;

/// <summary>
/// A real-time rule says how regulation on the full network is chosen and paid. Make it a record of its parameters:
/// designs whose rules are equal share their subgames.
/// </summary>
internal interface IRealTimeRule
{
    /// <summary>False if everyone is held to true costs.</summary>
    bool TakesBids => true;

    /// <summary>What it reads of its <see cref="SubgameContext"/>. Subgames are shared wherever all of that is equal.</summary>
    SubgameInputs DependsOn { get; }

    /// <summary>The rule's market, given the least-cost redispatch problem.</summary>
    Mechanism Mechanism(Auction physical, SubgameContext context);
}

/// <summary>What a real-time market depends on. It always depends on the schedule.</summary>
[Flags]
internal enum SubgameInputs
{
    ScheduleAlone = 0,
    Zones = 1,
    DayAheadBids = 2,
}

/// <summary>What a rule may know beyond the redispatch problem. Reading what it has not declared is an error.</summary>
internal sealed class SubgameContext(SubgameInputs declared, string design, ZoneMap zones, Func<Trader, BidAdjustment> dayAheadBid)
{
    /// <summary>For messages alone.</summary>
    public string DesignName => design;

    public ZoneMap Zones => Declared(SubgameInputs.Zones, zones);

    public BidAdjustment DayAheadBid(Trader trader) => Declared(SubgameInputs.DayAheadBids, dayAheadBid)(trader);

    private T Declared<T>(SubgameInputs input, T value) => declared.HasFlag(input)
        ? value
        : throw new InvalidOperationException($"A real-time rule that reads {input} must declare it in DependsOn.");
}
