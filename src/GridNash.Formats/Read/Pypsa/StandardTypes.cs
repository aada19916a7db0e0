using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>The standard types of lines and transformers, which PyPSA leaves out of the folders that it exports.</summary>
/// <remarks>
/// The built-in figures are those of PyPSA's type library, which takes them from pandapower's standard types and from
/// Oeding and Oswald, Elektrische Kraftwerke und Netze (2011). A file of types in or beside the folder comes first.
/// </remarks>
internal sealed class StandardTypes(PypsaFolder folder)
{
    // Ohms per km of overhead lines: resistance by conductor, and reactance by kV.
    private static readonly (string Conductor, double R, (double Kv, double X)[] Levels)[] Overhead =
    [
        ("Al/St 240/40 2-bundle", 0.06, [(220, 0.301)]),
        ("Al/St 240/40 3-bundle", 0.04, [(300, 0.265)]),
        ("Al/St 240/40 4-bundle", 0.03, [(380, 0.246)]),
        ("Al/St 490/64 4-bundle", 0.015, [(380, 0.16)]),
        ("Al/St 560/50 4-bundle", 0.013, [(750, 0.276)]),
        ("HTLS 4-bundle", 0.02, [(380, 0.26)]),
        ("679-AL1/86-ST1A", 0.042, [(110, 0.36), (220, 0.275), (380, 0.25)]),
        ("490-AL1/64-ST1A", 0.059, [(110, 0.37), (220, 0.285), (380, 0.253)]),
        ("305-AL1/39-ST1A", 0.0949, [(110, 0.38)]),
        ("243-AL1/39-ST1A", 0.1188, [(20, 0.32), (110, 0.39)]),
        ("184-AL1/30-ST1A", 0.1571, [(20, 0.33), (110, 0.4)]),
        ("149-AL1/24-ST1A", 0.194, [(10, 0.315), (20, 0.337), (110, 0.41)]),
        ("122-AL1/20-ST1A", 0.2376, [(10, 0.323), (20, 0.344), (110, 0.43)]),
        ("94-AL1/15-ST1A", 0.306, [(0.4, 0.29), (10, 0.33), (20, 0.35), (110, 0.44)]),
        ("70-AL1/11-ST1A", 0.4132, [(10, 0.339), (20, 0.36), (110, 0.45)]),
        ("48-AL1/8-ST1A", 0.5939, [(0.4, 0.3), (10, 0.35), (20, 0.372), (110, 0.46)]),
        ("34-AL1/6-ST1A", 0.8342, [(10, 0.36), (20, 0.382)]),
        ("24-AL1/4-ST1A", 1.2012, [(0.4, 0.335)]),
        ("15-AL1/3-ST1A", 1.8769, [(0.4, 0.35)]),
    ];

    // Reactance and resistance of cables in ohms per km, by the name around the cross-section and then by mm².
    private static readonly (string Before, string After, (int Section, double X, double R)[] Sizes)[] Cables =
    [
        ("N2XS(FL)2Y 1x", " RM/35 64/110 kV", [(120, 0.166, 0.153), (185, 0.156, 0.099), (240, 0.149, 0.075), (300, 0.144, 0.06)]),
        ("NA2XS2Y 1x", " RM/25 12/20 kV", [(70, 0.132, 0.443), (95, 0.132, 0.313), (120, 0.119, 0.253)]),
        ("NA2XS2Y 1x", " RM/25 12/20 kV", [(150, 0.116, 0.206), (185, 0.117, 0.161), (240, 0.112, 0.122)]),
        ("NA2XS2Y 1x", " RM/25 6/10 kV", [(70, 0.123, 0.443), (95, 0.123, 0.313), (120, 0.113, 0.253)]),
        ("NA2XS2Y 1x", " RM/25 6/10 kV", [(150, 0.11, 0.206), (185, 0.11, 0.161), (240, 0.105, 0.122)]),
        ("NAYY 4x", " SE", [(50, 0.083, 0.642), (120, 0.08, 0.225), (150, 0.08, 0.208)]),
    ];

    // The short-circuit voltage and its real part in %, by the windings' kV and then by MVA.
    private static readonly (string Kv, double Shift, double TapStep, (double Mva, double Total, double Real)[] Sizes)[] Windings =
    [
        ("380/110", 0, 1.5, [(160, 12.2, 0.25)]),
        ("220/110", 0, 1.5, [(100, 12, 0.26)]),
        ("110/20", 150, 1.5, [(25, 11.2, 0.282), (40, 11.2, 0.302), (63, 11.2, 0.322)]),
        ("110/10", 150, 1.5, [(25, 10.04, 0.276), (40, 10.04, 0.295), (63, 10.04, 0.31)]),
        ("20/0.4", 150, 2.5, [(0.25, 6, 1.44), (0.4, 6, 1.425), (0.63, 6, 1.206)]),
        ("10/0.4", 150, 2.5, [(0.25, 4, 1.2), (0.4, 4, 1.325), (0.63, 4, 1.0794)]),
    ];

    private Dictionary<string, LineType> Lines => field ??= LineTypes();

    private Dictionary<string, TransformerType> Transformers => field ??= TransformerTypes();

    public LineType Line(Component line, string type) => Find(Lines, line, type, "line_types");

    public TransformerType Transformer(Component transformer, string type) => Find(Transformers, transformer, type, "transformer_types");

    private static T Find<T>(Dictionary<string, T> types, Component user, string type, string table) =>
        types.TryGetValue(type, out var found)
            ? found
            : throw user.Error(
                $"there is no standard type {Location.Quote(type)}. "
                + $"{Spelling.Suggest(type, types.Keys)} Or define it in {table}.csv in the folder.");

    private Dictionary<string, LineType> LineTypes()
    {
        var types = new Dictionary<string, LineType>(StringComparer.OrdinalIgnoreCase);
        foreach (var (conductor, resistance, levels) in Overhead)
        {
            foreach (var (kv, reactance) in levels)
                types[$"{conductor} {kv:0.0}"] = new LineType(reactance, resistance);
        }

        foreach (var (before, after, sizes) in Cables)
        {
            foreach (var (section, reactance, resistance) in sizes)
                types[$"{before}{section}{after}"] = new LineType(reactance, resistance);
        }

        types["HVDC XLPE 1000"] = new LineType(1e-6, 0.0022);
        types["HVDC Oil filled 1400"] = new LineType(1e-6, 0.00264);
        foreach (var type in Defined("line_types"))
            types[type.Name] = new LineType(type.Number("x_per_length") ?? 0, type.Number("r_per_length"));
        return types;
    }

    private Dictionary<string, TransformerType> TransformerTypes()
    {
        var types = new Dictionary<string, TransformerType>(StringComparer.OrdinalIgnoreCase);
        foreach (var (kv, shift, step, sizes) in Windings)
        {
            foreach (var (mva, total, real) in sizes)
                types[$"{mva} MVA {kv} kV"] = new TransformerType(mva, total, real, shift, step);
        }

        foreach (var type in Defined("transformer_types"))
        {
            double Value(string column) => type.Number(column) ?? 0;
            types[type.Name] = new(
                Value("s_nom"), Value("vsc"), Value("vscr"), Value("phase_shift"), Value("tap_step"), Value("tap_neutral"));
        }

        return types;
    }

    private List<Component> Defined(string table)
    {
        string parent = Directory.Exists(folder.Path) ? Path.Combine(folder.Path, "..")
            : Path.GetDirectoryName(Path.GetFullPath(folder.Path))!;
        var beside = File.Exists(Path.Combine(parent, $"{table}.csv"))
            ? new PypsaFolder(new CsvFolder(parent), folder.Warnings).Components(table)
            : [];
        return [.. beside, .. folder.Components(table)];
    }
}

/// <summary>Reactance and, where it is known, resistance, in ohms per km.</summary>
internal sealed record LineType(double Reactance, double? Resistance);

/// <summary>
/// A rating in MVA, the short-circuit voltage and its real part in %, a shift in degrees, and the tap changer's step in %.
/// </summary>
internal sealed record TransformerType(
    double Rating, double ShortCircuit, double RealPart, double PhaseShift, double TapStep, double TapNeutral = 0)
{
    /// <summary>Per unit of <see cref="Rating"/>.</summary>
    public double Reactance => Math.Sqrt(ShortCircuit * ShortCircuit - RealPart * RealPart) / 100;
}
