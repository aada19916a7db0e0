using GridNash.Grids;

namespace GridNash.Zoning.Maps;

/// <summary>Draws allowed maps with a given number of zones: afresh, or by changing one. A draw that fails gives null.</summary>
/// <param name="graph">What is divided.</param>
/// <param name="count">The number of zones.</param>
/// <param name="groups">Lists of connected groups of cells that may make a good zone.</param>
/// <param name="random">For one thread.</param>
internal sealed class MapMoves(ZoneGraph graph, int count, IReadOnlyList<List<int[]>> groups, Random random)
{
    private readonly Tie[] bothWays = [.. graph.Around.SelectMany(edges => edges)];

    /// <summary>Splits zones off a map with fewer, or off the undivided area.</summary>
    public Partition? Fresh(Partition? coarser = null) => Allowed(Filled(coarser?.Labels() ?? graph.Pieces(new int[graph.Count])));

    public Partition? Near(Partition map)
    {
        var labels = map.Labels();
        var border = Array.FindAll(bothWays, edge => labels[edge.From] != labels[edge.To]);
        if (border.Length == 0)
            return null;
        var (cell, beyond, _) = Any(border);
        return Allowed(random.NextDouble() switch
        {
            < 0.25 => Moved(labels, [cell], labels[beyond]),
            < 0.45 => Enumerable.Range(0, 4).Select(_ => Any(border)).Select(edge => Ball(labels, edge.From, edge.To)).MinBy(BorderMw),
            < 0.6 => Ball(labels, cell, beyond),
            < 0.75 => AnyGroup(group => group.Contains(cell)) is { } group ? Moved(labels, group, labels[beyond]) : null,
            _ => Filled(Array.ConvertAll(labels, label => label == labels[cell] ? labels[beyond] : label)),
        });
    }

    private T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private int[]? AnyGroup(Predicate<int[]> fits) => Any(groups).FindAll(fits) is [_, ..] fitting ? Any(fitting) : null;

    private Partition? Allowed(int[]? labels) =>
        labels is not null && Partition.Of(labels) is var map && graph.Allows(map, count) ? map : null;

    private double BorderMw(int[] labels) => graph.Edges.Sum(edge => labels[edge.From] == labels[edge.To] ? 0 : edge.Mw);

    // The cells nearest to a border cell cross over. Small balls are the likeliest.
    private int[] Ball(int[] labels, int cell, int beyond)
    {
        int size = (int)Math.Pow(1 + labels.Count(label => label == labels[cell]) / 2.0, random.NextDouble());
        return Moved(
            labels, graph.Outwards(cell, next => labels[next] == labels[cell]).Take(size).Select(step => step.Cell), labels[beyond]);
    }

    // Mates come along, and so does whatever the move cuts off from the largest piece of its zone.
    private int[] Moved(int[] labels, IEnumerable<int> cells, int zone)
    {
        HashSet<int> moving = [.. cells];
        foreach (var (mates, hull) in graph.Mates.Zip(graph.Hulls).Where(group => moving.Overlaps(group.First)))
            moving.UnionWith(mates.All(moving.Contains) ? mates : hull);
        int[] moved = [.. labels];
        foreach (int cell in moving)
            moved[cell] = zone;
        int[] pieceOf = graph.Pieces(moved), sizes = graph.SizesOf(pieceOf), largest = [.. Enumerable.Repeat(-1, moved.Max() + 1)];
        for (int cell = 0; cell < moved.Length; cell++)
        {
            if (largest[moved[cell]] < 0 || sizes[pieceOf[cell]] > sizes[largest[moved[cell]]])
                largest[moved[cell]] = pieceOf[cell];
        }

        for (int cell = 0; cell < moved.Length; cell++)
            moved[cell] = pieceOf[cell] == largest[moved[cell]] ? moved[cell] : zone;
        return moved;
    }

    private int[] Filled(int[] labels)
    {
        for (int tries = 0; tries < 2 * count && labels.Distinct().Count() < count; tries++)
        {
            labels = random.NextDouble() < 0.75 && AnyGroup(_ => true) is { } group
                ? Moved(labels, Grown(group), labels.Max() + 1)
                : SplitAlongTree(labels);
        }

        return labels;
    }

    // A group that is too small for a zone takes in the neighbours that add least to its border.
    private HashSet<int> Grown(int[] group)
    {
        HashSet<int> cells = [.. group];
        while (cells.Sum(cell => graph.Sizes[cell]) < graph.LeastNodes
            && cells.SelectMany(cell => graph.Around[cell]).Select(edge => edge.To).Where(next => !cells.Contains(next))
                .ToList() is [_, ..] around)
        {
            cells.Add(around.MinBy(next => graph.Around[next].Sum(edge => cells.Contains(edge.To) ? -edge.Mw : edge.Mw)));
        }

        return cells;
    }

    // Cuts one edge of a random spanning tree of some zone. Every split into two connected parts can come of this.
    private int[] SplitAlongTree(int[] labels)
    {
        int root = random.Next(graph.Count);
        var inner = Array.FindAll(graph.Edges, edge => labels[edge.From] == labels[root] && labels[edge.To] == labels[root]);
        random.Shuffle(inner);
        var tree = ConnectedComponents.Forest(graph.Count, inner.OrderBy(edge =>
            !graph.Hulls.Any(hull => hull.Contains(edge.From) && hull.Contains(edge.To))).Select(edge => (edge.From, edge.To)));
        var around = tree.Concat(tree.Select(edge => (From: edge.To, To: edge.From))).ToLookup(edge => edge.From, edge => edge.To);
        List<(int Cell, int Parent)> order = [(root, -1)];
        for (int i = 0; i < order.Count; i++)
            order.AddRange([.. around[order[i].Cell].Where(next => next != order[i].Parent).Select(next => (next, order[i].Cell))]);
        int[] below = [.. graph.Sizes];
        foreach (var (cell, parent) in order.Skip(1).Reverse())
            below[parent] += below[cell];
        var cuts = order.FindAll(step => Math.Min(below[step.Cell], below[root] - below[step.Cell]) >= graph.LeastNodes);
        if (cuts.Count == 0)
            return labels;
        HashSet<int> branch = [Any(cuts).Cell];
        foreach (var (cell, _) in order.Where(step => branch.Contains(step.Parent)))
            branch.Add(cell);
        int fresh = labels.Max() + 1;
        return [.. labels.Select((label, cell) => branch.Contains(cell) ? fresh : label)];
    }
}
