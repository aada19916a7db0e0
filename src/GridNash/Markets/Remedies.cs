namespace GridNash.Markets;

/// <summary>Whom the operator may move in real time, and how reluctantly.</summary>
public sealed record RedispatchOptions
{
    /// <summary>The units that may be moved. Null allows every unit and elastic consumer.</summary>
    public IReadOnlyList<string>? Units { get; init; }

    /// <summary>
    /// Added in the operator's objective to each MWh that is moved. Nobody pays it, and it is in no cost.
    /// Infinity moves as little as possible, and then as cheaply.
    /// </summary>
    public double Penalty { get; init; }
}

/// <summary>Where a firm's real-time bids come from.</summary>
public enum RealTimeBidding
{
    /// <summary>It chooses them once it knows the day-ahead result.</summary>
    Separate,

    /// <summary>Its day-ahead offer stands as its up and its down bid.</summary>
    DayAhead,
}

/// <summary>
/// A financial contract, settled on day-ahead prices. A forward sale has a <see cref="Strike"/>, and pays (strike − price) × MW.
/// A transmission right has <see cref="From"/> and <see cref="To"/>, and pays (price at the latter − price at the former) × MW.
/// </summary>
/// <param name="Firm">Who holds it.</param>
public sealed record Contract(string Firm)
{
    /// <summary>Where a forward sale settles.</summary>
    public string? Node { get; init; }

    /// <summary>The volume. A negative forward sale is a purchase.</summary>
    public double? Mw { get; init; }

    /// <summary>
    /// In place of <see cref="Node"/> and <see cref="Mw"/>: this share of what each of the firm's units produces at its node in the
    /// truthful nodal dispatch of the intact network, at mean demand and wind.
    /// </summary>
    public double? Share { get; init; }

    /// <summary>The price of a forward sale.</summary>
    public double? Strike { get; init; }

    /// <summary>The source node of a right.</summary>
    public string? From { get; init; }

    /// <summary>Its sink node.</summary>
    public string? To { get; init; }

    /// <summary>Whether the right never pays less than zero.</summary>
    public bool Option { get; init; }
}
