using GridNash.Rights;

namespace GridNash.Studies;

/// <summary>A study's financial transmission rights: its paths, its network auction, and the settlement of the awards.</summary>
public sealed record RightsResult
{
    /// <summary>The version of the saved form.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The study's name.</summary>
    public required string Study { get; init; }

    /// <summary>True if the time limit left some path's game, or the design, unsolved.</summary>
    public bool StoppedAtLimit { get; init; }

    /// <summary>What a reader should know before using these figures, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>By line.</summary>
    public required IReadOnlyDictionary<string, PathResult> Paths { get; init; }

    /// <summary>The network auction; empty without bids.</summary>
    public required AuctionResult Auction { get; init; }

    /// <summary>The design whose outcomes the awards were settled against, or null for truthful nodal dispatch alone.</summary>
    public string? Design { get; init; }

    /// <summary>
    /// By outcome: <c>truthful</c> and, with a design, <c>worst</c>, <c>best</c> and each of its
    /// <see cref="DesignResult.Outcomes"/> by number from 1. Empty without bids.
    /// </summary>
    public required IReadOnlyDictionary<string, RightsSettlement> Settlements { get; init; }
}
