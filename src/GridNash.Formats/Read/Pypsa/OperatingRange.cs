using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>The least and the most MW of a generator or a link, by snapshot or as one value each.</summary>
internal sealed record OperatingRange(double[] Least, double[] Most)
{
    /// <summary>From <c>p_min_pu</c> and <c>p_max_pu</c>, which swap their parts under a negative sign.</summary>
    public static OperatingRange Of(Component row, double size, double sign = 1)
    {
        bool committable = row.Flag("committable");
        double[] least = Array.ConvertAll(row.Hourly("p_min_pu", 0), share => committable ? Math.Min(share, 0) : share);
        double[] most = Array.ConvertAll(row.Hourly("p_max_pu", 1), share => RoundingNoise.AtLeast(share, 0, RoundingNoise.Share));
        if (sign < 0)
            (least, most) = (most, least);
        return new(TimeVaryingAttributes.Megawatts(size, least), TimeVaryingAttributes.Megawatts(size, most));
    }

    /// <summary>Whether the least is really above the most in some snapshot.</summary>
    public bool IsEmpty => TimeVaryingAttributes.Zip(Least, Most, (least, most) => least - most).Max() > RoundingNoise.Mw;

    /// <summary>The range with both ends at the set point, wherever that is not NaN.</summary>
    public OperatingRange HeldAt(double[] points)
    {
        static double Held(double bound, double point) => double.IsNaN(point) ? bound : point;
        return new(TimeVaryingAttributes.Zip(Least, points, Held), TimeVaryingAttributes.Zip(Most, points, Held));
    }
}
