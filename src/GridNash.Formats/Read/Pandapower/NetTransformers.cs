using System.Numerics;
using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Pandapower;

/// <summary>
/// pandapower's T model of a transformer. Each method gives the reactance per unit of the transformer's own rating, with the
/// ratio to its buses' voltages in it, and the phase shift in degrees.
/// </summary>
internal sealed class NetTransformers(NetFile net, Warnings warnings)
{
    public static readonly string[] Sides = ["hv", "mv", "lv"];

    private readonly ILookup<(double?, double?), NetRow> tapTables =
        net["trafo_characteristic_table"].ToLookup(row => (row.Optional("id_characteristic"), row.Optional("step")));

    public (double Reactance, double Shift) TwoWinding(NetRow row, double highBusKv, double lowBusKv)
    {
        var ratio = new Ratio(row.Positive("vn_hv_kv") / highBusKv, row.Positive("vn_lv_kv") / lowBusKv, row.Number("shift_degree", 0));
        foreach (string tap in (string[])["tap", "tap2"])
        {
            if (row.Text($"{tap}_side") is "hv" or "lv")
                ratio = ratio.Tapped(row.Text($"{tap}_side") == "hv", Tap(row, tap));
        }

        return ratio.Apply(WithMagnetising(row, Impedance(row, ""), row.Positive("sn_mva")));
    }

    /// <summary>The high-voltage winding runs to the star point, which has its bus's voltage, and the others run from there.</summary>
    public (double Reactance, double Shift) Winding(NetRow row, int winding, double highBusKv, double busKv)
    {
        string side = Sides[winding];
        double Mva(int of) => row.Positive($"sn_{Sides[of % 3]}_mva");

        // vk_hv is between hv and mv, vk_mv between mv and lv, and vk_lv between lv and hv, each on the smaller of the two ratings.
        Complex Pair(int first) => Impedance(row, $"_{Sides[first % 3]}") * Mva(winding) / Math.Min(Mva(first), Mva(first + 1));
        Complex own = Pair(winding), otherOwn = Pair(winding + 2), opposite = Pair(winding + 1);
        var leg = new Complex(
            GridBuilder.StarLeg(own.Real, otherOwn.Real, opposite.Real),
                GridBuilder.StarLeg(own.Imaginary, otherOwn.Imaginary, opposite.Imaginary));
        var ratio = new Ratio(row.Positive("vn_hv_kv") / highBusKv, row.Positive($"vn_{side}_kv") / busKv,
            winding == 0 ? 0 : row.Number($"shift_{side}_degree", 0));
        if (row.Text("tap_side") == side)
        {
            var (factor, degrees) = Tap(row, "tap");
            ratio = row.Flag("tap_at_star_point") == true ? ratio.Tapped(winding != 0, (1 / factor, -degrees))
                : ratio.Tapped(winding == 0, (factor, degrees));
        }

        return ratio.Apply(side == (row.Text("loss_side") ?? "hv") ? WithMagnetising(row, leg, Mva(winding)) : leg);
    }

    // The magnetising admittance stands between the two parts of the impedance, and the series branch of the equal Π is taken.
    private static Complex WithMagnetising(NetRow row, Complex impedance, double mva)
    {
        double conductance = row.Number("pfe_kw", 0) / 1000 / mva, current = row.Number("i0_percent", 0) / 100;
        var admittance = new Complex(
            conductance, -Math.Sign(current) * Math.Sqrt(Math.Max(0, current * current - conductance * conductance)));
        var high = new Complex(
            impedance.Real * row.Number("leakage_resistance_ratio_hv", 0.5),
                impedance.Imaginary * row.Number("leakage_reactance_ratio_hv", 0.5));
        return impedance + high * (impedance - high) * admittance;
    }

    private Complex Impedance(NetRow row, string pair)
    {
        if (row.Flag("tap_dependent_impedance") == true)
            warnings.Add(net.Where, "Impedance characteristics were left out, so these keep their nominal impedance", row.Id);
        var source = TapTableRow(row) ?? row;
        double whole = source.Number($"vk{pair}_percent") / 100, resistance = source.Number($"vkr{pair}_percent", 0) / 100;
        return Math.Abs(whole) >= Math.Abs(resistance)
            ? new Complex(resistance, Math.Sign(whole) * Math.Sqrt(whole * whole - resistance * resistance))
            : throw source.Error($"vkr{pair}_percent is above vk{pair}_percent, of which it is a part. Correct one.");
    }

    private NetRow? TapTableRow(NetRow row) => row.Flag("tap_dependency_table") != true ? null
        : tapTables[(row.Number("id_characteristic_table"), row.Number("tap_pos"))].FirstOrDefault()
            ?? throw row.Error("trafo_characteristic_table has no row for its tap_pos. Add one, or turn tap_dependency_table off.");

    /// <summary>What a tap changer multiplies its side's voltage by, and the angle by which it turns it.</summary>
    private (double Factor, double Degrees) Tap(NetRow row, string tap)
    {
        if (tap == "tap" && TapTableRow(row) is { } listed)
            return (listed.Positive("voltage_ratio", 1), listed.Number("angle_deg", 0));
        double steps = row.Optional($"{tap}_pos") - row.Optional($"{tap}_neutral") ?? 0;
        double share = steps * row.Number($"{tap}_step_percent", 0) / 100, degrees = row.Number($"{tap}_step_degree", 0);

        // Version 3 names the type, and a tap changer without one does nothing.
        string? type = row.Has($"{tap}_changer_type") ? row.Text($"{tap}_changer_type") : row.Flag($"{tap}_phase_shifter") == true
            ? "Ideal" : "Ratio";
        switch (type)
        {
            case "Ideal" when degrees != 0 && share != 0:
                throw row.Error($"an ideal phase shifter has both {tap}_step_degree and {tap}_step_percent. Keep one.");
            case "Ideal":
                return (1, degrees != 0 ? steps * degrees : 2 * double.RadiansToDegrees(Math.Asin(share / 2)));
            case "Ratio" or "Symmetrical":
                var voltage = 1 + Complex.FromPolarCoordinates(share, double.DegreesToRadians(degrees));
                return (voltage.Magnitude, double.RadiansToDegrees(voltage.Phase));
            default:
                if (share != 0 || steps * degrees != 0)
                    warnings.Add(
                        net.Where, "Taps with no tap_changer_type of Ratio, Symmetrical or Ideal have no effect, as in pandapower", row.Id);
                return (1, 0);
        }
    }

    /// <summary>The voltage of each side as a share of its bus's, and the shift between them.</summary>
    private readonly record struct Ratio(double High, double Low, double Shift)
    {
        public Ratio Tapped(bool high, (double Factor, double Degrees) tap) =>
            high ? new(High * tap.Factor, Low, Shift + tap.Degrees) : new(High, Low * tap.Factor, Shift - tap.Degrees);

        // The impedance is referred to the low side, by Low², and the DC model multiplies it by the ratio, High / Low.
        public (double Reactance, double Shift) Apply(Complex impedance) => (impedance.Imaginary * High * Low, Shift);
    }
}
