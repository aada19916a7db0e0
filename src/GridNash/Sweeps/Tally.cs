using System.Globalization;
using System.Text.Json;

namespace GridNash.Sweeps;

/// <summary>
/// Figures by firm, plant, line or zone. One whose figures are all zero has no row, and a row ends at its last that is not.
/// </summary>
/// <typeparam name="TFigure">The columns. Sweep folders hold them by position.</typeparam>
internal sealed class Tally<TFigure>
    where TFigure : struct, Enum
{
    public static TFigure[] Columns { get; } = Enum.GetValues<TFigure>();

    public Dictionary<string, double[]> Rows { get; init; } = [];

    /// <summary>The figures that were not measured, if there are any.</summary>
    public TFigure[]? Unknown { get; set; }

    public double? this[string id, TFigure figure] => Unknown?.Contains(figure) == true ? null
        : Rows.GetValueOrDefault(id)?.ElementAtOrDefault(Array.IndexOf(Columns, figure)) ?? 0;

    /// <summary>Adds to one figure. Rounding error is left out, since it would give everyone a row.</summary>
    public void Add(string id, TFigure figure, double value)
    {
        int column = Array.IndexOf(Columns, figure);
        if (Math.Abs(value) > Tolerances.ReportedMw && Unknown?.Contains(figure) != true)
            Row(id, column + 1)[column] += value;
    }

    public void Add(Tally<TFigure> other, double hours)
    {
        Unknown ??= other.Unknown;
        foreach (var (id, values) in other.Rows)
        {
            double[] sums = Row(id, values.Length);
            for (int column = 0; column < values.Length; column++)
                sums[column] += hours * values[column];
        }
    }

    /// <summary>Cuts every figure to nine digits, which halves what a folder has to hold.</summary>
    public void Shorten()
    {
        foreach (double[] values in Rows.Values)
        {
            for (int column = 0; column < values.Length; column++)
                values[column] = double.Parse(values[column].ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        }
    }

    public IEnumerable<string> Ids() => Rows.Keys.Order(StringComparer.Ordinal);

    /// <summary>By id and by the figure's name in camel case, for programs to read.</summary>
    public Dictionary<string, Dictionary<string, double?>> Named() => Ids().ToDictionary(
        id => id, id => Columns.ToDictionary(figure => JsonNamingPolicy.CamelCase.ConvertName($"{figure}"), figure => this[id, figure]));

    private double[] Row(string id, int length)
    {
        double[] values = Rows.GetValueOrDefault(id) ?? [];
        if (values.Length < length)
            Array.Resize(ref values, length);
        return Rows[id] = values;
    }
}
