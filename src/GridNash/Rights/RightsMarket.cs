using System.Collections.ObjectModel;

namespace GridNash.Rights;

/// <summary>The transmission-rights part of a study.</summary>
public sealed record RightsMarket
{
    /// <summary>The share by which each load is raised and lowered, one at a time.</summary>
    public double LoadDeviation { get; init; } = 0.1;

    /// <summary>The chance that a load rises rather than falls.</summary>
    public double RiseProbability { get; init; } = 0.5;

    /// <summary>The least bid on a path, per MW.</summary>
    public double ReservePrice { get; init; }

    /// <summary>How many evenly spaced bids a player has for each type of right.</summary>
    public int BidLevels { get; init; } = 11;

    /// <summary>The lines to assess and bid for. Null takes all or, of more than 500, the 20 with the most congestion rent.</summary>
    public IReadOnlyList<string>? Paths { get; init; }

    /// <summary>By line: the MW for sale on its path, in place of the transfer that would cause its base flow.</summary>
    public IReadOnlyDictionary<string, double> PathMw { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The units that bid for paths. Null takes every unit that runs in some load case.</summary>
    public IReadOnlyList<string>? Players { get; init; }

    /// <summary>The bids of the network auction.</summary>
    public IReadOnlyList<RightBid> Auction { get; init; } = [];

    /// <summary>Lines whose loss, one at a time, the awards of the network auction must withstand.</summary>
    public IReadOnlyList<string> Outages { get; init; } = [];

    /// <summary>Takes every line as an outage. Those that would split the grid are reported and left out.</summary>
    public bool AllOutages { get; init; }
}

/// <summary>A bid for a right, which pays the price at <paramref name="Sink"/> less the price at <paramref name="Source"/>.</summary>
/// <param name="Id">Unique among bids.</param>
/// <param name="Source">A node.</param>
/// <param name="Sink">Another node, joined to it by lines.</param>
/// <param name="Price">The most that the bidder pays per MW. Negative if it asks to be paid.</param>
/// <param name="MaxMw">The most that it takes.</param>
public sealed record RightBid(string Id, string Source, string Sink, double Price, double MaxMw)
{
    /// <summary>An obligation unless stated.</summary>
    public RightType Type { get; init; }

    /// <summary>Who bids: a firm, a unit or any other name. Null makes the bid a holder of its own.</summary>
    public string? Holder { get; init; }

    /// <summary>The part of a spread that it pays, or of a flow that it counts for: an option drops what is negative.</summary>
    internal double Counted(double value) => Type == RightType.Option ? Math.Max(0, value) : value;
}

/// <summary>What a right does when its spread is negative.</summary>
public enum RightType
{
    /// <summary>The holder pays.</summary>
    Obligation,

    /// <summary>Nothing is paid.</summary>
    Option,
}
