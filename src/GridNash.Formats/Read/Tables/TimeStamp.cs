using System.Globalization;
using System.Text.RegularExpressions;

namespace GridNash.Formats.Read.Tables;

/// <summary>The time at which a row of a series starts, as a file writes it.</summary>
/// <param name="Clock">What the clock shows. Without a date, it is on the calendar's first day.</param>
/// <param name="Offset">From UTC, if the stamp says.</param>
internal readonly partial record struct TimeStamp(DateTime Clock, TimeSpan? Offset = null)
{
    private const int Century = 2000;

    private static readonly string[] RangeMarks = [" - ", " \u2013 ", " to ", " bis "];

    private static readonly Dictionary<string, int> ZoneHours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Z"] = 0,
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["WET"] = 0,
        ["BST"] = 1,
        ["WEST"] = 1,
        ["CET"] = 1,
        ["CEST"] = 2,
        ["EET"] = 2,
        ["EEST"] = 3,
    };

    /// <summary>The row's length, if the stamp also gives its end.</summary>
    public double? Hours { get; init; }

    public bool HasDate => Clock.Year > 1;

    /// <summary>Whether it is early on a Sunday of a month in which clocks change somewhere.</summary>
    public bool NearClockChange =>
        Offset is null && HasDate && Clock is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11, Hour: <= 3 };

    private long UtcTicks => Clock.Ticks - (Offset?.Ticks ?? 0);

    /// <summary>A moment, or a range such as <c>31.03.2024 01:00 - 31.03.2024 02:00</c>; null if the text is neither.</summary>
    /// <param name="text">The stamp.</param>
    /// <param name="dayFirst">Whether 01/02/2024 is in February.</param>
    public static TimeStamp? Parse(string text, bool dayFirst) => text.Split(RangeMarks, StringSplitOptions.TrimEntries) switch
    {
        [var moment] => Moment(moment, dayFirst),
        [var from, var to] when (Moment(from, dayFirst), Moment(to, dayFirst)) is ({ } start, { } end) =>
            start with { Hours = start.HoursUntil(end) },
        _ => null,
    };

    /// <summary>To the minute, since spreadsheets keep times as fractions of a day; shorter spans to the second.</summary>
    public double HoursUntil(TimeStamp next)
    {
        bool dated = HasDate && next.HasDate, zoned = Offset is not null && next.Offset is not null;
        var span = !dated ? next.Clock.TimeOfDay - Clock.TimeOfDay : zoned ? new TimeSpan(next.UtcTicks - UtcTicks) : next.Clock - Clock;
        if (!dated && span.TotalHours <= -12)
            span += TimeSpan.FromDays(1);
        return Math.Abs(span.TotalMinutes) < 1 ? span.TotalHours : Math.Round(span.TotalMinutes) / 60;
    }

    /// <summary>Whether two stamps may mean the same moment. One without an offset may be in the other's time, or in UTC.</summary>
    public bool Matches(TimeStamp other) => HoursUntil(other) == 0 || (HasDate && UtcTicks == other.UtcTicks);

    /// <summary>Whether clocks skip this hour when summer time starts in Europe, North America, Australia or New Zealand.</summary>
    /// <param name="heading">That of the time column, which may name the time zone.</param>
    public bool IsSkippedByClock(string heading)
    {
        bool Names(params string[] zones) => zones.Any(zone => heading.Contains(zone, StringComparison.Ordinal));
        if (!HasDate || Clock.DayOfWeek != DayOfWeek.Sunday || Offset == TimeSpan.Zero
            || heading.Contains("UTC", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        int? european = Names("CET", "CEST", "MEZ") ? 2 : Names("EET", "EEST") ? 3 : Names("WET", "WEST", "GMT", "BST") ? 1 : null;
        if (Clock is { Month: 3, Day: >= 25 })
            return european is { } hour ? Clock.Hour == hour : Clock.Hour is >= 1 and <= 3;
        return european is null && Clock.Hour == 2
            && Clock is { Month: 3, Day: >= 8 and <= 14 } or { Month: 9, Day: >= 24 } or { Month: 10, Day: <= 7 };
    }

    private static TimeStamp? Moment(string text, bool dayFirst)
    {
        var match = Numeric().Match(text);
        if (!match.Success)
            return WithMonthName(text);
        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (year, month, day) = match.Groups["year"].Success ? (Part("year"), Part("month"), Part("day"))
            : !match.Groups["last"].Success ? (1, 1, 1)
            : dayFirst ? (Part("last"), Part("second"), Part("first"))
            : (Part("last"), Part("first"), Part("second"));
        year += match.Groups["last"].Length == 2 ? Century : 0;
        int hour = match.Groups["half"].Value.ToUpperInvariant() switch
        {
            "AM" => Part("hour") % 12,
            "PM" => Part("hour") % 12 + 12,
            _ => Part("hour"),
        };
        if (year is < 1 or >= 9999 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month) || hour > 24)
            return null;
        TimeSpan? offset = match.Groups["sign"].Success
            ? new TimeSpan(Part("ahead"), Part("aheadMinutes"), 0) * (match.Groups["sign"].Value == "-" ? -1 : 1)
            : ZoneHours.TryGetValue(match.Groups["zone"].Value, out int hours) ? TimeSpan.FromHours(hours) : null;
        return new TimeStamp(new DateTime(year, month, day) + new TimeSpan(hour, Part("minute"), Part("seconds")), offset);
    }

    // Without a year, .NET would take today's.
    private static TimeStamp? WithMonthName(string text) =>
        NamedMonth().IsMatch(text) && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var clock)
            ? new TimeStamp(clock)
            : null;

    [GeneratedRegex(
        """
        ^(?=.*[-./:\ ]|[0-9]{12}$)(?=[0-9])
        ( (?<year>[0-9]{4}) [-./\ ] (?<month>[0-9]{1,2}) [-./\ ] (?<day>[0-9]{1,2})
        | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
        | (?<first>[0-9]{1,2}) [-./] (?<second>[0-9]{1,2}) [-./] (?<last>[0-9]{4}|[0-9]{2}) )?
        ( ( (^|[T,\ ]+) (?<hour>[0-9]{1,2}) (:|(?<=\ .*)\ ) (?<minute>[0-5]?[0-9])
          | (?<=[0-9]{8}) [T\ ]? (?<hour>[0-9]{2}) (?<minute>[0-5][0-9]) )
          (:(?<seconds>[0-5][0-9]) ([.,][0-9]+)? )? \ ?(?<half>[AaPp][Mm])?
          \ ?( (?<sign>[-+]) (?<ahead>[0-9]{2}) (:?(?<aheadMinutes>[0-9]{2}))? | \(? (?<zone>[A-Z/]+) \)? )? )?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Numeric();

    [GeneratedRegex("^(?=.*[0-9]{4})(?=.*[A-Za-z]{3})")]
    private static partial Regex NamedMonth();
}
