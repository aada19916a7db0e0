using GridNash.Formats.Read.Input;

namespace GridNash.Formats.Read.Pypsa;

/// <summary>
/// Reads the <c>p_set</c> of generators and links. From PyPSA 1 on it fixes the dispatch; before, 0 meant that it is not set.
/// </summary>
/// <param name="majorVersion">That of the PyPSA that wrote the folder. One that does not say is taken as new.</param>
internal sealed class SetPoints(int? majorVersion)
{
    /// <summary>The same, but for an old folder if it has no version and would hold every generator at 0.</summary>
    public SetPoints For(List<Component> generators, Warnings warnings)
    {
        if (majorVersion is not null || generators.Count == 0 || !generators.TrueForAll(row => row.Number("p_set") == 0))
            return this;
        warnings.Add(generators[0].Where, "Every generator has a p_set of 0, which was read as not set, as before PyPSA 1.");
        return new SetPoints(0);
    }

    /// <summary>Narrows a range to the component's set points, times its sign.</summary>
    public OperatingRange Hold(Component row, OperatingRange range, double sign = 1)
    {
        double[] points = row.Stated("p_set");
        if (majorVersion == 0 && (points.Any(mw => Math.Abs(mw) > 0) || row.HasSeries("p_set")))
            row.Warn("Set points (p_set) of a PyPSA before version 1 are left out, since the market decides the dispatch");
        if (majorVersion == 0 || points.All(double.IsNaN))
            return range;
        var held = range.HeldAt(Array.ConvertAll(points, mw => mw == 0 ? 0 : RoundingNoise.AtLeast(sign * mw, 0, RoundingNoise.Mw)));
        if ((range with { Least = held.Least }).IsEmpty || (range with { Most = held.Most }).IsEmpty)
            row.Warn("Set points (p_set) outside the range of p_nom, p_min_pu and p_max_pu, which PyPSA cannot solve, were kept");
        row.Warn("These are held at their set point (p_set), as in PyPSA 1, so no market can move them");
        return held;
    }
}
