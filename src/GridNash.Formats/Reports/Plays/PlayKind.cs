namespace GridNash.Formats.Reports.Plays;

/// <summary>Why a result holds a play.</summary>
internal enum PlayKind
{
    Worst,
    Best,
    Mixed,
    LeastRegret,
    Truthful,

    /// <summary>One of the listed outcomes.</summary>
    Numbered,
}
