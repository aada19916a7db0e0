using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Formats.Read.Psse;

/// <summary>Reads a PSS/E RAW file, with the ids that its elements have after MATPOWER's <c>psse2mpc</c>.</summary>
internal sealed class PsseReader
{
    // What PSS/E puts for a limit that was never set.
    private const double UnsetMw = 9999;

    private readonly RawFile file;
    private readonly GridBuilder grid;
    private readonly RawBuses buses;

    private PsseReader(string path, ReadContext context)
    {
        file = new RawFile(path, context.Warnings);
        grid = new GridBuilder(path, file.BaseMva, context);
        buses = new RawBuses(file, grid);
    }

    public static ImportedGrid Read(string path, ReadContext context) => new PsseReader(path, context).Read();

    private ImportedGrid Read()
    {
        ReadDemand();
        ReadGenerators();
        ReadBranches();
        new RawTransformers(file, buses, grid).Read();
        foreach (var (index, record) in file.Switches.Index().Where(row => row.Item.Code(17, "STAT", 0, 2) != 0))
            AddLine($"sw{index + 1}", record, record.Number(4, "X", 0.0001), record.Rating(5));
        foreach (var (index, records) in file.TwoTerminalLines.Index())
            ReadTwoTerminalLine($"dc{index + 1}", records);
        foreach (var (index, records) in file.VscLines.Index())
            ReadVscLine($"dc{file.TwoTerminalLines.Count + index + 1}", records);
        return grid.Build();
    }

    private void ReadDemand()
    {
        foreach (var load in file.Loads.Where(load => load.Code(3, "STATUS", 0, 1) == 1))
        {
            var bus = buses.At(load, 1);
            double mw = load.Number(6, "PL", 0) + bus.Voltage * (load.Number(8, "IP", 0) + bus.Voltage * load.Number(10, "YP", 0));
            double distributed = file.Version >= 34 && load.Integer(17, "DGENM", 0) == 1 ? load.Number(15, "DGENP", 0) : 0;
            buses.AddDemand(bus, mw - distributed, load);
        }

        foreach (var shunt in file.FixedShunts.Where(shunt => shunt.Code(3, "STATUS", 0, 1) == 1))
            buses.AddDemand(buses.At(shunt, 1), shunt.Number(4, "GL", 0), shunt);
    }

    private void ReadGenerators()
    {
        // Version 35 puts NREG after IREG and BASLOD after PB. Version 34 has NREG at the end.
        var (status, firstOwner) = file.Version == 35 ? (16, 21) : (15, 19);
        var ownerNames = RawBuses.Names(file.Owners, 2);
        foreach (var (index, record) in file.Generators.Index())
        {
            string id = $"g{index + 1}";
            var bus = buses.At(record, 1);
            if (record.Code(status, "STAT", 0, 1) == 0 || !buses.Connect(id, record, bus))
            {
                grid.AddOutOfService(id);
                continue;
            }

            double most = record.Number(status + 2, "PT", UnsetMw), least = record.Number(status + 3, "PB", -UnsetMw);
            if (least == -UnsetMw)
                grid.Warnings.Add(record.Where, "Generators with no PB can consume 9,999 MW; give them a minimum_output in the study", id);
            grid.Add(new Unit(id, bus.Id, double.NaN), least, most, record.Where);
            int owner = MainOwner(record, firstOwner, id) ?? bus.Owner;
            grid.UnitColumns.Set("machine", id, record.Text(2) is "" ? "1" : record.Text(2));
            grid.UnitColumns.Set("owner", id, $"{owner}");
            grid.UnitColumns.Set("owner_name", id, ownerNames.GetValueOrDefault(owner) is { Length: > 0 } name ? name : $"{owner}");
        }
    }

    private int? MainOwner(RawRecord record, int first, string id)
    {
        var shares = Enumerable.Range(0, 4)
            .Select(place =>
                (Owner: record.Integer(first + 2 * place, "An owner", 0), Share: record.Number(first + 2 * place + 1, "A share", 1)))
            .Where(part => part.Owner != 0 && part.Share > 0)
            .ToArray();
        if (shares.DistinctBy(part => part.Owner).Count() > 1)
            grid.Warnings.Add(record.Where, "Generators with several owners have the one with the largest share as their 'owner'", id);
        return shares.Length > 0 ? shares.MaxBy(part => part.Share).Owner : null;
    }

    private void ReadBranches()
    {
        // From version 34 a name comes before the ratings, of which there are twelve in place of three.
        var (rating, shunt) = file.Version >= 34 ? (8, 20) : (7, 10);
        foreach (var (index, record) in file.Branches.Index().Where(row => row.Item.Code(shunt + 4, "ST", 0, 1) == 1))
        {
            if (!AddLine($"l{index + 1}", record, record.Number(5, "X"), record.Rating(rating)))
                continue;
            buses.AddDemand(buses.At(record, 1), record.Number(shunt, "GI", 0) * file.BaseMva, record);
            buses.AddDemand(buses.At(record, 2), record.Number(shunt + 2, "GJ", 0) * file.BaseMva, record);
        }
    }

    private bool AddLine(string id, RawRecord record, double reactance, double? limit)
    {
        RawBuses.Bus from = buses.At(record, 1), to = buses.At(record, 2);
        if (!buses.Connect(id, record, from, to))
            return false;
        if (reactance == 0)
            grid.Warnings.Add(record.Where, "Branches with zero reactance tie their two buses to the same angle", id);
        grid.Add(new Line(id, from.Id, to.Id, reactance) { Limit = limit }, record.Where);
        return true;
    }

    // MDC is 0 if the line is blocked, 1 if its set point is in MW, and 2 if it is in A.
    private void ReadTwoTerminalLine(string id, RawRecord[] records)
    {
        var head = records[0];
        int mode = head.Code(2, "MDC", 0, 2, fallback: 0);
        if (mode == 0)
            return;
        double mw = Math.Abs(head.Number(4, "SETVL") * (mode == 2 ? head.Number(5, "VSCHD") / 1000 : 1));
        AddLink(id, records, 0.85 * mw, 1.15 * mw,
            "Two-terminal DC lines have no losses and stay within 15% of their set point, as in MATPOWER");
    }

    // A converter's TYPE is 0 if it is out of service, and 2 if DCSET is the MW that it feeds into its bus.
    private void ReadVscLine(string id, RawRecord[] records)
    {
        var converters = records[1..];
        if (records[0].Code(2, "MDC", 0, 1) == 0 || Array.Exists(converters, converter => converter.Code(2, "TYPE", 0, 2) == 0))
            return;
        if (converters.Min(converter => GridBuilder.Limit(converter.Number(9, "SMAX", 0))) is { } rating)
        {
            AddLink(id, records, -rating, rating, "VSC DC lines have no losses and run either way up to their converters' rating");
            return;
        }

        double mw = converters[1].Code(2, "TYPE", 0, 2) == 2 ? converters[1].Number(4, "DCSET")
            : converters[0].Code(2, "TYPE", 0, 2) == 2 ? -converters[0].Number(4, "DCSET")
            : throw records[0].Where.Error("Neither converter of the VSC DC line sets its MW. Give one of them TYPE 2.");
        AddLink(id, records, mw, mw, "VSC DC lines without a rating have no losses and were held at their set point");
    }

    private void AddLink(string id, RawRecord[] records, double least, double most, string warning)
    {
        RawBuses.Bus from = buses.At(records[1], 1), to = buses.At(records[2], 1);
        if (!buses.Connect(id, records[0], from, to))
            return;
        grid.Warnings.Add(records[0].Where, warning, id);
        grid.Add(new Link(id, from.Id, to.Id, least, most), records[0].Where);
    }
}
