using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Tables;
using GridNash.Markets;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>A generator's marginal cost by steps. Each breakpoint's cost holds from the breakpoint before it.</summary>
/// <param name="Breakpoints">Shares of <c>p_nom</c>, rising.</param>
/// <param name="Where">The file.</param>
internal sealed record PiecewiseCost((double Share, double Cost)[] Breakpoints, Location Where)
{
    /// <summary>
    /// Reads <c>generators-marginal_cost-pw.csv</c>, which has two columns for each generator and three rows of headings.
    /// </summary>
    public static Dictionary<string, PiecewiseCost> Read(PypsaFolder folder, IdSet names)
    {
        if (folder.OpenByComponent("generators-marginal_cost-pw", names) is not { } sheet)
            return [];
        var where = sheet.Where(sheet.Header);
        SheetRow[] rows = [.. sheet.Rows()];
        var columns = sheet.Header.Cells.Index().Skip(1).Where(column => column.Item.Length > 0)
            .GroupBy(column => names.Resolve(column.Item, where), column => column.Index);
        return columns.ToDictionary(own => own.Key, own =>
        {
            IEnumerable<double> Values(string attribute) =>
                own.Where(column => rows.FirstOrDefault()?.Cells.ElementAtOrDefault(column) == attribute).ToArray() is [var only]
                    ? rows.Skip(1).Select(row => Component.NumberIn(sheet.Cell(row, only, attribute)))
                    : throw where.Error(
                        $"{Location.Quote(own.Key)} needs one column {attribute}, named in the second row. Export it again.");

            // Curves shorter than the longest are padded with empty cells.
            var points = Values("p_pu").Zip(Values("marginal_cost"))
                .Where(point => !double.IsNaN(point.First) || !double.IsNaN(point.Second));
            return new PiecewiseCost([.. points.OrderBy(point => point.First).DistinctBy(point => point.First)], where);
        });
    }

    /// <summary>As in PyPSA, output stays between the first breakpoint and the last.</summary>
    public OperatingRange Bound(OperatingRange range, Component row, double size)
    {
        if (Breakpoints.Length < 2 || !double.IsFinite(Breakpoints.Sum(point => point.Share) + Breakpoints[1..].Sum(point => point.Cost)))
            throw Error(row, "needs two or more breakpoints, each with p_pu and marginal_cost. Complete it.");
        if (!double.IsFinite(size) || row.Number("sign") < 0)
            throw Error(row, "needs a finite p_nom and a sign above 0. Correct those, or give it one marginal_cost.");
        return new(
            Array.ConvertAll(range.Least, mw => Math.Max(mw, Breakpoints[0].Share * size)),
            Array.ConvertAll(range.Most, mw => Math.Min(mw, Breakpoints[^1].Share * size)));
    }

    /// <summary>Gives a unit this curve, whose total is 0 at the first breakpoint.</summary>
    public Unit Apply(Unit unit, Component row, double size, double sign)
    {
        CostStep[] steps = [.. Breakpoints.Zip(Breakpoints[1..], (from, to) => new CostStep(size * from.Share, to.Cost / sign))];
        if (steps.Zip(steps[1..]).FirstOrDefault(pair => pair.Second.Cost < pair.First.Cost) is (_, { } cheaper))
            throw Error(row, $"falls at {cheaper.FromMw} MW. Only costs that do not fall can be cleared; raise the later steps.");
        if (unit.CostSlope != 0)
            throw Error(row, "cannot be combined with marginal_cost_quadratic. Keep one.");
        double[] ends = [.. steps[1..].Select(step => step.FromMw), double.PositiveInfinity];
        double atZero = steps[0].FromMw > 0
            ? -steps[0].Cost * steps[0].FromMw
            : steps.Zip(ends, (step, end) => step.Cost * (Math.Min(end, 0) - Math.Min(step.FromMw, 0))).Sum();
        return unit with { Cost = steps[0].Cost, CostSteps = size > 0 ? steps[1..] : [], FixedCost = atZero };
    }

    private InputException Error(Component row, string fault) => Where.Error($"The cost curve of {Location.Quote(row.Name)} {fault}");
}
