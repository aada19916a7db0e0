using GridNash.Formats;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Tests.Markets;

namespace GridNash.Benchmarks;

/// <summary>Storage scheduled over blocks, on one thread. Times include clearing and settling each hour.</summary>
internal static class StorageBlocks
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    public static void BesideTheWholeProgramme()
    {
        var day = StudyFile.Load(Path.Combine(Bench.Data, "pypsa/scigrid-de"), 0, 24).Study;
        double cost = 0;
        double? whole = null;
        var seconds = Bench.Medians(
            () => cost = day.ClearHours(0, 23, options: OneThread).ProductionCost,
            () => StorageSchedules.Of(day).Hold(day.Market, 0, Design.Nodal),
            () => whole = WholeBlock.Cost(day, Design.Nodal));
        Console.WriteLine($"scigrid-de: {seconds[0]:F2} s for {cost:F2}, of which the schedule {seconds[1]:F2} s; "
            + $"HiGHS {seconds[2]:F2} s for {whole:F2}; ratios {seconds[2] / seconds[0]:F1} and {seconds[2] / seconds[1]:F1}");

        var week = StudyFile.Load(Path.Combine(Bench.Data, "pomato/DE_2020.zip"), 0, 24).Study;
        foreach (var (hours, horizon) in new[] { (24, 24), (48, 24), (96, 24), (168, 24), (168, 168) })
        {
            double time = Bench.Once(() => cost = week.ClearHours(0, hours - 1, null, horizon, OneThread).ProductionCost);
            Console.WriteLine($"DE_2020, {hours / horizon} x {horizon} hours: {time:F1} s for {cost:F0}, peak {Bench.PeakMegabytes:F0} MB");
        }
    }
}
