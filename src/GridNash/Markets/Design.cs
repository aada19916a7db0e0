using System.Collections.ObjectModel;

namespace GridNash.Markets;

/// <summary>A market design: a day-ahead rule, a real-time rule, and who bids strategically when.</summary>
/// <param name="Name">Unique among a study's designs.</param>
public sealed record Design(string Name)
{
    /// <summary>The day-ahead rule: <c>nodal</c>, <c>atc</c>, <c>fbmc</c> or <c>fixed-exchange</c>.</summary>
    public string DayAhead { get; init; } = RuleNames.Nodal;

    /// <summary>What the day-ahead market pays a unit.</summary>
    public Pricing Pricing { get; init; }

    /// <summary>
    /// The real-time rule: <c>pay-as-bid</c>, <c>cost-based</c>, <c>nodal</c>, <c>optimal-zonal</c> or <c>no-loss-zonal</c>.
    /// Null ends the game after the day-ahead market.
    /// </summary>
    public string? RealTime { get; init; }

    /// <summary>Transfer capacities for <c>atc</c>, or outside a flow-based region. Zones without an interface do not trade.</summary>
    public IReadOnlyList<ZoneInterface> Interfaces { get; init; } = [];

    /// <summary>How <c>fbmc</c> computes its domain.</summary>
    public FlowBasedOptions FlowBased { get; init; } = new();

    /// <summary>Lines whose loss, one at a time, the network must withstand wherever the design models lines.</summary>
    public IReadOnlyList<string> Outages { get; init; } = [];

    /// <summary>Takes every line as an outage. Those that would split the grid are reported and left out.</summary>
    public bool AllOutages { get; init; }

    /// <summary>Everyone bids cost in every stage.</summary>
    public bool Truthful { get; init; }

    /// <summary>The stages in which firms choose their bids.</summary>
    public StrategicStage StrategicIn { get; init; }

    /// <summary>Who competes: the study's firms, or a continuum of small producers.</summary>
    public Competition Competition { get; init; }

    /// <summary>What is played in a subgame without a pure equilibrium.</summary>
    public Continuation Continuation { get; init; }

    /// <summary>Whether firms may draw their bids at random. Null leaves it to the study.</summary>
    public EquilibriumKind? Equilibria { get; init; }

    /// <summary>In a large game, whether producers may make new offers in the second stage.</summary>
    public bool NewOffers { get; init; }

    /// <summary>Replaces <see cref="Market.Bids"/> in the stages that it states.</summary>
    public BidLevels? Bids { get; init; }

    /// <summary>Limits on redispatch, or null for none.</summary>
    public RedispatchOptions? Redispatch { get; init; }

    /// <summary>The units that are redispatched and paid at cost, while the rest bid.</summary>
    public IReadOnlyList<string> Regulated { get; init; } = [];

    /// <summary>Where a firm's real-time bids come from.</summary>
    public RealTimeBidding RealTimeBids { get; init; }

    /// <summary>Replaces <see cref="Market.Contracts"/>, unless it is null.</summary>
    public IReadOnlyList<Contract>? Contracts { get; init; }

    /// <summary>In a large game under <c>atc</c> or <c>fbmc</c>: the units that foresee redispatch. Null means all.</summary>
    public IReadOnlyList<string>? Anticipating { get; init; }

    /// <summary>Whether some of its zones trade by transfer capacities.</summary>
    internal bool TradesOverInterfaces => DayAhead == RuleNames.Atc || (DayAhead == RuleNames.FlowBased && FlowBased.Region is not null);

    /// <summary>A nodal day-ahead market and nothing after it: the benchmark, and the default where no design is named.</summary>
    internal static Design Nodal { get; } = new(RuleNames.Nodal);
}

/// <summary>The commercial transfer capacity between two zones.</summary>
/// <param name="From">The exporting zone of a positive flow.</param>
/// <param name="To">The importing zone of a positive flow.</param>
public sealed record ZoneInterface(string From, string To)
{
    /// <summary>MW from <see cref="From"/> to <see cref="To"/>. Give this or <see cref="Share"/>.</summary>
    public double? Limit { get; init; }

    /// <summary>MW the other way, where it differs.</summary>
    public double? ReverseLimit { get; init; }

    /// <summary>The limit as a share of the capacity of the lines and links between the two zones.</summary>
    public double? Share { get; init; }
}

/// <summary>How a flow-based domain is computed from the base case, before anyone bids.</summary>
public sealed record FlowBasedOptions
{
    /// <summary>How a zone's net position is spread over its nodes.</summary>
    public ShiftKeys ShiftKeys { get; init; }

    /// <summary>Which lines limit the market.</summary>
    public CriticalBranchRule CriticalBranches { get; init; }

    /// <summary>What a line's sensitivity must exceed to be critical. By default 0 for the PTDF sum and 0.05 for zone-to-zone.</summary>
    public double? Threshold { get; init; }

    /// <summary>The share of each limit that is held back.</summary>
    public double ReliabilityMargin { get; init; }

    /// <summary>The least share of each limit that is left to the market, or null for no floor.</summary>
    public double? MinRam { get; init; }

    /// <summary>Prices by unit for the base-case dispatch. The other units bid cost.</summary>
    public IReadOnlyDictionary<string, double> BaseCaseBids { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The zones that couple flow-based, while the others trade over <see cref="Design.Interfaces"/>. Null means all.</summary>
    public IReadOnlyList<string>? Region { get; init; }

    /// <summary>Whether each end of a link has a PTDF of its own, and not that of its zone.</summary>
    public bool VirtualHubs { get; init; }

    /// <summary>The critical branches, in place of those that <see cref="CriticalBranches"/> would choose.</summary>
    public IReadOnlyList<MonitoredBranch>? Branches { get; init; }

    /// <summary>The settings of the Core region.</summary>
    public static FlowBasedOptions Core { get; } = new()
    {
        ShiftKeys = ShiftKeys.Dispatchable,
        CriticalBranches = CriticalBranchRule.ZoneToZone,
        Threshold = 0.05,
        ReliabilityMargin = 0.1,
        MinRam = 0.7,
        VirtualHubs = true,
    };
}

/// <summary>A line that limits a flow-based market, whatever its PTDFs.</summary>
/// <param name="Line">The line that is watched.</param>
public sealed record MonitoredBranch(string Line)
{
    /// <summary>The line that is out meanwhile, or null.</summary>
    public string? Outage { get; init; }

    /// <summary>Replaces <see cref="FlowBasedOptions.ReliabilityMargin"/> for this pair.</summary>
    public double? ReliabilityMargin { get; init; }

    /// <summary>Replaces <see cref="FlowBasedOptions.MinRam"/> for this pair.</summary>
    public double? MinRam { get; init; }
}

/// <summary>A named set of <see cref="FlowBasedOptions"/>.</summary>
internal enum FlowBasedPreset
{
    None,
    Core,
}

/// <summary>What the day-ahead market pays a unit.</summary>
public enum Pricing
{
    /// <summary>The price of its node or zone.</summary>
    Marginal,

    /// <summary>Its own offer.</summary>
    PayAsBid,
}

/// <summary>A node's share of a change in its zone's net position.</summary>
public enum ShiftKeys
{
    /// <summary>Its net injection in the base case over the zone's.</summary>
    NetInjection,

    /// <summary>Its available capacity over the zone's.</summary>
    Capacity,

    /// <summary>The same for every node of the zone.</summary>
    Flat,

    /// <summary>Its output in the base case over the zone's.</summary>
    Output,

    /// <summary>As by capacity, leaving out units that follow an availability series, and storage.</summary>
    Dispatchable,
}

/// <summary>Which lines limit a flow-based market.</summary>
public enum CriticalBranchRule
{
    /// <summary>Those whose zone-to-zone PTDFs, summed over pairs of zones, exceed the threshold.</summary>
    PtdfSum,

    /// <summary>Those whose largest zone-to-zone PTDF exceeds the threshold, and all that cross a border.</summary>
    ZoneToZone,
}

/// <summary>The stages in which firms choose their bids. In the other they bid cost.</summary>
public enum StrategicStage
{
    /// <summary>Day-ahead and real time.</summary>
    Both,

    /// <summary>The day-ahead market only.</summary>
    DayAhead,

    /// <summary>The real-time market only.</summary>
    RealTime,
}

/// <summary>Who competes.</summary>
public enum Competition
{
    /// <summary>The study's firms, each choosing among its bid levels.</summary>
    Firms,

    /// <summary>A continuum of small producers at every node (Holmberg and Lazarczyk 2015).</summary>
    LargeGame,
}

/// <summary>What is played in a subgame without a pure equilibrium.</summary>
public enum Continuation
{
    /// <summary>Nothing: day-ahead profiles that depend on it are undetermined.</summary>
    Equilibrium,

    /// <summary>The profiles with the least largest regret. Results that rest on one are approximate.</summary>
    LeastRegret,
}

/// <summary>Which equilibria are looked for.</summary>
public enum EquilibriumKind
{
    /// <summary>Those in which everyone is sure of its bids. A game may have none.</summary>
    Pure,

    /// <summary>Where there is no pure one, also one in which bids are drawn at random.</summary>
    Mixed,
}
