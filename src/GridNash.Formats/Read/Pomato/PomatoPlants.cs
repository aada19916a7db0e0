using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Markets;

namespace GridNash.Formats.Read.Pomato;

/// <summary>Reads POMATO's plants, as units and as storage.</summary>
internal sealed class PomatoPlants
{
    private const string Reservoir = "hydro_res", Pumped = "hydro_psp";

    private readonly PomatoTable table;
    private readonly ReadContext context;

    public PomatoPlants(PomatoTable table, IdSet nodes, ReadContext context)
    {
        (this.table, this.context) = (table, context);
        foreach (var row in table.Sheet.Rows())
        {
            string id = table.Id(row);
            if (nodes.Find(table.Cell(row, "node").Scalar ?? "") is not { } node)
            {
                LeaveOut(row, "Plants at no node of the grid were left out, as in POMATO");
                continue;
            }

            table.Describe(row, Columns);
            if (table.Among("owner") is null)
                Columns.Set("owner", id, table.Find(row, "company")?.Scalar);
            if (Number(row, "h_max") > 0 && table.Find(row, "heatarea") is not null)
                Warn(row, "Heat is not modelled, so these plants run for power alone");
            Add(row, id, node);
        }
    }

    public List<Unit> Units { get; } = [];

    public List<StorageUnit> Storage { get; } = [];

    public ElementAttributes Columns { get; } = new();

    private void Add(SheetRow row, string id, string node)
    {
        string? type = table.Find(row, "plant_type")?.Scalar;
        double capacity = table.Cell(row, "g_max").Number(), cost = table.Cell(row, "mc_el").Number();
        bool stores = type is Reservoir or Pumped || (Number(row, "storage_capacity") > 0 && !(Number(row, "h_max") > 0));
        if (stores && context.SchedulesStorage)
        {
            // As in POMATO, all of the loss falls on charging. Its own start and end levels are options of a run, not data.
            context.Mark($"storage/{id}", table.Sheet.Where(row));
            double energy = table.Cell(row, "storage_capacity").Number();
            Storage.Add(new StorageUnit(id, node, capacity, energy)
            {
                ChargeCapacity = table.Among("d_max") is null ? capacity : Number(row, "d_max") ?? 0,
                ChargeEfficiency = Number(row, "eta") ?? 1,
                Cost = cost,
                Initial = energy / 2,
                Cyclic = true,
            });
            return;
        }

        if (stores && type != Reservoir)
        {
            LeaveOut(row, ReadContext.StorageLeftOut);
            return;
        }

        // Without their reservoirs, the Alps and Scandinavia could not meet their demand.
        if (stores)
            Warn(row, "Reservoirs run without a limit on their water for want of a horizon, such as --horizon 24");
        context.Mark($"units/{id}", table.Sheet.Where(row));
        Units.Add(new Unit(id, node, cost) { Capacity = capacity, Availability = Number(row, "availability") ?? 1 });
    }

    private double? Number(SheetRow row, string heading) => table.Find(row, heading)?.Number();

    private void Warn(SheetRow row, string message) => context.Warnings.Add(table.Sheet.Where(row), message, table.Id(row));

    private void LeaveOut(SheetRow row, string message)
    {
        Warn(row, message);
        context.UnitsOutOfService.Add(table.Id(row));
    }
}
