using System.Diagnostics;
using GridNash.Formats;
using GridNash.Studies;

namespace GridNash.Benchmarks;

/// <summary>Studies, clocks and gauges that the measurements share. Run them from the root of the repository.</summary>
internal static class Bench
{
    public static string Data => Environment.GetEnvironmentVariable("GRIDNASH_DATA")
        ?? throw new InputException("Set GRIDNASH_DATA to the folder of public grids to run this measurement.");

    public static double PeakMegabytes => Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;

    /// <summary>A bundled example, or a study from benchmarks/studies.</summary>
    public static Study Study(string name)
    {
        if (Examples.Names.Contains(name))
            return StudyFile.Load(name).Study;
        string text = File.ReadAllText($"benchmarks/studies/{name}.yaml");
        return StudyFile.Parse(text, name, text.Contains("public grids", StringComparison.Ordinal) ? Data : null).Study;
    }

    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>
    /// The median seconds of each piece of work. They take turns, so that noise meets all alike, after a warm-up for the compiler.
    /// </summary>
    public static double[] Medians(params Action[] works)
    {
        for (double warm = 0; warm < 2;)
            warm += works.Sum(Once);
        List<double[]> rounds = [];
        while (rounds.Count < 3 || (rounds.Count < 101 && rounds.Sum(round => round.Sum()) < 5 * works.Length))
            rounds.Add(Array.ConvertAll(works, Once));
        return [.. works.Select((_, w) => rounds.Select(round => round[w]).Order().ElementAt(rounds.Count / 2))];
    }

    public static double Median(Action work) => Medians(work)[0];
}
