using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Markets.Storage;

namespace GridNash.Studies.Solving;

/// <summary>
/// The schedules of storage over a series, by day-ahead market and block, each solved once. Safe to share between threads.
/// </summary>
/// <param name="marketAt">The market in a row of the series.</param>
/// <param name="series">For the rows' lengths.</param>
/// <param name="rows">The rows that are cut into blocks.</param>
/// <param name="horizon">The rows in a block.</param>
internal sealed class StorageSchedules(Func<int, Market> marketAt, HourlySeries series, Range rows, int horizon)
{
    private static readonly JsonSerializerOptions KeyOptions =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private readonly ConcurrentDictionary<string, Blocks> byMarket = new();
    private readonly int first = rows.Start.Value, end = rows.End.Value;
    private DcGrid? grid;

    /// <summary>Those of a study's own series and horizon.</summary>
    public static StorageSchedules Of(Study study) => study.Timeline is { Horizon: { } horizon, Series: { Hours: > 0 } series }
        ? new(study.MarketAt, series, ..series.Hours, horizon)
        : throw new InputException("Storage needs series and a horizon. Load a study that has both, or remove the storage.", "storage");

    /// <summary>The same for designs whose storage follows the same schedule.</summary>
    public static string KeyOf(Design design, Market market) => JsonSerializer.Serialize<object?[]>(
        [design.DayAhead, design.Interfaces, design.FlowBased, design.Outages, design.AllOutages, HasBaseCase(design, market)], KeyOptions);

    /// <summary>A row's market, with storage held at the schedule that it has under a design.</summary>
    public Market Hold(Market market, int row, Design design) =>
        HeldStorage.Hold(market, At(row, design, market), BaseCase(row, design, market), setsPrices: true);

    private static bool HasBaseCase(Design design, Market market) => design.DayAhead is not (RuleNames.Nodal or RuleNames.Atc)
        || (design.DayAhead != RuleNames.Nodal && (design.Contracts ?? market.Contracts).Count > 0);

    private StorageDispatch[]? BaseCase(int row, Design design, Market market) => HasBaseCase(design, market)
        ? At(row, Design.Nodal with { Outages = design.Outages, AllOutages = design.AllOutages }, market)
        : null;

    private StorageDispatch[] At(int row, Design design, Market market)
    {
        var blocks = byMarket.GetOrAdd(KeyOf(design, market), _ => new Blocks());
        var (block, within) = Math.DivRem(row - first, horizon);

        // A block starts where the last one ended, unless all are cyclic.
        bool chained = market.Storage.Any(store => !store.Cyclic);
        StorageDispatch[][]? schedule = null;
        for (int b = chained ? 0 : block; b <= block; b++)
            schedule = blocks.Get(b, () => Solve(b, design, schedule?[^1]));
        return schedule![within];
    }

    private StorageDispatch[][] Solve(int block, Design design, StorageDispatch[]? before)
    {
        int start = first + block * horizon;
        var truthful = design with { Contracts = [], RealTime = null };
        return BlockProgramme.Solve([.. Enumerable.Range(start, Math.Min(horizon, end - start)).Select(row =>
        {
            WorkBudget.CheckCurrent();
            var market = marketAt(row);
            var held = HeldStorage.Hold(market, HeldStorage.PassingInflow(market), BaseCase(row, truthful, market), setsPrices: false);
            var system = new PowerSystem(held, grid);
            grid = system.Grid;
            var storage = market.Storage.Select((store, s) =>
                before is null || store.Cyclic ? store : store with { Initial = before[s].LevelMwh });
            return new Period(row, series.LengthOf(row), [.. storage], new MarketModel(system, truthful) { StartsWarm = false });
        })]);
    }

    // A block that cannot clear is remembered too, or each of its hours would try again. One that was interrupted is not.
    private sealed class Blocks
    {
        private readonly ConcurrentDictionary<int, Entry> entries = new();

        public StorageDispatch[][] Get(int block, Func<StorageDispatch[][]> solve)
        {
            var entry = entries.GetOrAdd(block, _ => new Entry());
            lock (entry.Gate)
            {
                try
                {
                    return entry.Fault is { } fault ? throw fault : entry.Schedule ??= solve();
                }
                catch (CannotClearException error)
                {
                    entry.Fault = error;
                    throw;
                }
            }
        }

        private sealed class Entry
        {
            public Lock Gate { get; } = new();

            public StorageDispatch[][]? Schedule { get; set; }

            public CannotClearException? Fault { get; set; }
        }
    }
}
