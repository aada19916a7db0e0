namespace GridNash.Rights;

/// <summary>Play on a path in which each player draws its bid at random, on its own. The figures are expected values.</summary>
/// <param name="Strategies">By unit.</param>
/// <param name="Regret">The most that any player expects to gain by another strategy. Zero in an equilibrium.</param>
/// <param name="TotalPayoff">Over all players.</param>
/// <param name="Revenue">What they pay for their awards.</param>
public sealed record MixedPathPlay(IReadOnlyDictionary<string, PathStrategy> Strategies, double Regret, double TotalPayoff, double Revenue)
{
    /// <summary>True if no equilibrium was reached, so that this is only the play of least regret that was found.</summary>
    public bool Approximate { get; init; }
}

/// <summary>The bids that a player draws from, and what it can expect.</summary>
/// <param name="Bids">Those with a probability above zero.</param>
/// <param name="AwardMw">What it gets.</param>
/// <param name="Payment">What it pays for that.</param>
/// <param name="Payoff">It can be negative, even without an award.</param>
/// <param name="BestPayoff">What the best of all its bids would pay against the others' draws.</param>
public sealed record PathStrategy(IReadOnlyList<DrawnPathBid> Bids, double AwardMw, double Payment, double Payoff, double BestPayoff);

/// <summary>One of the bids that a player draws from.</summary>
/// <param name="Probability">How often it is made.</param>
/// <param name="Type">What it buys.</param>
/// <param name="Bid">Per MW.</param>
public sealed record DrawnPathBid(double Probability, RightType Type, double Bid);
