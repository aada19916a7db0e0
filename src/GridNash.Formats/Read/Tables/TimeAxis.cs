using System.Globalization;
using System.Text.RegularExpressions;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>What a file says of the time of each row of a series: stamps, or other labels such as numbers.</summary>
internal sealed partial class TimeAxis
{
    private const int HoursPerDay = 24, LongestDay = 25;

    // Half hours, quarters, ten and five minutes.
    private static readonly int[] PeriodsPerHour = [2, 4, 6, 12];

    // Day first or month first. Where both fit, the one that spans less time is the likelier, and comes first.
    private readonly TimeStamp[][] readings;

    public TimeAxis(IReadOnlyList<string> texts, IReadOnlyList<Location> places)
    {
        (Texts, Places) = (texts, places);
        var spaced = WithSpacedRanges(texts);
        readings =
        [
            .. new[] { Read(spaced, dayFirst: true), Read(spaced, dayFirst: false) }.OfType<TimeStamp[]>()
                .OrderBy(stamps => stamps.Max(stamp => stamp.Clock) - stamps.Min(stamp => stamp.Clock)),
        ];
    }

    public IReadOnlyList<string> Texts { get; }

    public IReadOnlyList<Location> Places { get; }

    /// <summary>Null unless every row has one.</summary>
    public IReadOnlyList<TimeStamp>? Stamps => readings.FirstOrDefault();

    public TimeAxis Without(IReadOnlySet<int> rows) =>
        rows.Count == 0 ? this : new([.. Texts.Where((_, row) => !rows.Contains(row))], [.. Places.Where((_, row) => !rows.Contains(row))]);

    /// <summary>How far a row lies after the one before it, in hours or else in its own numbers; null if the labels do not show.</summary>
    public double? StepTo(int row) => Stamps is { } stamps
        ? stamps[row - 1].HoursUntil(stamps[row])
        : NumberNotation.Plain(Texts[row]) - NumberNotation.Plain(Texts[row - 1]);

    /// <summary>Warns of the first row whose time is not that of the same row of another series.</summary>
    public void WarnIfUnlike(TimeAxis other, Warnings warnings)
    {
        // Numbers cannot be held against stamps.
        if ((Stamps is null) != (other.Stamps is null))
            return;
        int Agreeing(Func<int, bool> same) => Enumerable.Range(0, Texts.Count).TakeWhile(same).Count();
        int row = Stamps is null
            ? Agreeing(row => IdSet.Loosen(Texts[row]) == IdSet.Loosen(other.Texts[row]))
            : readings.Max(own => other.readings.Max(theirs => Agreeing(row => own[row].Matches(theirs[row]))));
        if (row < Texts.Count)
        {
            warnings.Add(
                Places[row],
                $"The row {Location.Quote(Texts[row])} is paired with {Location.Quote(other.Texts[row])} of {other.Places[row]}, "
                + "since rows count by position. Check that the series cover the same times.");
        }
    }

    private static TimeStamp[]? Read(IReadOnlyList<string> texts, bool dayFirst)
    {
        var stamps = Each(texts, text => TimeStamp.Parse(text, dayFirst)) ?? NumberedPeriods(texts, dayFirst) ?? Counted(texts);

        // A date that stands beside each of its hours says nothing of them.
        if (stamps is null || (stamps is [{ HasDate: true }, _, _, ..] && 2 * stamps.Distinct().Count() <= stamps.Length))
            return null;

        // Files that stamp the end of each period may write 24:00 as 00:00 of the day that ends.
        for (int row = 1; row < stamps.Length; row++)
        {
            if (stamps[row].HasDate && stamps[row].Clock == stamps[row - 1].Clock.Date && stamps[row - 1].Clock.Hour == HoursPerDay - 1)
                stamps[row] = stamps[row] with { Clock = stamps[row].Clock.AddDays(1) };
        }

        return stamps;
    }

    private static TimeStamp[]? Each(IReadOnlyList<string> texts, Func<string, TimeStamp?> parse)
    {
        TimeStamp[] stamps = [.. texts.Select(parse).TakeWhile(stamp => stamp is not null).OfType<TimeStamp>()];
        return stamps.Length == texts.Count && stamps.Length > 0 ? stamps : null;
    }

    // A date and the number of a period within it, as in Year, Month, Day, Period. The highest number shows how many make a day.
    private static TimeStamp[]? NumberedPeriods(IReadOnlyList<string> texts, bool dayFirst)
    {
        if (!texts.All(DateAndNumber().IsMatch)
            || Each(texts, text => TimeStamp.Parse(text[..text.LastIndexOf(' ')], dayFirst)) is not { } days)
            return null;
        int[] numbers = [.. texts.Select(text => int.Parse(text.AsSpan(text.LastIndexOf(' ')), CultureInfo.InvariantCulture))];
        int first = Math.Min(1, numbers.Min()), count = numbers.Max() + 1 - first;
        int perHour = count <= LongestDay ? 1 : Array.Find(PeriodsPerHour, n => count == n * HoursPerDay || count == n * LongestDay);
        return perHour == 0 || days.Any(day => !day.HasDate || day.Clock.TimeOfDay != TimeSpan.Zero)
            ? null
            : [.. days.Zip(numbers, (day, n) => new TimeStamp(day.Clock.AddMinutes((n - first) * 60 / perHour)) { Hours = 1.0 / perHour })];
    }

    // A spreadsheet's days since 1900, which a fraction tells from the numbers of hours; or Unix time, below 1900010100,
    // from where the digits may as well be a date and an hour.
    private static TimeStamp[]? Counted(IReadOnlyList<string> texts)
    {
        bool fractions = texts.Any(text => text.AsSpan().ContainsAny('.', ','));
        return Each(texts, text => NumberNotation.Plain(text.Replace(',', '.')) switch
        {
            > 30_000 and < 60_000 and var days when fractions => new TimeStamp(DateTime.FromOADate(Math.Round(days * 1440) / 1440)),
            > 1e9 and < 1.9e9 and var seconds => new TimeStamp(DateTime.UnixEpoch.AddSeconds(seconds), TimeSpan.Zero),
            _ => null,
        });
    }

    // In 00:00-01:00 the tail is an offset from UTC only after a date, and only if it hardly changes.
    private static IReadOnlyList<string> WithSpacedRanges(IReadOnlyList<string> texts)
    {
        if (!texts.All(TightRange().IsMatch))
            return texts;
        bool range = texts.All(text => text.Length <= "00:00-01:00".Length) || texts.DistinctBy(text => text[^5..]).Count() > 2;
        return range ? [.. texts.Select(text => TightRange().Replace(text, "$1 - $2"))] : texts;
    }

    [GeneratedRegex(" [0-9]{1,3}$")]
    private static partial Regex DateAndNumber();

    [GeneratedRegex("(:[0-9]{2})-([0-9]{1,2}:[0-9]{2})$")]
    private static partial Regex TightRange();
}
