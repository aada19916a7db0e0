namespace GridNash.Games;

/// <summary>
/// Why a play is an equilibrium, in a form that can be rechecked without solving the game. Actions are named as they are bid:
/// <c>x0.9</c> for a multiple of cost, <c>u1=14</c> for a price, <c>G6 slope 0.08</c>, <c>up x1.1, down x0.8</c>, or <c>cost</c>.
/// </summary>
public sealed record Certificate
{
    /// <summary>The largest gain that any firm has, day-ahead or in any subgame named here. Zero in an equilibrium.</summary>
    public double Regret { get; init; }

    /// <summary>That gain as a share of that firm's profit; off the path, of all firms' profit. Null if that is zero.</summary>
    public double? RegretShare { get; init; }

    /// <summary>By firm.</summary>
    public required IReadOnlyDictionary<string, FirmCertificate> Firms { get; init; }
}

/// <summary>One firm's play, and what else it could do.</summary>
public sealed record FirmCertificate
{
    /// <summary>Its day-ahead action.</summary>
    public required string Action { get; init; }

    /// <summary>Its expected profit over both stages, with its contracts.</summary>
    public double Profit { get; init; }

    /// <summary>Every other day-ahead action, the most profitable first.</summary>
    public required IReadOnlyList<Deviation> Deviations { get; init; }

    /// <summary>By scenario: its real-time action on the path, and its best other one. Empty without a real-time market.</summary>
    public required IReadOnlyDictionary<string, RealTimeCheck> RealTime { get; init; }
}

/// <summary>Another day-ahead action, and the play that would follow it.</summary>
/// <param name="Action">The action.</param>
/// <param name="Profit">The deviator's expected profit over both stages.</param>
/// <param name="Continuation">By scenario, then firm: the real-time equilibrium that follows.</param>
public sealed record Deviation(string Action, double Profit, IReadOnlyDictionary<string, IReadOnlyDictionary<string, string>> Continuation);

/// <summary>A firm's choice in one real-time subgame. Profits are for that stage alone, expected over shocks.</summary>
/// <param name="Action">What it bids.</param>
/// <param name="Profit">What that earns.</param>
/// <param name="BestDeviation">Its most profitable other action, or null if it has none.</param>
/// <param name="DeviationProfit">What that would earn.</param>
public sealed record RealTimeCheck(string Action, double Profit, string? BestDeviation, double? DeviationProfit)
{
    /// <summary>For a firm that bids slopes: what each of its actions would earn.</summary>
    public IReadOnlyDictionary<string, double>? Profits { get; init; }
}
