namespace GridNash.Markets;

/// <summary>What may be bid in each stage: a list or a range. Neither means the true cost.</summary>
public sealed record BidLevels
{
    /// <summary>Levels for the day-ahead market.</summary>
    public IReadOnlyList<double> DayAhead { get; init; } = [];

    /// <summary>Levels for up-regulation.</summary>
    public IReadOnlyList<double> Up { get; init; } = [];

    /// <summary>Levels for down-regulation.</summary>
    public IReadOnlyList<double> Down { get; init; } = [];

    /// <summary>In place of <see cref="DayAhead"/>.</summary>
    public BidRange? DayAheadRange { get; init; }

    /// <summary>In place of <see cref="Up"/>.</summary>
    public BidRange? UpRange { get; init; }

    /// <summary>In place of <see cref="Down"/>.</summary>
    public BidRange? DownRange { get; init; }

    /// <summary>Who has a bid of its own. Null means each unit in a range, and each firm in a list.</summary>
    public Bidder? Per { get; init; }

    /// <summary>With ranges: the money per hour that a firm may still gain in an equilibrium.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The same as a share of what a firm could gain if all others bid cost. Without either, it is 0.02.</summary>
    public double? ToleranceShare { get; init; }

    internal bool HasRange => (DayAheadRange ?? UpRange ?? DownRange) is not null;

    /// <summary>These levels, but for what <paramref name="other"/> states.</summary>
    internal BidLevels ReplacedBy(BidLevels? other)
    {
        if (other is null)
            return this;
        var (dayAhead, up, down) =
            (Stated(other.DayAhead, other.DayAheadRange), Stated(other.Up, other.UpRange), Stated(other.Down, other.DownRange));
        var tolerant = (other.Tolerance ?? other.ToleranceShare) is null ? this : other;
        return new()
        {
            DayAhead = dayAhead.DayAhead,
            DayAheadRange = dayAhead.DayAheadRange,
            Up = up.Up,
            UpRange = up.UpRange,
            Down = down.Down,
            DownRange = down.DownRange,
            Per = other.Per ?? Per,
            Tolerance = tolerant.Tolerance,
            ToleranceShare = tolerant.ToleranceShare,
        };

        BidLevels Stated(IReadOnlyList<double> list, BidRange? range) => list.Count == 0 && range is null ? this : other;
    }
}

/// <summary>Any bid between two ends. A missing end is the unit's cost, and of an end's two forms the tighter holds.</summary>
public sealed record BidRange
{
    /// <summary>The lower end, as a multiple of cost.</summary>
    public double? From { get; init; }

    /// <summary>The upper end, as a multiple of cost.</summary>
    public double? To { get; init; }

    /// <summary>The lower end, as a price.</summary>
    public double? Floor { get; init; }

    /// <summary>The upper end, as a price.</summary>
    public double? Cap { get; init; }

    /// <summary>Whether a bid then shifts a unit's curve, rather than scaling it.</summary>
    internal bool HasPrice => (Floor ?? Cap) is not null;
}

/// <summary>Who chooses a bid.</summary>
public enum Bidder
{
    /// <summary>A firm has one multiple for all its units.</summary>
    Firm,

    /// <summary>A firm bids for each unit apart.</summary>
    Unit,
}
