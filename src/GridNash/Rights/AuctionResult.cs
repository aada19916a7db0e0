namespace GridNash.Rights;

/// <summary>The network auction, cleared.</summary>
public sealed record AuctionResult
{
    /// <summary>Σ award × clearing price.</summary>
    public double Revenue { get; init; }

    /// <summary>Σ award × bid, which the auction maximises.</summary>
    public double BidValue { get; init; }

    /// <summary>By bid.</summary>
    public required IReadOnlyDictionary<string, Award> Bids { get; init; }

    /// <summary>The shadow prices of the limits that have one, by names such as <c>k1 from n1 to n2 after the loss of k3</c>.</summary>
    public required IReadOnlyDictionary<string, double> Binding { get; init; }
}

/// <summary>What a bid wins.</summary>
/// <param name="AwardMw">From zero to its maximum.</param>
/// <param name="Price">The clearing price of its right, per MW. That of an obligation can be negative.</param>
public sealed record Award(double AwardMw, double Price);

/// <summary>The awards of the network auction, settled at the day-ahead prices of one outcome. Figures are expected values.</summary>
public sealed record RightsSettlement
{
    /// <summary>What demand pays less what supply earns, at nodal prices.</summary>
    public double CongestionRent { get; init; }

    /// <summary>What the holders receive, less what they owe on obligations.</summary>
    public double Payments { get; init; }

    /// <summary>The most by which payments exceed the rent in any scenario.</summary>
    public double Shortfall { get; init; }

    /// <summary>Whether the rent covers the payments in every scenario.</summary>
    public bool Covered => Shortfall == 0;

    /// <summary>By holder.</summary>
    public required IReadOnlyDictionary<string, HolderSettlement> Holders { get; init; }
}

/// <summary>What one holder's rights come to.</summary>
/// <param name="Paid">In the auction.</param>
/// <param name="Received">From its rights; negative if it owes.</param>
/// <param name="CongestionCost">
/// For a firm or a unit: output × (the demand-weighted price of its island − the price at its node).
/// For any other holder: the spread on all the MW that it bid for.
/// </param>
/// <param name="HedgedShare">What it receives over that cost. Null unless the cost is positive.</param>
public sealed record HolderSettlement(double Paid, double Received, double CongestionCost, double? HedgedShare);
