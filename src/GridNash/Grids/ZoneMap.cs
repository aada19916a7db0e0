namespace GridNash.Grids;

/// <summary>The bidding zones by index, in the order in which the nodes name them.</summary>
internal sealed class ZoneMap
{
    private readonly Dictionary<string, int> index = [];

    /// <summary>Takes each node's zone.</summary>
    public ZoneMap(IReadOnlyList<string> zoneByNode)
    {
        ZoneOf = new int[zoneByNode.Count];
        for (int n = 0; n < ZoneOf.Length; n++)
        {
            index.TryAdd(zoneByNode[n], index.Count);
            ZoneOf[n] = index[zoneByNode[n]];
        }

        Names = [.. index.Keys];
    }

    public string[] Names { get; }

    /// <summary>By node.</summary>
    public int[] ZoneOf { get; }

    public int Count => Names.Length;

    public static ZoneMap Of(Network network) => new([.. network.Nodes.Select(node => node.Zone)]);

    public int IndexOf(string zone) => index[zone];

    /// <summary>Sums a figure by node into one by zone.</summary>
    public double[] Sum(double[] byNode)
    {
        var sums = new double[Count];
        for (int n = 0; n < ZoneOf.Length; n++)
            sums[ZoneOf[n]] += byNode[n];
        return sums;
    }

    /// <summary>Whether both maps put the same nodes together.</summary>
    public bool SameBorders(ZoneMap other) => ZoneOf.AsSpan().SequenceEqual(other.ZoneOf);
}
