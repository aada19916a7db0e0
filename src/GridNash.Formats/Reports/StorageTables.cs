using GridNash.Formats.Documents;
using GridNash.Markets;

namespace GridNash.Formats.Reports;

/// <summary>What storage does.</summary>
internal static class StorageTables
{
    /// <summary>In one hour. It has no rows without storage.</summary>
    public static Table Of(Settlement play) => Table.Of("Storage", play.Storage ?? new Dictionary<string, StorageDispatch>())
        .Text("Unit", store => store.Key)
        .Number("Charge MW", store => store.Value.ChargeMw, Quantity.Mw)
        .Number("Discharge MW", store => store.Value.DischargeMw, Quantity.Mw)
        .Number("Level MWh", store => store.Value.LevelMwh, Quantity.Mw)
        .Number("Profit", store => play.Units.GetValueOrDefault(store.Key)?.Profit)
        .Prefer("busiest", store => store.Value.ChargeMw + store.Value.DischargeMw)
        .Explain("The level is that at the end of the period.");

    /// <summary>The columns of a CSV file.</summary>
    public static Table<T> Dispatch<T>(this Table<T> table, Func<T, KeyValuePair<string, StorageDispatch>> store) => table
        .Text("storage", row => store(row).Key)
        .Number("charge_mw", row => store(row).Value.ChargeMw)
        .Number("discharge_mw", row => store(row).Value.DischargeMw)
        .Number("spill_mw", row => store(row).Value.SpillMw)
        .Number("level_mwh", row => store(row).Value.LevelMwh)
        .Number("price", row => store(row).Value.Price);
}
