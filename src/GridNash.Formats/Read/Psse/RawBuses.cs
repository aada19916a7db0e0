using GridNash.Formats.Read.Input;
using GridNash.Grids;

namespace GridNash.Formats.Read.Psse;

/// <summary>The buses of a RAW file, by number.</summary>
internal sealed class RawBuses
{
    private const int Isolated = 4;

    private readonly Dictionary<int, Bus> buses = [];
    private readonly Dictionary<int, string> areaNames, zoneNames;
    private readonly GridBuilder grid;

    public RawBuses(RawFile file, GridBuilder grid)
    {
        (this.grid, areaNames, zoneNames) = (grid, Names(file.Areas, 5), Names(file.Zones, 2));

        // Version 30 has the shunt in fields 5 and 6, and the owner last.
        var (area, owner, voltage) = file.Version == 30 ? (7, 11, 9) : (5, 7, 8);
        foreach (var record in file.Buses)
        {
            int number = record.Integer(1, "The bus number");
            var bus = new Bus($"{number}", Math.Abs(record.Code(4, "IDE", -2, Isolated)) != Isolated, record.Number(3, "BASKV", 0))
            {
                Area = record.Integer(area, "AREA", 1),
                Zone = record.Integer(area + 1, "ZONE", 1),
                Owner = record.Integer(owner, "OWNER", 1),
                Voltage = record.Number(voltage, "VM", 1),
            };
            if (!buses.TryAdd(number, bus))
                throw record.Where.Error($"Bus {number} is listed twice. Renumber one.");
            if (bus.InService)
            {
                AddNode(bus, record.Where);
                grid.NodeColumns.Set("name", bus.Id, record.Text(2));
            }

            AddDemand(bus, file.Version == 30 ? record.Number(5, "GL", 0) : 0, record);
        }

        // As in MATPOWER, star points are numbered on from the next power of ten.
        for (int highest = buses.Keys.Append(1).Max(); StarBase <= highest;)
            StarBase *= 10;
    }

    public long StarBase { get; } = 10;

    /// <summary>The names of areas, zones or owners, by number.</summary>
    public static Dictionary<int, string> Names(IEnumerable<RawRecord> records, int field)
    {
        Dictionary<int, string> names = [];
        foreach (var record in records)
            names[record.Integer(1, "The number")] = record.Text(field);
        return names;
    }

    /// <summary>The bus in a field. A minus sign there marks the metered end of a branch.</summary>
    public Bus At(RawRecord record, int field) => buses.GetValueOrDefault(Math.Abs(record.Integer(field, "The bus number")))
        ?? throw record.Where.Error($"There is no bus {record.Text(field)}. Correct the number, or add the bus.");

    /// <summary>Whether an element's buses are all in service. If not, it is named in a warning.</summary>
    public bool Connect(string id, RawRecord record, params Bus[] ends)
    {
        if (Array.TrueForAll(ends, bus => bus.InService))
            return true;
        grid.Warnings.Add(record.Where, "Generators and branches at buses marked as isolated (type 4) were left out", id);
        return false;
    }

    public void AddNode(Bus bus, Location where)
    {
        grid.Add(new Node(bus.Id) { Zone = $"{bus.Area}" }, where);
        grid.NodeColumns.Set("area", bus.Id, $"{bus.Area}");
        grid.NodeColumns.Set("area_name", bus.Id, areaNames.GetValueOrDefault(bus.Area));
        grid.NodeColumns.Set("zone", bus.Id, $"{bus.Zone}");
        grid.NodeColumns.Set("loss_zone", bus.Id, $"{bus.Zone}");
        grid.NodeColumns.Set("zone_name", bus.Id, zoneNames.GetValueOrDefault(bus.Zone));
        grid.NodeColumns.Set("base_kv", bus.Id, $"{bus.BaseKv}");
        grid.NodeColumns.Set("owner", bus.Id, $"{bus.Owner}");
    }

    public void AddDemand(Bus bus, double mw, RawRecord record)
    {
        if (bus.InService)
            grid.AddDemand(bus.Id, mw);
        else if (mw != 0)
            grid.Warnings.Add(record.Where, "Buses marked as isolated (type 4) were left out with their load", $"{bus.Id} ({mw} MW)");
    }

    public sealed record Bus(string Id, bool InService, double BaseKv)
    {
        public int Area { get; init; }

        public int Zone { get; init; }

        public int Owner { get; init; }

        /// <summary>Per unit, in the saved power flow.</summary>
        public double Voltage { get; init; }
    }
}
