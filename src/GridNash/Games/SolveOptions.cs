using GridNash.Markets;

namespace GridNash.Games;

/// <summary>How to look for equilibria.</summary>
public sealed record SolveOptions
{
    /// <summary>The method.</summary>
    public Method Method { get; init; }

    /// <summary>What makes one equilibrium worse than another.</summary>
    public Ranking Rank { get; init; }

    /// <summary>Which equilibria are looked for. Null leaves it to the design and the study.</summary>
    public EquilibriumKind? Equilibria { get; init; }

    /// <summary>How many threads to use. It changes no result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The time for each design, after which what was found is returned, marked incomplete.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The relative width of the intervals of the equilibrium band, or null for no band.</summary>
    public double? Band { get; init; }

    /// <summary>Whether to bound every equilibrium, pure or mixed.</summary>
    public bool Bounds { get; init; }

    /// <summary>Whether each list of bids stands for the whole range that it spans.</summary>
    public bool ListsAsRanges { get; init; }

    /// <summary>Leaves out the notes that take clearings, for a caller that shows none.</summary>
    internal bool SkipsNotes { get; init; }

    /// <summary>How many starting profiles <see cref="Method.Search"/> tries.</summary>
    public int Starts { get; init; } = 32;

    /// <summary>The seed of those starts.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Told how far the work is, from any thread.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }
}

/// <summary>How far a long task is.</summary>
/// <param name="Task">What is being done, in words.</param>
/// <param name="Done">Steps finished.</param>
/// <param name="Total">Steps in all.</param>
public readonly record struct WorkProgress(string Task, long Done, long Total);

/// <summary>A way to find equilibria.</summary>
public enum Method
{
    /// <summary><see cref="Exact"/> if the game is small enough, else <see cref="Search"/>.</summary>
    Auto,

    /// <summary>Every equilibrium, by tuned backward induction.</summary>
    Exact,

    /// <summary>Some equilibria, by best responses from seeded starts.</summary>
    Search,

    /// <summary>Every equilibrium, by one HiGHS solve per profile: slow, and the definition.</summary>
    Plain,

    /// <summary>The papers' mixed-integer programme.</summary>
    Milp,
}

/// <summary>What makes one equilibrium worse than another.</summary>
public enum Ranking
{
    /// <summary>
    /// Production cost with shed demand at the cap, less consumers' benefit where demand is elastic. Then bid cost, total profit and bids.
    /// </summary>
    ProductionCost,

    /// <summary>Bid cost first, as the papers rank. Shed demand counts at the cap.</summary>
    BidCost,

    /// <summary>The highest load payments are the worst.</summary>
    LoadPayments,

    /// <summary>The operator's highest net expense is the worst.</summary>
    OperatorNetExpense,

    /// <summary>The producers' highest profit is the worst.</summary>
    TotalProfit,

    /// <summary>What consumers pay in all: load payments plus the operator's net expense.</summary>
    ConsumerCost,
}
