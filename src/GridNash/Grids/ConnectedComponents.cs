namespace GridNash.Grids;

/// <summary>Connected components of a graph.</summary>
internal static class ConnectedComponents
{
    /// <summary>Each vertex's component, numbered from 0 in order of first appearance.</summary>
    public static int[] Of(int vertices, IEnumerable<(int From, int To)> edges)
    {
        var (parent, _) = Join(vertices, edges);
        var component = new int[vertices];
        for (int v = 0, count = 0; v < vertices; v++)
            component[v] = Root(parent, v) == v ? count++ : component[Root(parent, v)];
        return component;
    }

    /// <summary>The edges that each join what the earlier ones have not.</summary>
    public static List<(int From, int To)> Forest(int vertices, IEnumerable<(int From, int To)> edges) => Join(vertices, edges).Forest;

    private static (int[] Parent, List<(int From, int To)> Forest) Join(int vertices, IEnumerable<(int From, int To)> edges)
    {
        int[] parent = [.. Enumerable.Range(0, vertices)];
        List<(int From, int To)> forest = [];
        foreach (var edge in edges)
        {
            int a = Root(parent, edge.From), b = Root(parent, edge.To);
            parent[Math.Max(a, b)] = Math.Min(a, b);
            if (a != b)
                forest.Add(edge);
        }

        return (parent, forest);
    }

    private static int Root(int[] parent, int v)
    {
        while (parent[v] != v)
            v = parent[v] = parent[parent[v]];
        return v;
    }
}
