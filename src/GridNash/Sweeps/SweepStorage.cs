using System.Collections.Concurrent;
using GridNash.Markets;
using GridNash.Studies.Solving;

namespace GridNash.Sweeps;

/// <summary>The schedules of storage in the cases of a sweep that are under way. Safe to share between threads.</summary>
internal sealed class SweepStorage(SweepPlan plan)
{
    // Cells are solved in order, so threads are never many cases apart.
    private const int CasesKept = 16;

    private readonly ConcurrentDictionary<int, StorageSchedules> byCase = new();

    /// <summary>A cell's market, with storage held at a design's schedule.</summary>
    public Market Hold(int cell, Market market, Design design)
    {
        int @case = plan.CaseOf(cell);
        foreach (int passed in byCase.Keys.Where(other => other < @case - CasesKept))
            byCase.TryRemove(passed, out _);
        var schedules = byCase.GetOrAdd(@case, _ => new StorageSchedules(
            row => plan.StudyOf(row, plan.ValuesOf(@case)).Market, plan.Series, ..plan.Series.Hours, plan.Horizon ?? 1));
        return schedules.Hold(market, plan.HourOf(cell) ?? 0, design);
    }
}
