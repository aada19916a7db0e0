using GridNash.Grids;

namespace GridNash.Zoning.Maps;

/// <summary>Ward's clustering of nodal prices, merging only neighbours. Clusters that are too small for a zone are merged first.</summary>
internal sealed class PriceClusters
{
    private readonly ZoneGraph graph;
    private readonly List<(int From, int To)> merges = [];

    /// <summary>Takes each cell's price in each of some hours.</summary>
    public PriceClusters(ZoneGraph graph, double[][] prices)
    {
        this.graph = graph;
        List<Cluster> clusters = [.. graph.Cells.Select(cell => new Cluster([cell], graph.Sizes[cell], prices[cell]))];
        int[] clusterOf = [.. graph.Cells];
        PriorityQueue<(int A, int B), (bool Large, double Spread, int Size, int A, int B)> pairs = new();
        foreach (var edge in graph.Edges)
            Offer(edge.From, edge.To);
        foreach (var (first, cell) in graph.Hulls.SelectMany(hull => hull.Select(cell => (hull[0], cell))))
        {
            if (clusterOf[first] != clusterOf[cell])
                Merge(clusterOf[first], clusterOf[cell]);
        }

        while (pairs.TryDequeue(out var pair, out _))
        {
            if (clusterOf[clusters[pair.A].Cells[0]] == pair.A && clusterOf[clusters[pair.B].Cells[0]] == pair.B)
                Merge(pair.A, pair.B);
        }

        Groups = [.. clusters.Where(cluster => cluster.Size >= graph.LeastNodes && cluster.Cells.Length < graph.Count)
            .Select(cluster => cluster.Cells)];

        void Offer(int a, int b)
        {
            var (one, other) = (clusters[a], clusters[b]);
            double spread = one.Mean.Zip(other.Mean, (x, y) => (x - y) * (x - y)).Sum() * one.Size * other.Size / (one.Size + other.Size);
            pairs.Enqueue((a, b), (Math.Min(one.Size, other.Size) >= graph.LeastNodes, Math.Round(spread, 9), one.Size + other.Size, a, b));
        }

        void Merge(int a, int b)
        {
            WorkBudget.CheckCurrent();
            var (one, other, merged) = (clusters[a], clusters[b], clusters.Count);
            int size = one.Size + other.Size;
            clusters.Add(
                new([.. one.Cells, .. other.Cells], size, [.. one.Mean.Zip(other.Mean, (x, y) => (one.Size * x + other.Size * y) / size)]));
            merges.Add((one.Cells[0], other.Cells[0]));
            Array.ForEach(clusters[merged].Cells, cell => clusterOf[cell] = merged);
            foreach (int next in clusters[merged].Cells.SelectMany(cell => graph.Around[cell]).Select(edge => clusterOf[edge.To])
                .Distinct())
            {
                if (next != merged)
                    Offer(merged, next);
            }
        }
    }

    /// <summary>The cells of every cluster that was formed on the way and could be a zone.</summary>
    public List<int[]> Groups { get; }

    /// <summary>The map with this many clusters. Null if it is not allowed.</summary>
    public Partition? Cut(int count) =>
        Partition.Of(ConnectedComponents.Of(graph.Count, merges.Take(graph.Count - count))) is var map && graph.Allows(map, count) ? map
            : null;

    private sealed record Cluster(int[] Cells, int Size, double[] Mean);
}
