using GridNash.Studies;
using GridNash.Studies.Validation;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>Collects the attributes that change by the hour. One that does not is an array of one value.</summary>
internal sealed class TimeVaryingAttributes
{
    public List<Series> Series { get; } = [];

    /// <summary>Keeps the values if they are a series, and returns that of the first hour.</summary>
    public double Keep(SeriesField field, string id, double[] values)
    {
        if (values.Length > 1)
            Series.Add(GridNash.Studies.Series.Of(field, id, values));
        return values[0];
    }

    /// <summary>Shares of a size, which may be infinite, in MW.</summary>
    public static double[] Megawatts(double size, double[] shares) =>
        Array.ConvertAll(
            shares, share =>
                share == 0 || size == 0 ? 0 : Math.Clamp(size * share, -StudyValidator.UnlimitedMw, StudyValidator.UnlimitedMw));

    public static double[] Zip(double[] left, double[] right, Func<double, double, double> combine) =>
    [
        .. Enumerable.Range(0, Math.Max(left.Length, right.Length))
            .Select(hour => combine(left[hour % left.Length], right[hour % right.Length])),
    ];
}
