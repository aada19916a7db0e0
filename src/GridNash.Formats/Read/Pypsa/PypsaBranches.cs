using GridNash.Formats.Read.Input;
using GridNash.Grids;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>Reads the lines, transformers and links of a PyPSA folder.</summary>
internal sealed class PypsaBranches(
    PypsaFolder folder, Dictionary<string, Component> buses, TimeVaryingAttributes variations, ReadContext context)
{
    public const double BaseMva = 100;

    private readonly StandardTypes types = new(folder);
    private readonly IdSet busNames = new("bus", buses.Keys);
    private readonly HashSet<string> taken = [];

    /// <summary>By id, the transformers whose shift the operator sets.</summary>
    public Dictionary<string, ShiftRange> ShiftRanges { get; } = [];

    public List<Line> ReadLines() =>
    [
        .. Branches("lines", "line", "network/lines").Select(ReadLine).OfType<Line>(),
        .. Branches("transformers", "transformer", "network/lines").Select(ReadTransformer).OfType<Line>(),
    ];

    public List<Link> ReadLinks(SetPoints setPoints) =>
        [.. Branches("links", "link", "network/links").Select(branch => ReadLink(branch, setPoints))];

    // PyPSA's names are unique only within a table, so a table whose names clash with an earlier one's gets a prefix.
    private List<Branch> Branches(string table, string kind, string place)
    {
        var rows = folder.Components(table);
        string prefix = rows.Exists(row => taken.Contains(row.Name)) ? $"{kind}-" : "";
        List<Branch> branches = [];
        foreach (var row in rows)
        {
            var branch = new Branch(row, prefix + row.Name, busNames.Resolve(row.Cell("bus0")), busNames.Resolve(row.Cell("bus1")));
            taken.Add(branch.Id);
            context.Mark($"{place}/{branch.Id}", row.Where);
            if (branch.From == branch.To)
                row.Warn("Branches from a bus to itself were left out");
            else
                branches.Add(branch);
        }

        return branches;
    }

    // per unit = ohms × base MVA / kV²; in a DC grid, resistance takes the place of reactance
    private Line? ReadLine(Branch branch)
    {
        var (row, bus) = (branch.Row, buses[branch.From]);
        if (IsUnbuilt(row))
            return null;
        bool direct = bus.Cell("carrier").Is("DC");
        double ohms = row.Number(direct ? "r" : "x") ?? 0, kv = bus.Number("v_nom") ?? 1;
        if (row.Text("type") is { } name)
        {
            var type = types.Line(row, name);
            double perKm = direct
                ? type.Resistance ?? throw row.Error("a DC line needs r, or a type with r_per_length in line_types.csv.")
                : type.Reactance;
            ohms = perKm * (row.Number("length") ?? 0) / (row.Number("num_parallel") ?? 1);
        }

        return Passive(branch, ohms * BaseMva / (kv * kv), row.Size("s_nom"));
    }

    // per unit = x × tap ratio × base MVA / s_nom
    private Line? ReadTransformer(Branch branch)
    {
        var row = branch.Row;
        if (IsUnbuilt(row, withoutRating: row.Text("type") is null && (row.Number("s_nom") ?? 0) == 0 && row.Size("s_nom") == 0))
            return null;
        if (row.Text("type") is not { } name)
        {
            double x = (row.Number("x") ?? 0) * (row.Number("tap_ratio") ?? 1);
            return Shifted(Passive(branch, x * BaseMva / (row.Number("s_nom") ?? 0), row.Size("s_nom")), row, null);
        }

        var type = types.Transformer(row, name);
        double tap = 1 + ((row.Number("tap_position") ?? 0) - type.TapNeutral) * type.TapStep / 100;
        double reactance = type.Reactance * tap / (row.Number("num_parallel") ?? 1) * BaseMva / type.Rating;
        return Shifted(Passive(branch, reactance, row.Size("s_nom", type.Rating)), row, type.PhaseShift);
    }

    // A shift that PyPSA optimises has a range, and its stated value only says where the shifter rests.
    private Line Shifted(Line line, Component row, double? ofType)
    {
        var range = new ShiftRange(row.Number("phase_shift_min") ?? 0, row.Number("phase_shift_max") ?? 0);
        if (range.Least >= range.Most)
            return line with { PhaseShift = ofType ?? row.Constant("phase_shift", 0) };
        ShiftRanges[line.Id] = range;
        double rest = ofType ?? (row.HasSeries("phase_shift") ? 0 : row.Number("phase_shift") ?? 0);
        return line with { PhaseShift = Math.Clamp(rest, range.Least, range.Most) };
    }

    // A planned branch has no circuits yet, and so an infinite reactance.
    private static bool IsUnbuilt(Component row, bool withoutRating = false)
    {
        bool unbuilt = withoutRating
            || (row.Text("type") is null ? row.Number("x") is double.PositiveInfinity : row.Number("num_parallel") == 0);
        if (unbuilt)
            row.Warn("Branches that are not built (num_parallel 0, an infinite x, or a transformer with s_nom 0) were left out");
        return unbuilt;
    }

    private Line Passive(Branch branch, double reactance, double rating)
    {
        if (!double.IsFinite(reactance))
        {
            throw branch.Row.Error(
                "its reactance per unit is not finite. Check that num_parallel, s_nom and the v_nom of its bus are above 0.");
        }

        UnmodelledInput.CheckPassive(branch.Row);
        if (reactance == 0)
            branch.Row.Warn("Branches with zero reactance tie their two buses to the same angle");
        if (rating == 0)
            branch.Row.Warn("Branches with an s_nom of 0 can carry nothing, as in PyPSA");
        double[] shares = Array.ConvertAll(branch.Row.Hourly("s_max_pu", 1), share => RoundingNoise.AtLeast(share, 0, RoundingNoise.Share));
        double limit = variations.Keep(SeriesField.Limit, branch.Id, TimeVaryingAttributes.Megawatts(rating, shares));
        return new Line(branch.Id, branch.From, branch.To, reactance) { Limit = limit < StudyValidator.UnlimitedMw ? limit : null };
    }

    private Link ReadLink(Branch branch, SetPoints setPoints)
    {
        var (row, id, from, to) = branch;
        UnmodelledInput.CheckLink(row);
        var range = setPoints.Hold(row, OperatingRange.Of(row, row.Size("p_nom")));
        double[] raised =
            TimeVaryingAttributes.Zip(range.Most, range.Least, (mw, floor) => RoundingNoise.AtLeast(mw, floor, RoundingNoise.Mw));
        double least = variations.Keep(SeriesField.LinkMinMw, id, range.Least);
        double most = variations.Keep(SeriesField.LinkMaxMw, id, range.Most.Length == 1 ? [raised.Max()] : raised);
        return new Link(id, from, to, least, most)
        {
            Efficiency = variations.Keep(SeriesField.LinkEfficiency, id, row.Hourly("efficiency", 1)),
            Cost = variations.Keep(SeriesField.LinkCost, id, row.Hourly("marginal_cost", 0)),
        };
    }

    private sealed record Branch(Component Row, string Id, string From, string To);
}
