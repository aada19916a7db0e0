namespace GridNash.Markets.Model;

/// <summary>Reads <see cref="BidLevels"/> by the kind of offer.</summary>
internal static class StatedBids
{
    public static (IReadOnlyList<double> List, BidRange? Range) In(this BidLevels levels, OfferKind market) => market switch
    {
        OfferKind.Up => (levels.Up, levels.UpRange),
        OfferKind.Down => (levels.Down, levels.DownRange),
        _ => (levels.DayAhead, levels.DayAheadRange),
    };
}
