using GridNash.Markets;
using GridNash.Markets.Model;

namespace GridNash.Studies.Validation;

internal static partial class StudyValidator
{
    private static readonly (string Key, OfferKind Market)[] BidMarkets =
        [("day_ahead", OfferKind.Output), ("up", OfferKind.Up), ("down", OfferKind.Down)];

    private static void CheckLevels(StudyElement part, BidLevels levels, double least)
    {
        part.Defined("per", levels.Per ?? default);
        if (levels is { Tolerance: not null, ToleranceShare: not null })
            throw part.Error("tolerance", "it has a tolerance in money and one as a share. Keep one.");
        if ((levels.Tolerance ?? levels.ToleranceShare) is { } tolerance)
            part.Positive("tolerance", tolerance);
        foreach (var (key, market) in BidMarkets)
        {
            var (list, range) = levels.In(market);
            CheckLevels(part, key, list, least);
            if (range is null)
                continue;
            if (list.Count > 0)
                throw part.Error(key, $"{key} has both a list and a range. Keep one.");
            if (range.HasPrice && levels.Per == Bidder.Firm)
                throw part.Error(key, $"'per: firm' needs multiples, but {key} has a floor or a cap. Use from and to, or 'per: unit'.");
            CheckRange(new StudyElement($"{part.Place}/{key}", $"{part.Title}, {key}"), range, least);
        }
    }

    private static void CheckRange(StudyElement part, BidRange range, double least)
    {
        part.AtLeast("from", range.From, least);
        part.AtLeast("to", range.To, least);
        part.Finite("floor", range.Floor);
        part.Finite("cap", range.Cap);
        string? fault = range switch
        {
            { From: null, To: null, HasPrice: false } => "the range has no end. Give from, to, floor or cap.",
            _ when range.From > range.To => "from lies above to. Swap them.",
            _ when range.Floor > range.Cap => "the floor lies above the cap. Swap them.",
            { From: > 1, To: null, Cap: null } => "from lies above 1, and without an upper end the range stops at cost. Give to or cap.",
            { To: < 1, From: null, Floor: null } =>
                "to lies below 1, and without a lower end the range starts at cost. Give from or floor.",
            _ => null,
        };
        if (fault is not null)
            throw part.Error("", fault);
    }

    private static void CheckLevels(StudyElement part, string key, IReadOnlyList<double> levels, double least)
    {
        if (levels.Count == 0)
            return;
        CheckCount($"{part.Place}/{key}", $"levels in {key}", levels.Count, MaxLevels);
        HashSet<double> seen = [];
        foreach (double level in levels)
        {
            part.AtLeast(key, level, least);
            if (!seen.Add(level))
                throw part.Error(key, $"{key} lists {level} twice, which would count each equilibrium twice. List it once.");
        }
    }
}
