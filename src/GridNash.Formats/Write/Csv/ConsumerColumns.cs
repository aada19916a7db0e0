using GridNash.Formats.Documents;
using GridNash.Markets;

namespace GridNash.Formats.Write.Csv;

/// <summary>The columns of <c>consumers.csv</c>, for a clearing and a play alike.</summary>
internal static class ConsumerColumns
{
    public static Table<T> Consumer<T>(this Table<T> table, Func<T, KeyValuePair<string, ConsumerSettlement>> consumer) => table
        .Text("consumer", row => consumer(row).Key)
        .Number("day_ahead_mw", row => consumer(row).Value.DayAheadMw)
        .Number("final_mw", row => consumer(row).Value.FinalMw)
        .Number("surplus", row => consumer(row).Value.Surplus);
}
