using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using GridNash.Markets;

namespace GridNash.Games;

/// <summary>A play of the game, settled, with what each firm gains from it and the proof that none can gain more.</summary>
public sealed record Outcome : Settlement
{
    /// <summary>Creates an outcome to be filled in.</summary>
    public Outcome()
    {
    }

    [SetsRequiredMembers]
    internal Outcome(Settlement settlement, IReadOnlyDictionary<string, FirmOutcome> firms)
        : base(settlement) => Firms = firms;

    /// <summary>By firm.</summary>
    public required IReadOnlyDictionary<string, FirmOutcome> Firms { get; init; }

    /// <summary>In a list of outcomes: how many day-ahead profiles lead to this dispatch and these payments.</summary>
    public long? Profiles { get; init; }

    /// <summary>
    /// In a list of outcomes with several scenarios: each scenario's real-time equilibria that can follow these day-ahead bids.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Alternative>>? Alternatives { get; init; }

    /// <summary>The proof. Null for the truthful benchmark, which is no equilibrium, in a large game, and in a mixed play.</summary>
    public Certificate? Certificate { get; init; }

    /// <summary>In a mixed play: the largest gain that any firm has, day-ahead or in any listed subgame.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Regret { get; init; }

    /// <summary>In a mixed play: the deviations that this was measured against.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RegretScope? RegretAgainst { get; init; }

    /// <summary>Where bids were sampled: the most by which a payoff moved between a best sample and the next.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SamplingError { get; init; }

    /// <summary>
    /// With ranges of bids: the most that a firm could gain if all others bid cost. A regret is small or large beside it.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? TruthfulRegret { get; init; }

    /// <summary>With ranges of bids: the regret that was asked for, in money.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Tolerance { get; init; }

    /// <summary>In a mixed play: the strategies, which are its proof.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MixedStrategies? Strategies { get; init; }

    /// <summary>The figure by which it ranks first, and which a band divides. Higher is worse.</summary>
    internal double Ranked(Ranking ranking) => ranking switch
    {
        Ranking.BidCost => BidCost + CostWithShedding - ProductionCost,
        Ranking.LoadPayments => LoadPayments,
        Ranking.OperatorNetExpense => OperatorNetExpense,
        Ranking.TotalProfit => TotalProfit,
        Ranking.ConsumerCost => ConsumerCost,
        _ => -Welfare ?? CostWithShedding,
    };
}

/// <summary>What a firm earns.</summary>
/// <param name="Profit">Expected profit over its units and both stages.</param>
/// <param name="GainOverTruthful">That profit, with its contracts, less the same when everyone bids cost.</param>
/// <param name="IncDecMw">Sold day-ahead and bought back to relieve congestion.</param>
/// <param name="PlaysIncDec">Whether it gains by overselling some of that; see <see cref="FirmGaming.OversoldMw"/>.</param>
public sealed record FirmOutcome(double Profit, double GainOverTruthful, double IncDecMw, bool PlaysIncDec)
{
    /// <summary>How it games redispatch.</summary>
    // A result from before this key has none.
    public FirmGaming Gaming { get; init => field = value ?? new(); } = new();

    /// <summary>What its contracts pay it, beside <see cref="Profit"/>.</summary>
    public double ContractProfit { get; init; }

    /// <summary>What it maximises.</summary>
    internal double Payoff => Profit + ContractProfit;
}

/// <summary>
/// A firm's day-ahead offer set against its truthful one, with the others' offers unchanged. A gain is what the MW in question earn beyond
/// what they would have, and at most what the firm gains in all. MW that gain it nothing are not counted.
/// </summary>
public sealed record FirmGaming
{
    /// <summary>The inc-dec game: sold only by offering below cost, and bought back to relieve congestion.</summary>
    public double OversoldMw { get; init; }

    /// <summary>What that gains it.</summary>
    public double IncDecGain { get; init; }

    /// <summary>The mirror image: held back day-ahead, and called up to relieve congestion.</summary>
    public double WithheldMw { get; init; }

    /// <summary>What that gains it.</summary>
    public double WithholdingGain { get; init; }
}

/// <summary>A real-time equilibrium of one scenario. Its figures are for the real-time stage alone, expected over shocks.</summary>
/// <param name="Actions">By firm.</param>
/// <param name="ProductionCost">The true cost of regulation.</param>
/// <param name="BidCost">The same at the bids.</param>
/// <param name="Profits">By firm.</param>
public sealed record Alternative(
    IReadOnlyDictionary<string, string> Actions, double ProductionCost, double BidCost, IReadOnlyDictionary<string, double> Profits);
