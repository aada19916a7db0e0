using GridNash.Games;

namespace GridNash.Zoning;

/// <summary>The best maps of bidding zones. Money and MWh are summed over <see cref="Hours"/>, each row weighted by its length.</summary>
public sealed record ZoneSearchResult
{
    /// <summary>The version of the saved form.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The study's name.</summary>
    public required string Study { get; init; }

    /// <summary>The design's name.</summary>
    public required string Design { get; init; }

    /// <summary>The figure that picks the worst equilibrium, and is the objective.</summary>
    public Ranking Rank { get; init; }

    /// <summary>The zone that was split, or null if the whole grid was redrawn.</summary>
    public string? Within { get; init; }

    /// <summary>The share of a new border that is open to trade. Null if the new zones couple flow-based.</summary>
    public double? Share { get; init; }

    /// <summary>True if the maps are ranked with everyone bidding cost: by the design, or because time ran out before any game.</summary>
    public bool Honest { get; init; }

    /// <summary>The rows of the series that the figures cover. A study without series has the one row 0.</summary>
    public required IReadOnlyList<int> Hours { get; init; }

    /// <summary>How many different maps were screened or solved.</summary>
    public int Tried { get; init; }

    /// <summary>True if every map of every count was solved in every hour.</summary>
    public bool Complete { get; init; }

    /// <summary>True if the time limit cut some of the work short.</summary>
    public bool StoppedAtLimit { get; init; }

    /// <summary>What a reader should know before using these figures, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>One entry for each number of zones, fewest first.</summary>
    public required IReadOnlyList<ZoneCountResult> Counts { get; init; }

    /// <summary>The design as the study states it. Null if it has no answer in some hour.</summary>
    public JudgedMap? Today { get; init; }

    /// <summary>Where the whole grid is redrawn: today's zones with borders open to <see cref="Share"/>, like the new ones.</summary>
    public JudgedMap? TodayAtShare { get; init; }

    /// <summary>Nodal pricing with the same bidders, its figures split by today's zones. Null if it has no answer in some hour.</summary>
    public JudgedMap? Nodal { get; init; }

    /// <summary>The maps of all counts that have an answer in every hour, best first.</summary>
    public required IReadOnlyList<JudgedMap> Maps { get; init; }
}

/// <summary>How the search went for one number of zones.</summary>
public sealed record ZoneCountResult
{
    /// <summary>The number of zones.</summary>
    public int Count { get; init; }

    /// <summary>How many different maps were screened or solved.</summary>
    public int Tried { get; init; }

    /// <summary>How many stand in <see cref="ZoneSearchResult.Maps"/>.</summary>
    public int Ranked { get; init; }

    /// <summary>True if every map was solved in every hour.</summary>
    public bool Complete { get; init; }

    /// <summary>The place of the map that is best under honest bids, among those of this count. It is 1 if the winner is as good.</summary>
    public int? HonestBest { get; init; }

    /// <summary>How the choice fares in hours that had no part in it. Null if there are none with an answer.</summary>
    public HoldOut? HoldOut { get; init; }
}

/// <summary>Objectives summed over hours that had no part in choosing a map.</summary>
public sealed record HoldOut
{
    /// <summary>Those rows of the series in which the map has an answer.</summary>
    public required IReadOnlyList<int> Hours { get; init; }

    /// <summary>Those in which it has none, though today's design has.</summary>
    public IReadOnlyList<int> FailedHours { get; init; } = [];

    /// <summary>True if they are among <see cref="ZoneSearchResult.Hours"/>, so that the choice was made again without them.</summary>
    public bool ChosenAgain { get; init; }

    /// <summary>The place of the chosen map among those of its count. It is 1 unless choosing again picked another.</summary>
    public int Place { get; init; }

    /// <summary>That map's objective.</summary>
    public double Objective { get; init; }

    /// <summary>That of today's design, if it has an answer in all these hours.</summary>
    public double? Today { get; init; }

    /// <summary>That of nodal pricing, likewise.</summary>
    public double? Nodal { get; init; }
}
