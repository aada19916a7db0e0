using GridNash.Formats.Read.Input;
using GridNash.Markets;

namespace GridNash.Formats.Read.Pandapower;

/// <summary>The costs of active power, by element.</summary>
internal sealed class NetCosts
{
    private readonly Dictionary<string, (NetRow Row, Func<Unit, bool, Unit> Apply)> costs = [];
    private readonly NetFile net;
    private readonly Warnings warnings;

    public NetCosts(NetFile net, Warnings warnings)
    {
        (this.net, this.warnings) = (net, warnings);
        foreach (var row in net["poly_cost"])
        {
            Add(ElementOf(row, "et"), row, (unit, draws) =>
                Polynomial(unit, draws, row, row.Number("cp0_eur", 0), row.Number("cp1_eur_per_mw", 0), row.Number("cp2_eur_per_mw2", 0)));
        }

        foreach (var row in net["pwl_cost"].Where(row => row.Text("power_type") != "q"))
            Add(ElementOf(row, "et"), row, (unit, draws) => Piecewise(unit, draws, row));
        foreach (var row in net["polynomial_cost"].Where(row => row.Text("type") != "q"))
            Add(ElementOf(row, "element_type"), row, (unit, draws) => PerKilowatt(unit, draws, row));
        foreach (var row in net["ext_grid"].Concat(net["gen"]).Concat(net["sgen"]).Where(row => row.Optional("cost_per_kw") is not null))
            Add(row.Id, row, (unit, _) => unit with { Cost = 1000 * row.Number("cost_per_kw") });
        foreach (var row in net["piecewise_linear_cost"].Where(row => row.Text("type") != "q"))
        {
            Add(ElementOf(row, "element_type"), row, (_, _) => throw row.Error(
                "piecewise-linear costs of version 1 are not read, nor does pandapower convert them. State them with create_pwl_cost."));
        }
    }

    public bool IsEmpty => costs.Count == 0;

    public bool Has(string id) => costs.ContainsKey(id);

    /// <summary>The unit with the cost of the element of its id, or null if that has none.</summary>
    /// <param name="unit">The unit.</param>
    /// <param name="draws">Whether the element counts power drawn as positive, so that the unit's output is its negative.</param>
    public Unit? Apply(Unit unit, bool draws) => costs.TryGetValue(unit.Id, out var cost) ? cost.Apply(unit, draws) : null;

    /// <summary>The cost of a DC line for each MWh that it draws.</summary>
    public double OfLink(string id) => Apply(new Unit(id, "", 0), draws: true) switch
    {
        null => 0,
        { CostSlope: 0, CostSteps: [], FixedCost: 0 } linear => 0 - linear.Cost,
        _ => throw costs[id].Row.Error($"the cost of {id} is not one price per MWh, which is all that a link can have. Simplify it."),
    };

    private static string ElementOf(NetRow row, string tableColumn) => $"{row.Text(tableColumn)}_{row.Reference("element")}";

    private void Add(string id, NetRow row, Func<Unit, bool, Unit> apply)
    {
        if (!costs.TryAdd(id, (row, apply)))
            throw row.Error($"{Location.Quote(id)} already has a cost of active power. Keep one.");
    }

    // For an element that draws, pandapower negates every term and the power, so only the linear term keeps its meaning.
    private Unit Polynomial(Unit unit, bool draws, NetRow row, double constant, double linear, double square)
    {
        double Signed(double term) => draws ? 0 - term : term;
        if (Signed(square) < 0)
            throw row.Error(
                $"the quadratic term of {unit.Id} makes its cost concave in pandapower's OPF. Make it 0 or {(draws ? "less" : "more")}.");
        if (draws && (constant != 0 || square != 0))
            warnings.Add(net.Where, "The constant and quadratic cost terms of loads and storage change sign, as in pandapower", unit.Id);
        return unit with { Cost = Signed(linear), CostSlope = 2 * Signed(square), FixedCost = Signed(constant) };
    }

    // The highest power comes first.
    private Unit PerKilowatt(Unit unit, bool draws, NetRow row)
    {
        if (row.Matrix("c") is not [[_, ..] terms] || terms.SkipLast(3).Any(term => term != 0))
            throw row.Error("c must be one row of terms, up to the square. Correct it.");
        double Term(int power) => power < terms.Length ? terms[^(power + 1)] * Math.Pow(1000, power) : 0;
        if (!draws && Term(1) < 0)
            warnings.Add(net.Where, "Negative costs were kept, as pandapower converts them; change their sign if they were meant per kW "
                + "of negative power", unit.Id);
        return Polynomial(unit, draws, row, Term(0), Term(1), Term(2));
    }

    // Each point is [from MW, to MW, price]. The line of the first passes through zero.
    private Unit Piecewise(Unit unit, bool draws, NetRow row)
    {
        double[][] points = row.Matrix("points");
        if (points.Length == 0 || points.Any(point => point is not [var from, var to, _] || to < from))
            throw row.Error("points must be a list of [from MW, to MW, price]. Correct it.");
        List<CostStep> steps = [new(double.NegativeInfinity, points[0][2])];
        double atZero = 0;
        foreach (var (before, point) in points.Zip(points.Skip(1)))
        {
            if (point[0] != before[1])
                throw row.Error($"one range of points ends at {before[1]} MW and the next starts at {point[0]}. Make them meet.");
            if (point[2] < before[2])
                throw row.Error(
                    $"the marginal cost of {unit.Id} falls at {point[0]} MW. Only convex costs can be cleared; reorder the prices.");
            atZero += (point[2] - before[2]) * Math.Max(0, -point[0]);
            if (point[1] > point[0] && point[2] > steps[^1].Cost)
                steps.Add(new CostStep(point[0], point[2]));
        }

        if (!draws)
            return unit with { Cost = steps[0].Cost, CostSteps = steps[1..], FixedCost = atZero };
        if (steps.Count > 1)
            warnings.Add(net.Where, "Unlike in pandapower's OPF, the cost ranges of loads and storage were read as MW drawn", unit.Id);
        return unit with
        {
            Cost = 0 - steps[^1].Cost,
            CostSteps = [.. steps.Zip(steps.Skip(1), (below, above) => new CostStep(0 - above.FromMw, 0 - below.Cost)).Reverse()],
            FixedCost = atZero,
        };
    }
}
