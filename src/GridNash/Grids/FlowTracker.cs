using GridNash.Optimisation;

namespace GridNash.Grids;

/// <summary>
/// The line flows of one set of injections after another. Where few injections have changed, it adds their effects to the last flows.
/// For one thread.
/// </summary>
internal sealed class FlowTracker(DcGrid grid)
{
    // Beyond this many nodes × lines, the factors no longer fit in the processor's cache, and the sparse solve is as quick.
    private const long MostFactors = 250_000;

    // A fresh solve now and then keeps rounding from adding up.
    private const int MostUpdates = 64;

    private double[] injected = [], flows = [];
    private int updates;

    /// <summary>As <see cref="DcGrid.Flows"/>, up to rounding. The array holds until the next call.</summary>
    public double[] Flows(double[] injections)
    {
        if ((long)grid.NodeCount * grid.LineCount > MostFactors)
            return grid.Flows(injections);
        if (updates++ % MostUpdates == 0)
            (injected, flows) = ([.. injections], grid.Flows(injections));
        for (int n = 0; n < injected.Length; n++)
        {
            if (injections[n] != injected[n])
                DenseVector.AddScaled(flows, injections[n] - injected[n], grid.NodeFactors(n));
        }

        injections.CopyTo(injected, 0);
        return flows;
    }
}
