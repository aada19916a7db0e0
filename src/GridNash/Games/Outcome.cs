using System.Diagnostics.CodeAnalysis;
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

    /// <summary>The proof. Null for the truthful benchmark, which is no equilibrium, and in a large game.</summary>
    public Certificate? Certificate { get; init; }
}

/// <summary>What a firm earns.</summary>
/// <param name="Profit">Expected profit over its units and both stages.</param>
/// <param name="GainOverTruthful">That profit less its profit when everyone bids cost.</param>
/// <param name="IncDecMw">Sold day-ahead and bought back to relieve congestion.</param>
/// <param name="PlaysIncDec">Whether some of that was offered below cost.</param>
public sealed record FirmOutcome(double Profit, double GainOverTruthful, double IncDecMw, bool PlaysIncDec);

/// <summary>A real-time equilibrium of one scenario. Its figures are for the real-time stage alone, expected over shocks.</summary>
/// <param name="Actions">By firm.</param>
/// <param name="ProductionCost">The true cost of regulation.</param>
/// <param name="BidCost">The same at the bids.</param>
/// <param name="Profits">By firm.</param>
public sealed record Alternative(
    IReadOnlyDictionary<string, string> Actions, double ProductionCost, double BidCost, IReadOnlyDictionary<string, double> Profits);
