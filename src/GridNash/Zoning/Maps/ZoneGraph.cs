using GridNash.Grids;

namespace GridNash.Zoning.Maps;

/// <summary>
/// The area to divide, as cells and the branches between them. A cell is a node, or adjacent nodes that must stay together.
/// </summary>
internal sealed class ZoneGraph
{
    /// <summary>Takes the nodes of an area, the groups among them that must share a zone, and the fewest nodes in a zone.</summary>
    public ZoneGraph(ZoneArea area, IReadOnlyList<int[]> together, int leastNodes)
    {
        var groupOf = ConnectedComponents.Of(area.Nodes.Length, together.SelectMany(group => group.Select(node => (group[0], node))));
        CellOf = ConnectedComponents.Of(
            area.Nodes.Length, area.Branches.Where(tie => groupOf[tie.From] == groupOf[tie.To]).Select(tie => (tie.From, tie.To)));
        (LeastNodes, Sizes) = (leastNodes, new int[CellOf.Max() + 1]);
        Array.ForEach(CellOf, cell => Sizes[cell]++);
        Edges =
        [
            .. from tie in area.Branches
               let ends = (Math.Min(CellOf[tie.From], CellOf[tie.To]), Math.Max(CellOf[tie.From], CellOf[tie.To]))
               where ends.Item1 != ends.Item2
               group tie.Mw by ends into parallel
               select new Tie(parallel.Key.Item1, parallel.Key.Item2, parallel.Sum()),
        ];
        var leaving = Edges.Concat(Edges.Select(edge => new Tie(edge.To, edge.From, edge.Mw))).ToLookup(edge => edge.From);
        Around = [.. Cells.Select(cell => leaving[cell].ToArray())];
        Mates = [.. CellOf.Index().GroupBy(node => groupOf[node.Index], node => node.Item).Select(cells => cells.Distinct().ToArray())
            .Where(cells => cells.Length > 1)];
        Hulls = Array.ConvertAll(Mates, Hull);
    }

    /// <summary>By node of the area.</summary>
    public int[] CellOf { get; }

    /// <summary>By cell: its number of nodes.</summary>
    public int[] Sizes { get; }

    public int LeastNodes { get; }

    public Tie[] Edges { get; }

    /// <summary>By cell: the edges that leave it.</summary>
    public Tie[][] Around { get; }

    /// <summary>Cells that must share a zone, though they do not touch.</summary>
    public int[][] Mates { get; }

    /// <summary>Each group of mates, with the cells on the shortest ways between them.</summary>
    public int[][] Hulls { get; }

    public int Count => Sizes.Length;

    public IEnumerable<int> Cells => Enumerable.Range(0, Count);

    /// <summary>By cell: the connected piece of equally labelled cells that it lies in, numbered by first appearance.</summary>
    public int[] Pieces(int[] labels)
    {
        int[] pieceOf = new int[labels.Length], open = new int[labels.Length];
        Array.Fill(pieceOf, -1);
        for (int first = 0, piece = 0; first < labels.Length; first++)
        {
            if (pieceOf[first] >= 0)
                continue;
            (pieceOf[first], open[0]) = (piece++, first);
            for (int waiting = 1; waiting > 0;)
            {
                foreach (var (from, to, _) in Around[open[--waiting]])
                {
                    if (pieceOf[to] < 0 && labels[to] == labels[from])
                        (pieceOf[to], open[waiting++]) = (pieceOf[from], to);
                }
            }
        }

        return pieceOf;
    }

    /// <summary>By label, from 0: its number of nodes.</summary>
    public int[] SizesOf(int[] labels)
    {
        var sizes = new int[labels.Max() + 1];
        for (int cell = 0; cell < Count; cell++)
            sizes[labels[cell]] += Sizes[cell];
        return sizes;
    }

    /// <summary>Whether a map has this many zones, all connected and large enough, and parts no mates.</summary>
    public bool Allows(Partition map, int count)
    {
        var labels = map.Labels();
        return map.Count == count && SizesOf(labels).Min() >= LeastNodes
            && Mates.All(mates => mates.All(cell => labels[cell] == labels[mates[0]])) && Pieces(labels).Max() == count - 1;
    }

    /// <summary>The cells that can be reached from one, nearest first, each with the cell that it was reached from.</summary>
    public IEnumerable<(int Cell, int Before)> Outwards(int start, Func<int, bool> passable)
    {
        HashSet<int> seen = [start];
        Queue<(int Cell, int Before)> queue = new([(start, start)]);
        while (queue.TryDequeue(out var step))
        {
            yield return step;
            foreach (var edge in Around[step.Cell].Where(edge => passable(edge.To) && seen.Add(edge.To)))
                queue.Enqueue((edge.To, step.Cell));
        }
    }

    private int[] Hull(int[] mates)
    {
        var before = Outwards(mates[0], _ => true).ToDictionary();
        List<int> hull = [mates[0]];
        foreach (int mate in mates.Where(before.ContainsKey))
        {
            for (int cell = mate; !hull.Contains(cell); cell = before[cell])
                hull.Add(cell);
        }

        return [.. hull];
    }
}

/// <summary>What joins two nodes or cells, with the mean of its limits in the two directions.</summary>
internal readonly record struct Tie(int From, int To, double Mw);
