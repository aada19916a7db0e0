namespace GridNash;

/// <summary>
/// When two figures of a market count as equal. They are ordered so that each absorbs the rounding of the step before it.
/// <see cref="Money"/> has those for payoffs, and a solver keeps the thresholds of its own pivots.
/// </summary>
internal static class Tolerances
{
    /// <summary>MW below which an offer was not accepted at all.</summary>
    public const double AcceptedMw = 1e-10;

    /// <summary>MW by which two solves of the same dispatch may differ. Less room than this is no room.</summary>
    public const double SameMw = 1e-9;

    /// <summary>MW within which a value is at its bound, or a flow at its limit.</summary>
    public const double AtBoundMw = 1e-7;

    /// <summary>MW below which an overload, a shortfall or a trade is not reported.</summary>
    public const double ReportedMw = 1e-6;

    /// <summary>Money per MWh by which two bids, or a bid and a cost, may differ and still be equal.</summary>
    public const double SameBid = 1e-9;

    /// <summary>Money per MWh below which a reduced cost or a dual is zero, so that offers tie.</summary>
    public const double Tie = 1e-8;

    /// <summary>Money per MWh by which two computed prices may differ and still be equal.</summary>
    public const double SamePrice = 1e-7;

    /// <summary>Money by which two sums of the same payoff may differ. Far below what counts as a gain.</summary>
    public const double SamePayoff = 1e-9;

    /// <summary>Money by which the costs of two dispatches may differ and still tie.</summary>
    public const double SameCost = 1e-7;

    /// <summary>A PTDF, or a change of price per unit of change in a dual, below which there is no effect.</summary>
    public const double Sensitivity = 1e-9;

    /// <summary>The same for a factor that is only left out to save work, and so must be nothing but rounding.</summary>
    public const double ZeroFactor = 1e-12;

    /// <summary>How far from 1 the probabilities of a mixed strategy may add up.</summary>
    public const double Probability = 1e-9;

    /// <summary>What two solvers may differ by in a reported figure of this size.</summary>
    public static double BetweenSolvers(double figure) => 1e-5 + 1e-8 * Math.Abs(figure);
}
