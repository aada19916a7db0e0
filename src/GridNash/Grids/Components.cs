namespace GridNash.Grids;

/// <summary>Connected components of a graph.</summary>
internal static class Components
{
    /// <summary>Each vertex's component, numbered from 0 in order of first appearance.</summary>
    public static int[] Of(int vertices, IEnumerable<(int From, int To)> edges)
    {
        var parent = new int[vertices];
        for (int v = 0; v < vertices; v++)
            parent[v] = v;
        foreach (var (from, to) in edges)
        {
            int a = Root(from), b = Root(to);
            parent[Math.Max(a, b)] = Math.Min(a, b);
        }

        var component = new int[vertices];
        for (int v = 0, count = 0; v < vertices; v++)
            component[v] = Root(v) == v ? count++ : component[Root(v)];
        return component;

        int Root(int v)
        {
            while (parent[v] != v)
                v = parent[v] = parent[parent[v]];
            return v;
        }
    }
}
