using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Read.Studies;

/// <summary>Reads <c>storage</c> and <c>horizon</c>.</summary>
internal static class StorageSection
{
    public static int? Horizon(InputValue? entry) => entry is null ? null
        : entry.Integer() is > 0 and int rows ? rows
        : throw entry.Error($"horizon is {entry.Text()}, but must be 1 row or more, such as 24.");

    /// <summary>The grid's storage as the table changes it. None without a horizon.</summary>
    public static List<StorageUnit> Read(InputValue? table, ImportedGrid grid, IdSet nodes, StatedFields stated, ReadContext context)
    {
        if (!context.SchedulesStorage)
        {
            foreach (var row in InputTable.Read(table, StudyKeys.Storage, context))
                context.Warnings.Add(row.Source.Where, ReadContext.StorageLeftOut, row.Required("id").Text());
            return [];
        }

        return new ElementOverlay<StorageUnit>(
            "storage",
            StudyKeys.Storage,
            store => store.Id,
            (id, row) =>
                new StorageUnit(id, row.Required("node").Text(), row.Required("capacity").Number(), row.Required("energy").Number()),
            (store, row) => Change(store, row, nodes))
        {
            OnRow = (id, row) =>
            {
                stated.Note(
                    id, row, ("inflow", SeriesField.Inflow), ("cost", SeriesField.Cost), ("capacity", SeriesField.DischargeCapacity),
                    ("charge_capacity", SeriesField.ChargeCapacity));
                if (row["in_service"]?.Flag() == false)
                    context.UnitsOutOfService.Add(id);
            },
        }.Read(table, grid.Storage, context);
    }

    private static StorageUnit Change(StorageUnit store, Mapping row, IdSet nodes) => store with
    {
        Node = row["node"] is { } node ? nodes.Resolve(node) : store.Node,
        Capacity = row["capacity"]?.Number() ?? store.Capacity,
        ChargeCapacity = row["charge_capacity"]?.Number() ?? store.ChargeCapacity,
        Energy = row["energy"]?.Number() ?? store.Energy,
        ChargeEfficiency = row["charge_efficiency"]?.Share() ?? store.ChargeEfficiency,
        DischargeEfficiency = row["discharge_efficiency"]?.Share() ?? store.DischargeEfficiency,
        Cost = row["cost"]?.Number() ?? store.Cost,
        StandingLoss = row["standing_loss"]?.Share() ?? store.StandingLoss,
        Initial = row["initial"]?.Number() ?? store.Initial,
        Cyclic = row["cyclic"]?.Flag() ?? store.Cyclic,
        Inflow = row["inflow"]?.Number() ?? store.Inflow,
    };
}
