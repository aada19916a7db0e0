namespace GridNash.Grids;

/// <summary>A linear limit on net injections: lower ≤ Σ per node × injection ≤ upper, in MW. A balance has equal bounds.</summary>
/// <param name="Name">How messages call it.</param>
/// <param name="PerNode">By node.</param>
/// <param name="Lower">May be −∞.</param>
/// <param name="Upper">May be +∞.</param>
/// <param name="Line">The line that it protects, or −1 for a balance.</param>
internal sealed record InjectionLimit(string Name, double[] PerNode, double Lower, double Upper, int Line = -1)
{
    /// <summary>One balance for each group of nodes.</summary>
    public static InjectionLimit[] Balances(int[] groupOfNode)
    {
        var balances = new InjectionLimit[groupOfNode.Max() + 1];
        for (int group = 0; group < balances.Length; group++)
            balances[group] = new InjectionLimit($"balance {group + 1}", new double[groupOfNode.Length], 0, 0);
        for (int n = 0; n < groupOfNode.Length; n++)
            balances[groupOfNode[n]].PerNode[n] = 1;
        return balances;
    }

    /// <summary>Holds each zone's net position where these net injections put it.</summary>
    public static InjectionLimit[] FixedPositions(ZoneMap zones, double[] injections) =>
        [.. Balances(zones.ZoneOf).Zip(zones.Sum(injections), (balance, position) => balance with { Lower = position, Upper = position })];
}
