namespace GridNash.Grids;

/// <summary>A limit on the zones' net positions.</summary>
internal sealed record ZonalLimit(string Name, double[] PerZone, double Lower, double Upper, int Line);

/// <summary>A flow-based domain: zones that share an island balance together, within limits on their net positions.</summary>
internal sealed class ZonalLimits(
    DcGrid grid, ZoneMap zones, List<ZonalLimit> limits) : NetworkLimits(InjectionLimit.Balances(Couplings(grid, zones)))
{
    public override IEnumerable<int> All => Enumerable.Range(0, limits.Count);

    public override InjectionLimit this[int number]
    {
        get
        {
            var (name, perZone, lower, upper, line) = limits[number];
            var perNode = new double[grid.NodeCount];
            for (int n = 0; n < perNode.Length; n++)
                perNode[n] = perZone[zones.ZoneOf[n]];
            return new InjectionLimit(name, perNode, lower, upper, line);
        }
    }

    public override List<ReachedLimit> Reached(double[] injections)
    {
        var positions = zones.Sum(injections);
        List<ReachedLimit> reached = [];
        for (int number = 0; number < limits.Count; number++)
        {
            var limit = limits[number];
            double flow = 0;
            for (int z = 0; z < positions.Length; z++)
                flow += limit.PerZone[z] * positions[z];
            double excess = Math.Max(flow - limit.Upper, limit.Lower - flow);
            if (excess > -Tolerances.AtBoundMw)
                reached.Add(new ReachedLimit(number, excess));
        }

        return reached;
    }

    private static int[] Couplings(DcGrid grid, ZoneMap zones)
    {
        var groups = ConnectedComponents.Of(zones.Count, grid.From.Zip(grid.To, (from, to) => (zones.ZoneOf[from], zones.ZoneOf[to])));
        return Array.ConvertAll(zones.ZoneOf, zone => groups[zone]);
    }
}
