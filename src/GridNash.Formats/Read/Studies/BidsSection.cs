using GridNash.Formats.Read.Input;
using GridNash.Markets;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads what may be bid: a list or a range for each market.</summary>
internal static class BidsSection
{
    public static BidLevels? Read(InputValue? entry)
    {
        if (entry?.Fields(StudyKeys.Bids) is not { } fields)
            return null;
        var tolerance = fields["tolerance"];
        bool share = tolerance?.Scalar is [.., '%'];
        return new BidLevels
        {
            DayAhead = List(fields["day_ahead"]),
            Up = List(fields["up"]),
            Down = List(fields["down"]),
            DayAheadRange = Range(fields["day_ahead"]),
            UpRange = Range(fields["up"]),
            DownRange = Range(fields["down"]),
            Per = fields["per"]?.Choice<Bidder>(),
            Tolerance = share ? null : tolerance?.Number(),
            ToleranceShare = share ? tolerance?.Share() : null,
        };
    }

    private static double[] List(InputValue? market) => market is { Members: null } ? market.Numbers() : [];

    private static BidRange? Range(InputValue? market) => market is { Members: not null } && market.Fields(StudyKeys.BidRange) is var ends
        ? new BidRange
        {
            From = ends["from"]?.Number(),
            To = ends["to"]?.Number(),
            Floor = ends["floor"]?.Number(),
            Cap = ends["cap"]?.Number(),
        }
        : null;
}
