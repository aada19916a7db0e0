using GridNash.Formats.Read.Input;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>Reads the generators of a PyPSA folder.</summary>
internal sealed class PypsaGenerators(PypsaFolder folder, IdSet buses, TimeVaryingAttributes variations, ReadContext context)
{
    public ElementAttributes Columns { get; } = new();

    public List<Unit> Read(SetPoints setPoints)
    {
        var rows = folder.Components("generators");
        if (rows.Count == 0)
            return [];
        var curves = PiecewiseCost.Read(folder, rows[0].Table.Names);
        setPoints = setPoints.For(rows, folder.Warnings);
        return rows.ConvertAll(row => RoundingNoise.Remove(Read(row, setPoints, curves.GetValueOrDefault(row.Name))));
    }

    // The bus receives sign × p, so a sign other than 1 changes the unit of power or turns the generator into a buyer.
    private Unit Read(Component row, SetPoints setPoints, PiecewiseCost? curve)
    {
        string id = row.Name;
        context.Mark($"units/{id}", row.Where);
        foreach (var cell in row.Cells)
            Columns.Set(cell.Name, id, cell.Scalar);
        UnmodelledInput.CheckOperation(row);
        double sign = row.Number("sign") ?? 1, size = sign * row.Size("p_nom");
        if (sign == 0)
            throw row.Error("sign is 0. Use 1 for a generator.");
        if (row.Hourly("p_max_pu", 1).Max() > 1 + RoundingNoise.Share)
            row.Warn("Values of p_max_pu above 1 were kept, so these generators can exceed p_nom");
        var range = OperatingRange.Of(row, size, sign);
        range = setPoints.Hold(row, curve?.Bound(range, row, size) ?? range, sign);
        if (range.IsEmpty)
            row.Warn("Where p_min_pu is above p_max_pu, which PyPSA cannot solve, these generators run at their largest output");

        double[] costs = curve is null ? Array.ConvertAll(row.Hourly("marginal_cost", 0), price => price / sign) : [0];
        var unit = new Unit(id, buses.Resolve(row.Cell("bus")), variations.Keep(SeriesField.Cost, id, costs));
        unit = Sized(unit, row, size, range.Most) with
        {
            MinimumOutput = variations.Keep(SeriesField.MinimumOutput, id, range.Least),
            CostSlope = 2 * row.Constant("marginal_cost_quadratic", 0) / (sign * sign),
        };
        return curve?.Apply(unit, row, size, sign) ?? unit;
    }

    private Unit Sized(Unit unit, Component row, double size, double[] most)
    {
        if (most is [var only] && only is < 0 or >= StudyValidator.UnlimitedMw)
            return unit with { Capacity = only < 0 ? only : null };
        if (most.Min() < 0)
            throw row.Error("its largest output changes by the hour and is sometimes below 0, which is not modelled. Make it a load.");
        double capacity = Math.Min(Math.Max(size, most.Max()), StudyValidator.UnlimitedMw);
        double[] shares = capacity == 0 ? [1] : Array.ConvertAll(most, mw => mw / capacity);
        return unit with { Capacity = capacity, Availability = variations.Keep(SeriesField.Availability, unit.Id, shares) };
    }
}
