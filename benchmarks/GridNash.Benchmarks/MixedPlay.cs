using System.Diagnostics;
using GridNash.Formats;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Benchmarks;

/// <summary>What mixed equilibria, bounds and ranges cost beside the pure solve, on one thread.</summary>
internal static class MixedPlay
{
    private static readonly SolveOptions Pure = new() { Threads = 1 };

    public static void AgainstPure()
    {
        var study = Bench.Study("rts24");
        var seconds = Bench.Medians(
            () => study.Solve("atc", Pure),
            () => study.Solve("atc", Pure with { Bounds = true }),
            () => study.Solve("atc", Pure with { ListsAsRanges = true }));
        Console.WriteLine(
            $"rts24 atc: {1000 * seconds[0]:F1} ms; bounds {seconds[1] / seconds[0]:F1} times, ranges {seconds[2] / seconds[0]:F1}");

        var file = Public("nrel118-week");
        Study[] hours = [.. Enumerable.Range(0, 168).Select(hour => file.Study with { Market = file.Series.At(file.Study.Market, hour) })];
        Array.ForEach(hours[..24], hour => hour.Compare(Pure with { Equilibria = EquilibriumKind.Mixed }));
        foreach (var kind in Enum.GetValues<EquilibriumKind>())
        {
            int answers = 0;
            var options = Pure with { Equilibria = kind, SkipsNotes = true };
            double time =
                Bench.Once(() => answers = hours.Sum(hour => hour.Compare(options).Designs.Values.Count(d => d.Answer is not null)));
            Console.WriteLine($"nrel118-week, {kind}: {answers} answers in {time:F1} s");
        }
    }

    /// <summary>Five firms that bid plant by plant on the German grid.</summary>
    public static void RegretOverTime()
    {
        var file = Public("de2020");
        var bids = new BidLevels
        {
            DayAheadRange = new() { From = 0.5, To = 1.5 },
            UpRange = new() { To = 1.5 },
            DownRange = new() { From = 0.5 },
        };
        var study = file.Study with { Market = file.Series.At(file.Study.Market, 42) with { Bids = bids } };
        foreach (var design in study.Designs.Reverse())
        {
            var log = new RegretLog(design.Name);
            var play = study.Solve(design.Name, Pure with { TimeLimit = TimeSpan.FromSeconds(440), Progress = log }).Mixed!;
            Console.WriteLine(
                $"{design.Name}: {play.Regret / play.TruthfulRegret:P2} of {play.TruthfulRegret:F0} after {log.Seconds:F0} s");
        }
    }

    private static StudyFile Public(string name) => StudyFile.Parse(File.ReadAllText($"benchmarks/studies/{name}.yaml"), name, Bench.Data);

    private sealed class RegretLog(string design) : IProgress<WorkProgress>
    {
        private readonly long started = Stopwatch.GetTimestamp();
        private string? last;

        public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

        public void Report(WorkProgress value)
        {
            if (value.Task != last && value.Task.StartsWith($"{design}: Regret", StringComparison.Ordinal))
                Console.WriteLine($"{Seconds:F0} s, {value.Task}");
            last = value.Task;
        }
    }
}
