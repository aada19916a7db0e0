using GridNash.Games;
using GridNash.Markets;
using GridNash.Rights;

namespace GridNash.Studies;

/// <summary>A market and the designs to compare on it. <see cref="Analysis"/> solves it.</summary>
public sealed record Study
{
    /// <summary>The title of tables and reports.</summary>
    public string Name { get; init; } = "Study";

    /// <summary>The network and the participants.</summary>
    public required Market Market { get; init; }

    /// <summary>The designs, in the order in which they are reported.</summary>
    public IReadOnlyList<Design> Designs { get; init; } = [];

    /// <summary>Transmission rights, if the study has any.</summary>
    public RightsMarket? Rights { get; init; }

    /// <summary>Which equilibria are looked for in the rights' paths, and in designs that do not say. Null means pure ones.</summary>
    public EquilibriumKind? Equilibria { get; init; }

    /// <summary>The series that the market is one hour of, if it was read with any.</summary>
    internal Timeline? Timeline { get; init; }

    /// <summary>The market in any hour of those series.</summary>
    internal Market MarketAt(int hour) => Timeline is null || hour == Timeline.Hour ? Market : Timeline.Series.At(Market, hour);

    /// <summary>The kind in force: ranges imply mixed, and else the options override the design, which overrides the study.</summary>
    internal EquilibriumKind EquilibriaFor(Design? design, SolveOptions options) =>
        design is not null && (options.ListsAsRanges || Market.Bids.ReplacedBy(design.Bids).HasRange
            || Market.Units.Any(unit => unit.BidPrices?.HasRange == true))
            ? EquilibriumKind.Mixed
            : options.Equilibria ?? design?.Equilibria ?? Equilibria ?? EquilibriumKind.Pure;
}
