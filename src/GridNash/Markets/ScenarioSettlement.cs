namespace GridNash.Markets;

/// <summary>The day-ahead market of one scenario, and what follows it.</summary>
public sealed record ScenarioSettlement
{
    /// <summary>The scenario's probability.</summary>
    public double Probability { get; init; }

    /// <summary>Flow above the limits, summed over lines.</summary>
    public double OverloadMw { get; init; }

    /// <summary>Day-ahead prices by node.</summary>
    public required IReadOnlyDictionary<string, double> Prices { get; init; }

    /// <summary>The physical flows of the day-ahead schedule, by line and link.</summary>
    public required IReadOnlyDictionary<string, double> Flows { get; init; }

    /// <summary>Flow above the limit, for the lines that have any.</summary>
    public required IReadOnlyDictionary<string, double> Overloads { get; init; }

    /// <summary>Day-ahead exports by zone.</summary>
    public required IReadOnlyDictionary<string, double> NetPositions { get; init; }

    /// <summary>Day-ahead sales by unit and consumer; a consumer's are negative.</summary>
    public required IReadOnlyDictionary<string, double> DayAheadMw { get; init; }

    /// <summary>Real-time bids of the firms' units. Empty without a real-time market.</summary>
    public required IReadOnlyDictionary<string, RealTimeBid> RealTimeBids { get; init; }

    /// <summary>By shock. Empty without a real-time market.</summary>
    public required IReadOnlyDictionary<string, ShockSettlement> Shocks { get; init; }
}

/// <summary>A unit's real-time offers, from its day-ahead output.</summary>
/// <param name="Up">The price asked for the first MW up.</param>
/// <param name="Down">The price offered for the first MW down.</param>
/// <param name="UpSlope">The slope upwards, if it has one.</param>
/// <param name="DownSlope">The slope downwards, if it has one.</param>
public sealed record RealTimeBid(double Up, double Down, double? UpSlope, double? DownSlope);

/// <summary>The real-time market after one shock.</summary>
public sealed record ShockSettlement
{
    /// <summary>The shock's probability, given its scenario.</summary>
    public double Probability { get; init; }

    /// <summary>Flow above the limits if the shock met the day-ahead schedule and all nodes shared the imbalance equally.</summary>
    public double OverloadMw { get; init; }

    /// <summary>Up-regulation that is matched by down-regulation or spill.</summary>
    public double CounterTradedMw { get; init; }

    /// <summary>Wind spilled.</summary>
    public double SpillMw { get; init; }

    /// <summary>Demand shed in the end, day-ahead shedding included.</summary>
    public double ShedMw { get; init; }

    /// <summary>True if the rule admitted no dispatch, so that this shock was settled pay-as-bid.</summary>
    public bool FellBack { get; init; }

    /// <summary>Real-time prices by node. Null where each unit is paid its bid.</summary>
    public IReadOnlyDictionary<string, double>? Prices { get; init; }

    /// <summary>Final flows by line and link.</summary>
    public required IReadOnlyDictionary<string, double> Flows { get; init; }

    /// <summary>Up-regulation, for the units and consumers that have any.</summary>
    public required IReadOnlyDictionary<string, double> UpMw { get; init; }

    /// <summary>Down-regulation, for the units and consumers that have any.</summary>
    public required IReadOnlyDictionary<string, double> DownMw { get; init; }
}
