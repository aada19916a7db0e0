using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Tables;

/// <summary>Finds the length of each row of a series from its time stamps.</summary>
internal static class PeriodLengths
{
    private const double HoursPerDay = 24;

    /// <summary>In hours; null without stamps. A row before a gap, and the last row, are as long as the row above.</summary>
    public static double[]? Of(TimeAxis? times, Warnings warnings)
    {
        if (times?.Stamps is not { } stamps)
            return null;
        double[] steps = [.. stamps.Zip(stamps.Skip(1), (from, to) => from.HoursUntil(to))];
        if (steps.All(step => step < 0))
            steps = Array.ConvertAll(steps, Math.Abs);
        bool even = steps.Length > 1 && steps.All(step => step == steps[0]);
        double?[] shown = [.. stamps.Select((stamp, row) => Shown(stamp, row, steps, even))];
        var lengths = new double[stamps.Count];
        for (int row = 0; row < lengths.Length; row++)
            lengths[row] = shown[row] ?? (row > 0 ? lengths[row - 1] : Array.Find(shown, length => length is not null) ?? 1);

        bool Jumps(int row) => steps[row] != lengths[row] && !(stamps[row].NearClockChange && Math.Abs(steps[row] - lengths[row]) == 1);
        foreach (int row in Enumerable.Range(0, steps.Length).Where(Jumps))
        {
            warnings.Add(
                times.Places[row + 1],
                "The time stamps jump, and the time between counts in no sum",
                $"from {Location.Quote(times.Texts[row])} to {Location.Quote(times.Texts[row + 1])}");
        }

        int longest = Array.IndexOf(lengths, lengths.Max());
        if (lengths[longest] > 1 && stamps[longest].Hours is null)
        {
            warnings.Add(
                times.Places[longest],
                $"By the time stamps, this row counts as {lengths[longest]:0.##} hours in sums. If rows are samples, set 'period_hours'.");
        }

        return lengths;
    }

    private static double? Shown(TimeStamp stamp, int row, double[] steps, bool even)
    {
        double? Step(int index) => index >= 0 && index < steps.Length ? steps[index] : null;
        double? before = Step(row - 1), after = Step(row + 1);
        if ((stamp.Hours ?? Step(row)) is not (> 0 and var step))
            return null;
        bool repeats = step == before || step == after;
        if (stamp.NearClockChange && !repeats && step is > 1 and <= 2)
            return step - 1;
        bool hole = before == after && before < step;
        return stamp.Hours is not null || even || (step <= 1 && !hole) || (step <= HoursPerDay && (repeats || steps.Length == 1))
            ? step
            : null;
    }
}
