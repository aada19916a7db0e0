using GridNash.Formats.Documents;
using GridNash.Games;

namespace GridNash.Cli.Output;

/// <summary>Progress as one redrawn line for a person, or as ever rarer lines for a log. Short runs show none.</summary>
internal sealed class ProgressLine(Terminal terminal, TimeProvider clock) : IProgress<WorkProgress>
{
    private const double RedrawSeconds = 0.2;
    private const double LongestSilenceSeconds = 60;

    private readonly Lock gate = new();
    private readonly long start = clock.GetTimestamp();
    private double due = terminal.Live ? 0.5 : 2;

    public void Report(WorkProgress value)
    {
        double seconds = clock.GetElapsedTime(start).TotalSeconds;
        lock (gate)
        {
            if (seconds < due || (value.Done == value.Total && value.Total > 0 && !terminal.Live))
                return;
            due = seconds + (terminal.Live ? RedrawSeconds : Math.Min(seconds, LongestSilenceSeconds));
            string steps = value.Total > 0 ? $": {Numbers.Count(value.Done)} of {Numbers.Count(value.Total)}" : "";
            string line = $"[{Numbers.Count(Math.Floor(seconds))} s] {value.Task}{steps}";
            if (terminal.Live)
                terminal.Status(line);
            else
                terminal.Tell(line);
        }
    }
}
