namespace GridNash.Rights;

/// <summary>One line as a path for rights, pointing along its base flow (Ahmadian and Farajifijani).</summary>
public sealed record PathResult
{
    /// <summary>The node that the base flow leaves.</summary>
    public required string Source { get; init; }

    /// <summary>The node that it enters.</summary>
    public required string Sink { get; init; }

    /// <summary>The base flow; never negative.</summary>
    public double FlowMw { get; init; }

    /// <summary>The price at the sink less the price at the source.</summary>
    public double Spread { get; init; }

    /// <summary>The forward potential flow: what changes of load are expected to add.</summary>
    public double ForwardMw { get; init; }

    /// <summary>The reverse potential flow; never positive.</summary>
    public double ReverseMw { get; init; }

    /// <summary>The chance that the flow keeps its direction: a heuristic, not a probability. Null on a line without flow.</summary>
    public double? KeepChance { get; init; }

    /// <summary>The value of an obligation per MW, and so the cap on its bids: (2 × chance − 1) × spread.</summary>
    public double ObligationCap { get; init; }

    /// <summary>The value of an option per MW, and so the cap on its bids: chance × spread.</summary>
    public double OptionCap { get; init; }

    /// <summary>The flow on the line per MW sent from source to sink.</summary>
    public double TransferFactor { get; init; }

    /// <summary>The MW for sale.</summary>
    public double OfferedMw { get; init; }

    /// <summary>True if the players' least quantities exceed what is for sale, so that none is guaranteed.</summary>
    public bool FloorsDropped { get; init; }

    /// <summary>Why nobody bids, or null if some do.</summary>
    public string? NoBids { get; init; }

    /// <summary>By unit.</summary>
    public required IReadOnlyDictionary<string, PathPlayer> Players { get; init; }

    /// <summary>The state in which all buy obligations. Null if those are not on offer.</summary>
    public PathState? Obligations { get; init; }

    /// <summary>The state in which all buy options. Null if those are not on offer.</summary>
    public PathState? Options { get; init; }

    /// <summary>The game in which each player chooses type and price. Null if nobody bids, or if the time ran out before it.</summary>
    public PathEquilibria? Nash { get; init; }
}

/// <summary>A unit's stake in a path.</summary>
/// <param name="ShareMw">Its part of the base flow, by generalised generation distribution factors. It may be negative.</param>
/// <param name="ForwardMw">Its forward contribution potential: what changes of load are expected to add to that share.</param>
/// <param name="ReverseMw">Its reverse contribution potential; never positive.</param>
public sealed record PathPlayer(double ShareMw, double ForwardMw, double ReverseMw)
{
    /// <summary>The least that it asks for.</summary>
    public double MinMw => Math.Max(0, ShareMw + ReverseMw);

    /// <summary>The most that it asks for.</summary>
    public double MaxMw => Math.Max(0, ShareMw + ForwardMw);

    /// <summary>Of the types on offer, the one whose joint solution pays it more; an obligation if they pay alike.</summary>
    public RightType? PreferredType { get; init; }

    /// <summary>It forgoes the value of a share that grows beyond its award, and pays for the part by which its share shrinks.</summary>
    internal double Payoff(double value, double price, double awardMw)
    {
        double drift = ForwardMw + ReverseMw;
        return value * (awardMw - Math.Max(0, drift)) - price * (awardMw - Math.Min(0, drift));
    }
}

/// <summary>A path on which everyone buys the same type. Deviations, and so regrets, are within that type.</summary>
/// <param name="Joint">The paper's solution: the bids with the highest total payoff. It is a cartel outcome.</param>
/// <param name="Response">Where best responses, taken in the order of the units, lead from there.</param>
/// <param name="Settled">Whether they came to rest.</param>
/// <param name="Cycled">Whether they returned to earlier bids instead. If neither, they were cut off.</param>
public sealed record PathState(PathPlay Joint, PathPlay Response, bool Settled, bool Cycled);

/// <summary>The Nash equilibria of a path. All but <see cref="Mixed"/> is about the pure ones.</summary>
public sealed record PathEquilibria
{
    /// <summary>True if every profile was tested. Otherwise best responses were followed from <see cref="Starts"/> profiles.</summary>
    public bool Complete { get; init; }

    /// <summary>How many players can change what others get or pay. The rest just take their best type; profiles leave them out.</summary>
    public int Rivals { get; init; }

    /// <summary>How many pairs of type and price each player has.</summary>
    public int Actions { get; init; }

    /// <summary>How many starting profiles were tried; zero if complete.</summary>
    public int Starts { get; init; }

    /// <summary>How many profiles were shown to be equilibria.</summary>
    public long EquilibriumProfiles { get; init; }

    /// <summary>One equilibrium for each distinct set of types, awards and payoffs, the lowest total payoff first.</summary>
    public required IReadOnlyList<PathPlay> Outcomes { get; init; }

    /// <summary>Where there is none: of the profiles tested, the one with the least regret.</summary>
    public PathPlay? LeastRegret { get; init; }

    /// <summary>Where there is none and mixed equilibria were asked for: one of those. Others may exist.</summary>
    public MixedPathPlay? Mixed { get; init; }
}

/// <summary>One set of bids on a path, cleared, with each player's best deviation as its certificate.</summary>
/// <param name="Bids">By unit.</param>
/// <param name="Regret">The most that any player gains by another bid. Zero in an equilibrium.</param>
/// <param name="TotalPayoff">Over all players.</param>
/// <param name="Revenue">What they pay for their awards.</param>
public sealed record PathPlay(IReadOnlyDictionary<string, PathBid> Bids, double Regret, double TotalPayoff, double Revenue);

/// <summary>A player's bid on a path, and what comes of it.</summary>
/// <param name="Type">What it buys.</param>
/// <param name="Bid">Per MW.</param>
/// <param name="AwardMw">What it gets.</param>
/// <param name="Price">What it pays per MW.</param>
/// <param name="Payoff">It can be negative, even without an award.</param>
public sealed record PathBid(RightType Type, double Bid, double AwardMw, double Price, double Payoff)
{
    /// <summary>The type of its most profitable other action, or null if it has none.</summary>
    public RightType? DeviationType { get; init; }

    /// <summary>The bid of that action.</summary>
    public double? DeviationBid { get; init; }

    /// <summary>What that action would pay.</summary>
    public double? DeviationPayoff { get; init; }
}
