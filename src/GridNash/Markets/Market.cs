using GridNash.Grids;

namespace GridNash.Markets;

/// <summary>One delivery hour: the network, who trades on it, and what is uncertain. Power is in MW and prices in money per MWh.</summary>
public sealed record Market
{
    /// <summary>Nodes with their demand and zones, lines and links.</summary>
    public required Network Network { get; init; }

    /// <summary>Generating units.</summary>
    public IReadOnlyList<Unit> Units { get; init; } = [];

    /// <summary>Elastic demand, on top of the nodes' fixed demand. Consumers take prices.</summary>
    public IReadOnlyList<Consumer> Consumers { get; init; } = [];

    /// <summary>Wind farms, whose output the scenarios give.</summary>
    public IReadOnlyList<WindFarm> Wind { get; init; } = [];

    /// <summary>Storage. It is scheduled over the study's series, and the hour takes that schedule as given.</summary>
    public IReadOnlyList<StorageUnit> Storage { get; init; } = [];

    /// <summary>What may be revealed before the day-ahead market clears. None means one scenario without wind.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; init; } = [];

    /// <summary>What may change before real time. None means no change.</summary>
    public IReadOnlyList<Shock> Shocks { get; init; } = [];

    /// <summary>The strategic players. Units in no firm bid their cost.</summary>
    public IReadOnlyList<Firm> Firms { get; init; } = [];

    /// <summary>The multiples of cost that a firm chooses from.</summary>
    public BidLevels Bids { get; init; } = new();

    /// <summary>The firms' forward sales and transmission rights.</summary>
    public IReadOnlyList<Contract> Contracts { get; init; } = [];

    /// <summary>Up-regulation cost as a multiple of marginal cost, for units without <see cref="Unit.UpCost"/>.</summary>
    public double UpRegulation { get; init; } = 1;

    /// <summary>Down-regulation saving as a multiple of marginal cost, for units without <see cref="Unit.DownCost"/>.</summary>
    public double DownRegulation { get; init; } = 1;

    /// <summary>A unit's true real-time slope, as a multiple of its day-ahead slope.</summary>
    public double UnitFlexibility { get; init; } = 1;

    /// <summary>A consumer's true real-time slope, as a multiple of its day-ahead slope.</summary>
    public double ConsumerFlexibility { get; init; } = 1;

    /// <summary>The price at which demand is shed. Without it, unmet demand is an error.</summary>
    public double? PriceCap { get; init; }

    /// <summary>Which price to take where several clear the market.</summary>
    public PriceRule PriceRule { get; init; }

    /// <summary>Lets every unit with a positive minimum output go down to zero.</summary>
    public bool IgnoreMinimumOutput { get; init; }
}

/// <summary>Which price to take where several clear the market.</summary>
public enum PriceRule
{
    /// <summary>The price of a little more demand everywhere.</summary>
    Highest,

    /// <summary>The price of a little less demand everywhere.</summary>
    Lowest,
}
