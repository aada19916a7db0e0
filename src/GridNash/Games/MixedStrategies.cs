using System.Text.Json.Serialization;

namespace GridNash.Games;

/// <summary>
/// What each firm bids, and how likely each bid is. Firms draw independently, and see the day-ahead bids before real time.
/// </summary>
/// <param name="DayAhead">By firm.</param>
/// <param name="Subgames">Every subgame in which firms bid: on the path, and then after one firm's deviation.</param>
public sealed record MixedStrategies(
    IReadOnlyDictionary<string, IReadOnlyList<DrawnBids>> DayAhead, IReadOnlyList<SubgameStrategies> Subgames);

/// <summary>The real-time strategies after one schedule.</summary>
/// <param name="Scenario">Its id.</param>
/// <param name="DayAheadMw">
/// By unit that sells. Where more than 100 do, a scenario's later subgames list only the units that differ from its first.
/// </param>
/// <param name="RealTime">By firm.</param>
public sealed record SubgameStrategies(
    string Scenario, IReadOnlyDictionary<string, double> DayAheadMw, IReadOnlyDictionary<string, IReadOnlyList<DrawnBids>> RealTime)
{
    /// <summary>How likely the play is to lead here. Zero after a deviation.</summary>
    public double Probability { get; init; }

    /// <summary>By firm whose real-time choice depends on it: its day-ahead action.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? After { get; init; }
}

/// <summary>One action of a mixed strategy, as prices for each unit's first MW.</summary>
/// <param name="Probability">Above zero.</param>
public sealed record DrawnBids(double Probability)
{
    /// <summary>By unit, day-ahead.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Bids { get; init; }

    /// <summary>By unit, in real time, from its day-ahead output.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Up { get; init; }

    /// <summary>Likewise downwards.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Down { get; init; }

    /// <summary>Its name as in a certificate, where the first MW's prices may not tell it apart.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Action { get; init; }
}

/// <summary>The deviations against which a regret was measured, from the strongest check to the weakest.</summary>
public enum RegretScope
{
    /// <summary>Every listed bid.</summary>
    ListedBids,

    /// <summary>Every bid in the range.</summary>
    WholeRange,

    /// <summary>Evenly spaced bids across the range.</summary>
    SampledBids,

    /// <summary>One of a firm's bids at a time, and all together, from several starts. A firm may have a better combination.</summary>
    OneBidAtATime,

    /// <summary>
    /// The same in one stage at a time: after a day-ahead deviation all firms keep their real-time bids, and that subgame is not checked.
    /// </summary>
    OneStageAtATime,
}
