using GridNash.Games;
using GridNash.Markets;

namespace GridNash.Studies;

/// <summary>The equilibria of one design.</summary>
public sealed record DesignResult
{
    /// <summary>The <see cref="Revision"/> of what is solved now.</summary>
    internal const int LatestRevision = 1;

    /// <summary>The version of the saved form.</summary>
    public int Format { get; init; } = 1;

    /// <summary>Counts the corrections to what its figures mean. Results from before the first have 0.</summary>
    public int Revision { get; init; }

    /// <summary>The study's name.</summary>
    public required string Study { get; init; }

    /// <summary>The design's name.</summary>
    public required string Design { get; init; }

    /// <summary>The method that was used; never <see cref="Method.Auto"/>.</summary>
    public Method Method { get; init; }

    /// <summary>How <see cref="Worst"/> and <see cref="Best"/> were chosen.</summary>
    public Ranking Rank { get; init; }

    /// <summary>See <see cref="SolveOptions.ListsAsRanges"/>.</summary>
    public bool ListsAsRanges { get; init; }

    /// <summary>True if no equilibrium was missed.</summary>
    public bool Complete { get; init; }

    /// <summary>True if the time limit ended the work.</summary>
    public bool StoppedAtLimit { get; init; }

    /// <summary>True if a listed play rests on a least-regret continuation or, with ranges, misses the tolerance.</summary>
    public bool Approximate { get; init; }

    /// <summary>The largest regret in any such continuation or play. In a large game, the most that a MW could still gain.</summary>
    public double Regret { get; init; }

    /// <summary>How many day-ahead profiles the game has. With ranges it is 0.</summary>
    public double DayAheadProfiles { get; init; }

    /// <summary>How many of them were shown to be part of an equilibrium.</summary>
    public long EquilibriumProfiles { get; init; }

    /// <summary>How many are neither proved nor refuted, because they depend on a subgame without a pure equilibrium.</summary>
    public long UndeterminedProfiles { get; init; }

    /// <summary>The range over all equilibria, or null if there is none.</summary>
    public ValueRange? ProductionCost { get; init; }

    /// <summary>The range over all equilibria, or null if there is none.</summary>
    public ValueRange? BidCost { get; init; }

    /// <summary>The range over all equilibria, or null if there is none.</summary>
    public ValueRange? CostWithShedding { get; init; }

    /// <summary>The range over all equilibria, or null if there is none.</summary>
    public ValueRange? LoadPayments { get; init; }

    /// <summary>The range over all equilibria, or null if there is none.</summary>
    public ValueRange? OperatorNetExpense { get; init; }

    /// <summary>The range over all equilibria, or null if there is none.</summary>
    public ValueRange? TotalProfit { get; init; }

    /// <summary>The range over all equilibria, or null if there is none.</summary>
    public ValueRange? ConsumerCost { get; init; }

    /// <summary>The range over all equilibria, or null if there is none or demand is inelastic.</summary>
    public ValueRange? Welfare { get; init; }

    /// <summary>What a reader should know before using these figures, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The highest-ranked equilibrium.</summary>
    public Outcome? Worst { get; init; }

    /// <summary>The lowest-ranked equilibrium.</summary>
    public Outcome? Best { get; init; }

    /// <summary>Where no equilibrium was found: the play with the least largest regret, which its certificate states.</summary>
    public Outcome? LeastRegret { get; init; }

    /// <summary>
    /// Where mixed equilibria were asked for: one equilibrium, pure or mixed, as expected values with its strategies. The ranges take it
    /// in.
    /// </summary>
    public Outcome? Mixed { get; init; }

    /// <summary>If they were asked for: ranges that no equilibrium of the listed bids can leave, pure or mixed.</summary>
    public EquilibriumBounds? Bounds { get; init; }

    /// <summary>The benchmark in which everyone bids cost.</summary>
    public required Outcome Truthful { get; init; }

    /// <summary>The equilibria grouped by dispatch and payments, worst first.</summary>
    public IReadOnlyList<Outcome> Outcomes { get; init; } = [];

    /// <summary>Concentration and pivotal suppliers.</summary>
    public required MarketPower MarketPower { get; init; }

    /// <summary>With one or two firms that have a day-ahead choice: what they earn in every day-ahead profile.</summary>
    public IReadOnlyList<PayoffCell>? Payoffs { get; init; }

    /// <summary>The non-empty intervals of the equilibrium band, cheapest first, if it was asked for.</summary>
    public IReadOnlyList<BandInterval>? Band { get; init; }

    /// <summary>The domain of a flow-based design.</summary>
    public FlowBasedDomain? FlowBased { get; init; }

    /// <summary>The offers and roles behind the equilibrium of a large game.</summary>
    public LargeGame? LargeGame { get; init; }

    /// <summary>The equilibrium that stands for the design: the worst that is pure day-ahead, or else the mixed one.</summary>
    internal Outcome? Answer => Worst ?? Mixed;
}

/// <summary>The least and the largest value of a figure.</summary>
/// <param name="Min">The least.</param>
/// <param name="Max">The largest.</param>
public sealed record ValueRange(double Min, double Max);

/// <summary>Ranges from correlated equilibria, which include all others. An equilibrium need not reach their ends.</summary>
public sealed record EquilibriumBounds
{
    /// <summary>See <see cref="Settlement.ProductionCost"/>.</summary>
    public required ValueRange ProductionCost { get; init; }

    /// <summary>See <see cref="Settlement.CostWithShedding"/>.</summary>
    public required ValueRange CostWithShedding { get; init; }

    /// <summary>See <see cref="Settlement.LoadPayments"/>.</summary>
    public required ValueRange LoadPayments { get; init; }

    /// <summary>See <see cref="Settlement.TotalProfit"/>.</summary>
    public required ValueRange TotalProfit { get; init; }

    /// <summary>See <see cref="Settlement.OperatorNetExpense"/>.</summary>
    public required ValueRange OperatorNetExpense { get; init; }

    /// <summary>See <see cref="Settlement.ConsumerCost"/>.</summary>
    public required ValueRange ConsumerCost { get; init; }
}

/// <summary>One cell of the day-ahead payoff matrix.</summary>
/// <param name="Actions">By firm.</param>
/// <param name="Profits">By firm: the range of its expected profit over the real-time equilibria. Null if a subgame has none.</param>
/// <param name="Equilibrium">Whether the profile is part of an equilibrium.</param>
public sealed record PayoffCell(
    IReadOnlyDictionary<string, string> Actions, IReadOnlyDictionary<string, ValueRange>? Profits, bool Equilibrium);

/// <summary>An interval of the ranked cost that holds an equilibrium.</summary>
/// <param name="From">Its lower end, which belongs to it.</param>
/// <param name="To">Its upper end.</param>
/// <param name="Representative">An equilibrium within it.</param>
public sealed record BandInterval(double From, double To, Outcome Representative);

/// <summary>Structural measures, from available capacity. Each unit of the fringe counts as a supplier of its own.</summary>
public sealed record MarketPower
{
    /// <summary>The sum of squared percentage shares, from 0 to 10,000.</summary>
    public double Hhi { get; init; }

    /// <summary>The share of the four largest suppliers, from 0 to 1.</summary>
    public double FourFirmRatio { get; init; }

    /// <summary>True if some unit has no capacity, so that shares are of truthful output instead.</summary>
    public bool ByOutput { get; init; }

    /// <summary>By firm.</summary>
    public required IReadOnlyDictionary<string, FirmPower> Firms { get; init; }
}

/// <summary>How much the market needs one firm.</summary>
/// <param name="Share">Its share, from 0 to 1.</param>
/// <param name="ResidualSupplyIndex">Everyone else's capacity over the highest net demand. Null if
/// either has no finite, positive value.</param>
/// <param name="Pivotal">Whether fixed demand cannot be met without it in some scenario, given the lines' limits.</param>
public sealed record FirmPower(double Share, double? ResidualSupplyIndex, bool Pivotal);
