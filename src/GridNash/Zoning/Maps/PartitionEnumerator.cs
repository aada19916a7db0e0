namespace GridNash.Zoning.Maps;

/// <summary>Lists every allowed map, each once. A zone grows from the first free cell, taking or barring one neighbour at a time.</summary>
internal sealed class PartitionEnumerator(ZoneGraph graph, int count)
{
    private const int Free = -1, Barred = -2;

    /// <summary>Whether the last call listed them all.</summary>
    public bool Finished { get; private set; }

    /// <summary>Stops past <paramref name="most"/> maps, after that many visits to cells and edges, or when the time is up.</summary>
    public List<Partition> List(int most, double visits, WorkBudget budget)
    {
        List<Partition> maps = [];
        Stack<(int[] Labels, int Zone)> open = new([([0, .. Enumerable.Repeat(Free, graph.Count - 1)], 0)]);
        while (maps.Count <= most && visits > 0 && !budget.IsSpent && open.TryPop(out var state))
        {
            visits -= graph.Count + graph.Edges.Length;
            var (labels, zone) = state;
            if (zone == count - 1)
            {
                if (Partition.Of(Array.ConvertAll(labels, label => label < 0 ? zone : label)) is var map && graph.Allows(map, count))
                    maps.Add(map);
            }
            else if (CanFinish(labels, zone))
            {
                Branch(labels, zone, open);
            }
        }

        budget.Cancellation.ThrowIfCancellationRequested();
        Finished = open.Count == 0 && maps.Count <= most;
        return maps;
    }

    private void Branch(int[] labels, int zone, Stack<(int[] Labels, int Zone)> open)
    {
        int next = graph.Cells.FirstOrDefault(cell =>
            labels[cell] == Free && Array.Exists(graph.Around[cell], edge => labels[edge.To] == zone), -1);
        if (next >= 0)
        {
            open.Push((With(labels, next, zone), zone));
            open.Push((With(labels, next, Barred), zone));
        }
        else if (graph.Cells.Sum(cell => labels[cell] == zone ? graph.Sizes[cell] : 0) >= graph.LeastNodes)
        {
            var rest = Array.ConvertAll(labels, label => Math.Max(label, Free));
            open.Push((With(rest, Array.IndexOf(rest, Free), zone + 1), zone + 1));
        }
    }

    // A piece of the rest that the growing zone cannot swallow needs a later zone, and such pieces only grow more and smaller.
    private bool CanFinish(int[] labels, int zone)
    {
        var pieceOf = graph.Pieces(Array.ConvertAll(labels, label => Math.Max(label, Free)));
        var sizes = graph.SizesOf(pieceOf);
        HashSet<int> kept = [.. graph.Cells.Where(cell => labels[cell] == Barred).Select(cell => pieceOf[cell])];
        int later = count - 1 - zone;
        return kept.Count <= later && kept.All(piece => sizes[piece] >= graph.LeastNodes)
            && labels.Count(label => label < 0) >= later
            && graph.Cells.Sum(cell => labels[cell] < 0 ? graph.Sizes[cell] : 0) >= (long)later * graph.LeastNodes
            && !graph.Mates.Any(mates =>
                mates.Any(cell => labels[cell] == zone) && mates.Any(cell => labels[cell] != zone && labels[cell] != Free));
    }

    private static int[] With(int[] labels, int cell, int label)
    {
        int[] copy = [.. labels];
        copy[cell] = label;
        return copy;
    }
}
