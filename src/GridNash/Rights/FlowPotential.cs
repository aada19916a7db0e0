namespace GridNash.Rights;

/// <summary>How far changes of load are expected to move a flow, or a share of one, up and down.</summary>
internal readonly record struct FlowPotential(double Forward, double Reverse)
{
    /// <summary>Fewer MW than this are rounding error.</summary>
    public const double Negligible = 1e-9;

    /// <summary>Takes a quantity's value in the base case, then for each load after its rise and after its fall.</summary>
    public static FlowPotential Of(ReadOnlySpan<double> values, double riseProbability)
    {
        double sign = values[0] > -Negligible ? 1 : -1, allAdverse = 0;
        FlowPotential weighted = default, even = default;
        for (int i = 1; i < values.Length; i += 2)
        {
            double up = riseProbability * Change(values[0], values[i]), down = (1 - riseProbability) * Change(values[0], values[i + 1]);

            // A load weighs as much as it pushes the quantity towards zero.
            double adverse = Math.Max(0, -sign * up) + Math.Max(0, -sign * down), expected = Change(-up, down);
            (weighted, even, allAdverse) = (weighted.Plus(adverse * expected), even.Plus(expected), allAdverse + adverse);
        }

        return allAdverse > 0 ? weighted.Over(allAdverse) : even.Over(Math.Max(1, values.Length / 2));
    }

    private static double Change(double from, double to) => Math.Abs(to - from) < Negligible ? 0 : to - from;

    private FlowPotential Plus(double mw) => new(Forward + Math.Max(0, mw), Reverse + Math.Min(0, mw));

    private FlowPotential Over(double weight) => new(Forward / weight, Reverse / weight);
}
