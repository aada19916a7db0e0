using GridNash.Formats.Read.Input;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>Reads PyPSA's storage units and stores.</summary>
internal sealed class PypsaStorage(PypsaFolder folder, IdSet buses, TimeVaryingAttributes variations, ReadContext context)
{
    private static readonly string[] SetPointColumns = ["p_set", "p_dispatch_set", "p_store_set", "state_of_charge_set", "e_set"];
    private static readonly string[] CostColumns = ["marginal_cost_quadratic", "marginal_cost_storage", "spill_cost"];

    public List<StorageUnit> Read(IEnumerable<Unit> units)
    {
        List<Component> batteries = folder.Components("storage_units"), stores = folder.Components("stores");
        if (!context.SchedulesStorage)
        {
            foreach (var row in batteries.Concat(stores))
                row.Warn(ReadContext.StorageLeftOut);
            return [];
        }

        if (batteries.Count + stores.Count > 0 && folder.Snapshots is { StoresWeighOtherwise: true })
            context.Warnings.Add(
                new Location(folder.FileOf("snapshots")), "Storage moves by the weightings under 'objective', not 'stores'.");
        HashSet<string> taken = [.. units.Select(unit => unit.Id)];
        return [.. batteries.Select(row => StorageUnit(row, Id(row, "storage"))), .. stores.Select(row => Store(row, Id(row, "store")))];

        string Id(Component row, string prefix)
        {
            string id = taken.Add(row.Name) ? row.Name : $"{prefix}-{row.Name}";
            context.Mark($"storage/{id}", row.Where);
            return id;
        }
    }

    private static void WarnOfUnmodelled(Component row)
    {
        if (row.Number("sign") is not (null or 1))
            throw row.Error("sign must be 1 for storage. Correct it.");

        // Before version 1, a set point of 0 means that none is set.
        if (SetPointColumns.Any(column => row.Stated(column).Any(value => double.IsFinite(value) && value != 0)))
            row.Warn("Set dispatches and levels of storage are left out");
        if (CostColumns.Any(column => row.Hourly(column, 0).Any(cost => cost != 0)))
            row.Warn("Quadratic costs of storage, and costs of holding or spilling energy, are left out");
    }

    private StorageUnit StorageUnit(Component row, string id)
    {
        WarnOfUnmodelled(row);
        double size = row.Size("p_nom");
        double[] least = row.Hourly("p_min_pu", -1), inflow = row.Hourly("inflow", 0);
        if (least.Max() > 0)
            row.Warn("Storage has no least output, so p_min_pu above 0 was read as 0");
        if (inflow.Min() < 0)
            row.Warn("Inflows below 0 were read as 0");

        // PyPSA-Eur marks a reservoir without pumps by an efficiency of 0.
        double efficiency = row.Constant("efficiency_store", 1);
        double[] charge = Array.ConvertAll(least, share => efficiency == 0 ? 0 : size * Math.Max(0, -share));
        double[] discharge = TimeVaryingAttributes.Megawatts(size, row.Hourly("p_max_pu", 1));
        double energy = size * (row.Number("max_hours") ?? 1);
        return new StorageUnit(id, buses.Resolve(row.Cell("bus")), variations.Keep(SeriesField.DischargeCapacity, id, discharge), energy)
        {
            ChargeCapacity = variations.Keep(SeriesField.ChargeCapacity, id, charge),
            ChargeEfficiency = efficiency == 0 ? 1 : efficiency,
            DischargeEfficiency = row.Constant("efficiency_dispatch", 1),
            Cost = variations.Keep(SeriesField.Cost, id, row.Hourly("marginal_cost", 0)),
            StandingLoss = row.Constant("standing_loss", 0),
            Initial = RoundingNoise.AtMost(row.Number("state_of_charge_initial") ?? 0, energy, RoundingNoise.Mw),
            Cyclic = row.Flag("cyclic_state_of_charge"),
            Inflow = variations.Keep(SeriesField.Inflow, id, Array.ConvertAll(inflow, mw => Math.Max(0, mw))),
        };
    }

    // A store has no limit on power but its links'. Its level counts from its least.
    private StorageUnit Store(Component row, string id)
    {
        WarnOfUnmodelled(row);
        double size = Math.Min(row.Size("e_nom"), StudyValidator.MaxMagnitude / 10);
        double least = size * row.Constant("e_min_pu", 0), energy = size * row.Constant("e_max_pu", 1) - least;
        double[] costs = row.Hourly("marginal_cost", 0);
        if (costs.Any(cost => cost != 0))
            row.Warn("A store's marginal_cost is paid on discharging, and not earned back on charging");
        double loss = row.Constant("standing_loss", 0), initial = (row.Number("e_initial") ?? 0) - least;
        if (loss != 0 && least != 0)
            row.Warn("The standing loss of a store is taken only on its level above e_min_pu");
        if (initial < 0 && !row.Flag("e_cyclic"))
            row.Warn("Stores with e_initial below e_min_pu start at the latter");
        return new StorageUnit(id, buses.Resolve(row.Cell("bus")), StudyValidator.UnlimitedMw / 10, energy)
        {
            Cost = variations.Keep(SeriesField.Cost, id, costs),
            StandingLoss = loss,
            Initial = RoundingNoise.AtMost(Math.Max(0, initial), energy, RoundingNoise.Mw),
            Cyclic = row.Flag("e_cyclic"),
        };
    }
}
