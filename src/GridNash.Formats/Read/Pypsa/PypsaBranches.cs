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

    public List<Line> ReadLines() =>
    [
        .. Branches("lines", "line", "network/lines").Select(ReadLine),
        .. Branches("transformers", "transformer", "network/lines").Select(ReadTransformer),
    ];

    public List<Link> ReadLinks() => [.. Branches("links", "link", "network/links").Select(ReadLink)];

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
    private Line ReadLine(Branch branch)
    {
        var (row, bus) = (branch.Row, buses[branch.From]);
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
    private Line ReadTransformer(Branch branch)
    {
        var row = branch.Row;
        if (row.Text("type") is not { } name)
        {
            double x = (row.Number("x") ?? 0) * (row.Number("tap_ratio") ?? 1);
            var line = Passive(branch, x * BaseMva / (row.Number("s_nom") ?? 0), row.Size("s_nom"));
            return line with { PhaseShift = row.Constant("phase_shift", 0) };
        }

        var type = types.Transformer(row, name);
        double tap = 1 + ((row.Number("tap_position") ?? 0) - type.TapNeutral) * type.TapStep / 100;
        double reactance = type.Reactance * tap / (row.Number("num_parallel") ?? 1) * BaseMva / type.Rating;
        return Passive(branch, reactance, type.Rating) with { PhaseShift = type.PhaseShift };
    }

    private Line Passive(Branch branch, double reactance, double rating)
    {
        if (!double.IsFinite(reactance))
        {
            throw branch.Row.Error(
                "its reactance per unit is not finite. Check that num_parallel, s_nom and the v_nom of its bus are above 0.");
        }

        if (reactance == 0)
            branch.Row.Warn("Branches with zero reactance tie their two buses to the same angle");
        if (rating == 0)
            branch.Row.Warn("Branches with an s_nom of 0 can carry nothing, as in PyPSA");
        double limit =
            variations.Keep(SeriesField.Limit, branch.Id, TimeVaryingAttributes.Megawatts(rating, branch.Row.Hourly("s_max_pu", 1)));
        return new Line(branch.Id, branch.From, branch.To, reactance) { Limit = limit < StudyValidator.UnlimitedMw ? limit : null };
    }

    private Link ReadLink(Branch branch)
    {
        var (row, id, from, to) = branch;
        if (row.Cells.FirstOrDefault(cell => cell is { IsEmpty: false, Name: ['b', 'u', 's', >= '2' and <= '9'] }) is { } port)
        {
            throw row.Error(
                $"it has a third port ({port.Name}), and only links between two buses are modelled. Export the power sector alone.");
        }

        if (row.Constant("marginal_cost_quadratic", 0) != 0)
            throw row.Error("a link can have only a linear cost. Remove marginal_cost_quadratic.");
        PypsaReader.WarnOfOperation(row);
        double size = row.Size("p_nom");
        double least = variations.Keep(SeriesField.LinkMinMw, id, TimeVaryingAttributes.Megawatts(size, PypsaReader.MinimumShare(row)));
        double most = variations.Keep(SeriesField.LinkMaxMw, id, TimeVaryingAttributes.Megawatts(size, row.Hourly("p_max_pu", 1)));
        return new Link(id, from, to, least, most)
        {
            Efficiency = variations.Keep(SeriesField.LinkEfficiency, id, row.Hourly("efficiency", 1)),
            Cost = variations.Keep(SeriesField.LinkCost, id, row.Hourly("marginal_cost", 0)),
        };
    }

    private sealed record Branch(Component Row, string Id, string From, string To);
}
