namespace GridNash.Markets;

/// <summary>
/// A generating unit. Its cost at output P is <see cref="FixedCost"/> plus the integral of its marginal cost from 0 to P.
/// </summary>
/// <param name="Id">Unique among units, consumers and wind farms.</param>
/// <param name="Node">Where it injects.</param>
/// <param name="Cost">Marginal cost at zero output.</param>
public sealed record Unit(string Id, string Node, double Cost)
{
    /// <summary>MW, or null for no limit.</summary>
    public double? Capacity { get; init; }

    /// <summary>MW that it must produce, as far as it is available. Negative if it can consume.</summary>
    public double MinimumOutput { get; init; }

    /// <summary>The share of capacity that can run in this hour.</summary>
    public double Availability { get; init; } = 1;

    /// <summary>The rise of marginal cost per MW. Not together with <see cref="CostSteps"/>.</summary>
    public double CostSlope { get; init; }

    /// <summary>Where marginal cost steps up, in order of output. Below the first step it is <see cref="Cost"/>.</summary>
    public IReadOnlyList<CostStep> CostSteps { get; init; } = [];

    /// <summary>Money per hour, whatever the output.</summary>
    public double FixedCost { get; init; }

    /// <summary>What replaces <see cref="Cost"/> in up-regulation; the rest of the curve moves with it.</summary>
    public double? UpCost { get; init; }

    /// <summary>What replaces <see cref="Cost"/> in down-regulation; the rest of the curve moves with it.</summary>
    public double? DownCost { get; init; }

    /// <summary>Prices that its firm chooses from, in place of multiples. A stage left out bids cost.</summary>
    public BidLevels? BidPrices { get; init; }

    /// <summary>Slopes that its firm chooses from, in place of multiples. A real-time slope is never below the day-ahead one.</summary>
    public IReadOnlyList<double> BidSlopes { get; init; } = [];

    /// <summary>MW sold forward, for physical delivery, before the market opens. Large-game designs only.</summary>
    public double ForwardMw { get; init; }

    /// <summary>A subsidy for each MWh finally produced. Its bids and its profit rest on its costs less this.</summary>
    public double Premium { get; init; }

    /// <summary>Whether a series sets its <see cref="Availability"/>, as for wind and sun.</summary>
    internal bool FollowsSeries { get; init; }

    /// <summary>Set if it stands for storage within one hour.</summary>
    internal StorageSetPoint? Storage { get; init; }
}

/// <summary>A step of a marginal-cost curve.</summary>
/// <param name="FromMw">The output at which the step starts.</param>
/// <param name="Cost">Marginal cost from there to the next step.</param>
public sealed record CostStep(double FromMw, double Cost);

/// <summary>Elastic demand: marginal value = <paramref name="Value"/> − <paramref name="ValueSlope"/> × MW.</summary>
/// <param name="Id">Unique among units, consumers and wind farms.</param>
/// <param name="Node">Where it consumes.</param>
/// <param name="Value">Marginal value of the first MW.</param>
/// <param name="ValueSlope">The fall of marginal value per MW.</param>
public sealed record Consumer(string Id, string Node, double Value, double ValueSlope)
{
    /// <summary>The most that it consumes in MW, or null for no limit.</summary>
    public double? Capacity { get; init; }
}

/// <summary>Must-take output day-ahead, which may be spilled in real time.</summary>
/// <param name="Id">Unique among units, consumers and wind farms.</param>
/// <param name="Node">Where it injects.</param>
public sealed record WindFarm(string Id, string Node);

/// <summary>A strategic player.</summary>
/// <param name="Id">Unique among firms.</param>
/// <param name="Units">The units that it owns. A unit has at most one owner.</param>
public sealed record Firm(string Id, IReadOnlyList<string> Units);
