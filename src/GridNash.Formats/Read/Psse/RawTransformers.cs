using GridNash.Formats.Read.Input;
using GridNash.Grids;

namespace GridNash.Formats.Read.Psse;

/// <summary>Turns transformers into lines. In PSS/E, the impedance lies between two ideal transformers, one for each winding.</summary>
internal sealed class RawTransformers(RawFile file, RawBuses buses, GridBuilder grid)
{
    private const int WindingCode = 5, ImpedanceCode = 6, Status = 12, Angle = 3, Rating = 4;

    // The status that takes out only the first, the second or the third winding.
    private static readonly int[] WindingOut = [4, 2, 3];

    public void Read()
    {
        int row = file.Branches.Count;
        foreach (var records in file.Transformers.Where(records => records.Length == 4))
            ReadTwoWinding(records, $"l{++row}");
        foreach (var (index, records) in file.Transformers.Where(records => records.Length == 5).Index())
            ReadThreeWinding(records, $"{buses.StarBase + index + 1}", row + 3 * index + 1);
    }

    private void ReadTwoWinding(RawRecord[] records, string id)
    {
        var head = records[0];
        RawBuses.Bus from = buses.At(head, 1), to = buses.At(head, 2);
        if (head.Code(Status, "STAT", 0, 1) == 1 && buses.Connect(id, head, from, to))
            Add(id, from, to.Id, Reactance(records, 0) * Ratio(head, records[3], to), head, records[2]);
    }

    private void ReadThreeWinding(RawRecord[] records, string star, int firstRow)
    {
        var head = records[0];
        int status = head.Code(Status, "STAT", 0, 4);
        if (status == 0)
            return;
        buses.AddNode(buses.At(head, 1) with { Id = star }, head.Where);

        // The pairs are 1–2, 2–3 and 3–1.
        double[] pairs = [Reactance(records, 0), Reactance(records, 1), Reactance(records, 2)];
        for (int winding = 0; winding < 3; winding++)
        {
            string id = $"l{firstRow + winding}";
            var bus = buses.At(head, winding + 1);
            double leg = GridBuilder.StarLeg(pairs[winding], pairs[(winding + 2) % 3], pairs[(winding + 1) % 3]);
            if (status != WindingOut[winding] && buses.Connect(id, head, bus))
                Add(id, bus, star, leg, head, records[2 + winding]);
        }
    }

    private void Add(string id, RawBuses.Bus from, string to, double reactance, RawRecord head, RawRecord winding)
    {
        var (control, table) = file.Version switch { < 34 => (7, 14), 34 => (16, 23), _ => (16, 24) };
        if (winding.Integer(control, "COD", 0) is 3 or 5)
            grid.Warnings.Add(winding.Where, "Phase shifters that control their flow were held at their saved angle", id);
        if (winding.Number(table, "TAB", 0) != 0)
            grid.Warnings.Add(winding.Where, "Impedance correction tables were left out, so these keep their nominal impedance", id);
        var line = new Line(id, from.Id, to, reactance * Ratio(head, winding, from))
        {
            Limit = winding.Rating(Rating),
            PhaseShift = winding.Number(Angle, "ANG", 0),
        };
        grid.Add(line, head.Where);
    }

    // CZ is 1 for per unit of the system's MVA, 2 for per unit of the pair's own, and 3 for the load loss in W with |Z|.
    private double Reactance(RawRecord[] records, int pair)
    {
        var record = records[1];
        double stated = record.Number(3 * pair + 2, "X");
        int code = records[0].Code(ImpedanceCode, "CZ", 1, 3);
        if (code == 1)
            return stated;
        double mva = record.Positive(3 * pair + 3, "SBASE", file.BaseMva);
        double resistance = code == 3 ? record.Number(3 * pair + 1, "R", 0) / 1e6 / mva : 0;
        return Math.Abs(stated) >= Math.Abs(resistance)
            ? Math.CopySign(Math.Sqrt(stated * stated - resistance * resistance), stated) * file.BaseMva / mva
            : throw record.Where.Error("The load loss means a resistance above the whole impedance. Correct one, or the code CZ.");
    }

    // CW is 1 for per unit of the bus's voltage, 2 for kV, and 3 for per unit of the winding's own nominal voltage.
    private static double Ratio(RawRecord head, RawRecord winding, RawBuses.Bus bus)
    {
        double PerUnit(double kv) => bus.BaseKv > 0
            ? kv / bus.BaseKv
            : throw winding.Where.Error($"The winding is stated in kV, but bus {bus.Id} has no base voltage. Give it one.");
        return head.Code(WindingCode, "CW", 1, 3) switch
        {
            2 => winding.Text(1) == "" ? 1 : PerUnit(winding.Positive(1, "WINDV", 1)),
            3 when winding.Number(2, "NOMV", 0) != 0 => winding.Positive(1, "WINDV", 1) * PerUnit(winding.Positive(2, "NOMV", 1)),
            _ => winding.Positive(1, "WINDV", 1),
        };
    }
}
