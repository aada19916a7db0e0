namespace GridNash.Grids;

/// <summary>A limit on the net positions of hubs.</summary>
internal sealed record ZonalLimit(string Name, double[] PerHub, double Lower, double Upper, int Line);

/// <summary>A flow-based domain: groups of hubs balance together, within limits on their net positions.</summary>
/// <param name="hubOf">By place of injection: its hub, which is a zone or the end of a link.</param>
/// <param name="groupOf">By hub: the balance that it belongs to.</param>
/// <param name="limits">The critical branches.</param>
internal sealed class ZonalLimits(int[] hubOf, int[] groupOf, List<ZonalLimit> limits)
    : NetworkLimits(InjectionLimit.Balances(Array.ConvertAll(hubOf, hub => groupOf[hub])))
{
    public override IEnumerable<int> All => Enumerable.Range(0, limits.Count);

    public override InjectionLimit this[int number]
    {
        get
        {
            var (name, perHub, lower, upper, line) = limits[number];
            return new InjectionLimit(name, Array.ConvertAll(hubOf, hub => perHub[hub]), lower, upper, line);
        }
    }

    public override List<ReachedLimit> Reached(double[] injections)
    {
        var positions = new double[groupOf.Length];
        for (int n = 0; n < hubOf.Length; n++)
            positions[hubOf[n]] += injections[n];
        List<ReachedLimit> reached = [];
        for (int number = 0; number < limits.Count; number++)
        {
            var limit = limits[number];
            double flow = 0;
            for (int hub = 0; hub < positions.Length; hub++)
                flow += limit.PerHub[hub] * positions[hub];
            double excess = Math.Max(flow - limit.Upper, limit.Lower - flow);
            if (excess > -Tolerances.AtBoundMw)
                reached.Add(new ReachedLimit(number, excess));
        }

        return reached;
    }
}
