using GridNash.Formats.Documents;

namespace GridNash.Formats.SweepFolders;

/// <summary>Tells the time left from the pace since the first part ended, which leaves out the wait for workers.</summary>
internal sealed class TimeLeftEstimator(TimeProvider clock)
{
    private (long Time, int Done)? first;

    public static string InWords(TimeSpan span) => span.TotalSeconds switch
    {
        < 100 => $"{Numbers.Count(Math.Ceiling(span.TotalSeconds))} s",
        < 6000 => $"{Numbers.Count(span.TotalMinutes)} min",
        _ => $"{Numbers.Count(span.TotalHours)} h",
    };

    /// <summary>Null until there is a pace to go by.</summary>
    public TimeSpan? Left(int done, int total)
    {
        var (time, before) = first ??= (clock.GetTimestamp(), done);
        return done > before ? clock.GetElapsedTime(time) * ((double)(total - done) / (done - before)) : null;
    }
}
