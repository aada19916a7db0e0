using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>The standard types of lines and transformers, which PyPSA leaves out of the folders that it exports.</summary>
/// <remarks>
/// The built-in figures are those of PyPSA's type library, which takes them from pandapower's standard types and from
/// Oeding and Oswald, Elektrische Kraftwerke und Netze (2011). A file of types in or beside the folder comes first.
/// </remarks>
internal sealed class StandardTypes(PypsaFolder folder)
{
    // Ohms per km of overhead lines, by conductor and then by kV.
    private static readonly (string Conductor, (double Kv, double Ohms)[] Levels)[] Overhead =
    [
        ("Al/St 240/40 2-bundle", [(220, 0.301)]),
        ("Al/St 240/40 3-bundle", [(300, 0.265)]),
        ("Al/St 240/40 4-bundle", [(380, 0.246)]),
        ("Al/St 490/64 4-bundle", [(380, 0.16)]),
        ("Al/St 560/50 4-bundle", [(750, 0.276)]),
        ("HTLS 4-bundle", [(380, 0.26)]),
        ("679-AL1/86-ST1A", [(110, 0.36), (220, 0.275), (380, 0.25)]),
        ("490-AL1/64-ST1A", [(110, 0.37), (220, 0.285), (380, 0.253)]),
        ("305-AL1/39-ST1A", [(110, 0.38)]),
        ("243-AL1/39-ST1A", [(20, 0.32), (110, 0.39)]),
        ("184-AL1/30-ST1A", [(20, 0.33), (110, 0.4)]),
        ("149-AL1/24-ST1A", [(10, 0.315), (20, 0.337), (110, 0.41)]),
        ("122-AL1/20-ST1A", [(10, 0.323), (20, 0.344), (110, 0.43)]),
        ("94-AL1/15-ST1A", [(0.4, 0.29), (10, 0.33), (20, 0.35), (110, 0.44)]),
        ("70-AL1/11-ST1A", [(10, 0.339), (20, 0.36), (110, 0.45)]),
        ("48-AL1/8-ST1A", [(0.4, 0.3), (10, 0.35), (20, 0.372), (110, 0.46)]),
        ("34-AL1/6-ST1A", [(10, 0.36), (20, 0.382)]),
        ("24-AL1/4-ST1A", [(0.4, 0.335)]),
        ("15-AL1/3-ST1A", [(0.4, 0.35)]),
    ];

    // Ohms per km of cables, by the name around the cross-section and then by mm².
    private static readonly (string Before, string After, (int Section, double Ohms)[] Sizes)[] Cables =
    [
        ("N2XS(FL)2Y 1x", " RM/35 64/110 kV", [(120, 0.166), (185, 0.156), (240, 0.149), (300, 0.144)]),
        ("NA2XS2Y 1x", " RM/25 12/20 kV", [(70, 0.132), (95, 0.132), (120, 0.119), (150, 0.116), (185, 0.117), (240, 0.112)]),
        ("NA2XS2Y 1x", " RM/25 6/10 kV", [(70, 0.123), (95, 0.123), (120, 0.113), (150, 0.11), (185, 0.11), (240, 0.105)]),
        ("NAYY 4x", " SE", [(50, 0.083), (120, 0.08), (150, 0.08)]),
    ];

    private Dictionary<string, LineType>? lines;
    private Dictionary<string, TransformerType>? transformers;

    public LineType Line(Component line, string type) => Find(lines ??= LineTypes(), line, type, "line_types");

    public TransformerType Transformer(Component transformer, string type) =>
        Find(transformers ??= TransformerTypes(), transformer, type, "transformer_types");

    private static T Find<T>(Dictionary<string, T> types, Component user, string type, string table) =>
        types.TryGetValue(type, out var found)
            ? found
            : throw user.Error(
                $"there is no standard type {Location.Quote(type)}. "
                + $"{Spelling.Suggest(type, types.Keys)} Or define it in {table}.csv in the folder.");

    private Dictionary<string, LineType> LineTypes()
    {
        var overhead = from family in Overhead from level in family.Levels select ($"{family.Conductor} {level.Kv:0.0}", level.Ohms);
        var cables = from family in Cables from size in family.Sizes select ($"{family.Before}{size.Section}{family.After}", size.Ohms);
        var types = new Dictionary<string, LineType>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, ohms) in overhead.Concat(cables))
            types[name] = new LineType(ohms, null);
        types["HVDC XLPE 1000"] = new LineType(1e-6, 0.0022);
        types["HVDC Oil filled 1400"] = new LineType(1e-6, 0.00264);
        foreach (var type in Defined("line_types"))
            types[type.Name] = new LineType(type.Number("x_per_length") ?? 0, type.Number("r_per_length"));
        return types;
    }

    private Dictionary<string, TransformerType> TransformerTypes()
    {
        var types = new Dictionary<string, TransformerType>(StringComparer.OrdinalIgnoreCase)
        {
            ["160 MVA 380/110 kV"] = new(160, 12.2, 0.25, 0, 1.5),
            ["100 MVA 220/110 kV"] = new(100, 12, 0.26, 0, 1.5),
        };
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
        string parent = Path.Combine(folder.Path, "..");
        var beside = File.Exists(Path.Combine(parent, $"{table}.csv")) ? new PypsaFolder(parent, folder.Warnings).Components(table) : [];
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
