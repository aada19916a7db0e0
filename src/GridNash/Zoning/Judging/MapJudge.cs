using System.Collections.Concurrent;
using GridNash.Games;
using GridNash.Games.TwoStage;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Zoning.Maps;

namespace GridNash.Zoning.Judging;

/// <summary>Plays maps in hours on all threads, and remembers the games. For one caller at a time.</summary>
internal sealed class MapJudge
{
    // Maps share subgames only within a fixed batch, so that not even rounding depends on the threads.
    private const int Batches = 32, LargestBatch = 16;

    private readonly Study study;
    private readonly Design nodal;
    private readonly SolveOptions options;
    private readonly StorageSchedules? storage;
    private readonly DcGrid grid;
    private readonly Dictionary<int, Lazy<ZonedHour>> sample;
    private readonly ConcurrentDictionary<(string Map, int Hour), MapPlay> games = new();

    /// <summary>It keeps the hours of the <paramref name="sample"/> prepared, and the others only while they are played.</summary>
    public MapJudge(Study study, Design nodal, SolveOptions options, IEnumerable<int> sample)
    {
        (this.study, this.nodal, grid) = (study, nodal, new DcGrid(study.Market.Network));
        this.options = options with { SkipsNotes = true, TimeLimit = null, Band = null, Bounds = false, Progress = null };
        storage = study.Market.Storage.Count > 0 ? StorageSchedules.Of(study) : null;
        this.sample = sample.ToDictionary(hour => hour, Prepare);
    }

    public ZonedHour Sampled(int hour) => sample[hour].Value;

    /// <summary>Plays hour after hour, until the time is up.</summary>
    public PlayTable Play(string? task, IReadOnlyList<ZonedDesign> maps, IReadOnlyList<int> hours, Scrutiny scrutiny, WorkBudget budget)
    {
        var table = new PlayTable(maps, hours, Series(study));
        int size = scrutiny == Scrutiny.Game ? (int)Math.Clamp((long)maps.Count * hours.Count / Batches, 1, LargestBatch) : 1;
        int perHour = (maps.Count + size - 1) / size, steps = checked(perHour * hours.Count),
            threads = Math.Max(1, options.Threads / Math.Max(1, steps));
        Lazy<ZonedHour>?[] prepared = [.. hours.Select(hour => sample.GetValueOrDefault(hour) ?? Prepare(hour))];
        int[] left = [.. hours.Select(_ => perHour)];
        long done = 0;
        budget.Run(null, steps, step =>
        {
            var ((h, batch), subgames) = (Math.DivRem(step, perHour), new SubgameCache());
            for (int m = batch * size; m < Math.Min(maps.Count, (batch + 1) * size); m++)
            {
                table[m, h] = Play(
                    maps[m], hours[h], prepared[h]!, scrutiny, subgames, new(threads, budget.Left, null, budget.Cancellation));
                if (task is not null)
                    budget.Report(task, Interlocked.Increment(ref done), (long)maps.Count * hours.Count);
            }

            if (Interlocked.Decrement(ref left[h]) == 0)
                prepared[h] = null;
        });

        // What was solved before is there even if the time ran out first.
        for (int m = 0; m < maps.Count && scrutiny == Scrutiny.Game; m++)
        {
            for (int h = 0; h < hours.Count; h++)
                table[m, h] ??= games.GetValueOrDefault((maps[m].Key, hours[h]));
        }

        return table;
    }

    public static HourlySeries Series(Study study) => study.Timeline?.Series ?? HourlySeries.None;

    private MapPlay? Play(ZonedDesign map, int hour, Lazy<ZonedHour> prepared, Scrutiny scrutiny, SubgameCache subgames, WorkBudget budget)
    {
        if (scrutiny == Scrutiny.Game && games.TryGetValue((map.Key, hour), out var known))
            return known;
        budget.Check();
        MapPlay? play;
        try
        {
            play = budget.Within(() => prepared.Value.Play(map, scrutiny, subgames, budget));
        }
        catch (CannotClearException error)
        {
            play = new MapPlay { Fault = error }; // The block of storage has no schedule.
        }

        if (play is not null && scrutiny == Scrutiny.Game)
            games[(map.Key, hour)] = play;
        return play;
    }

    private Lazy<ZonedHour> Prepare(int hour) => new(
        () =>
        {
            var market = Series(study).Hours > 0 ? study.MarketAt(hour) : study.Market;
            return new ZonedHour(study, new PowerSystem(storage?.Hold(market, hour, nodal) ?? market, grid), nodal, options);
        },
        LazyThreadSafetyMode.PublicationOnly);
}
