namespace GridNash.Zoning.Maps;

/// <summary>
/// Regions whose surplus or deficit exceeds a share of the branches around them. Only a border that such a region has can bind, and a
/// map whose borders never bind changes nothing, so a search among those would have no slope to follow.
/// </summary>
internal static class Pockets
{
    /// <summary>
    /// The pieces on both sides of the cut with the most surplus less <paramref name="share"/> × capacity: a minimum cut.
    /// </summary>
    public static IEnumerable<int[]> Of(ZoneGraph graph, double[] surplus, double share)
    {
        double[] left = [.. surplus];
        Dictionary<(int, int),
            double> room = graph.Around.SelectMany(edges => edges).ToDictionary(edge => (edge.From, edge.To), edge => share * edge.Mw);
        int[] before = [];
        for (bool sent = true; sent;)
        {
            WorkBudget.CheckCurrent();
            (before, sent) = (Reach(graph, left, room), false);
            foreach (int cell in graph.Cells.Where(cell => before[cell] >= 0))
                sent |= Supply(cell);
        }

        var pieceOf = graph.Pieces(Array.ConvertAll(before, cell => cell >= 0 ? 1 : 0));
        return graph.Cells.GroupBy(cell => pieceOf[cell]).Select(piece => piece.ToArray()).Where(piece => piece.Length < graph.Count);

        // Sends a cell what it lacks, as far as the way back to a surplus allows.
        bool Supply(int sink)
        {
            double mw = -left[sink];
            int source = sink;
            for (; mw > Tolerances.ReportedMw && before[source] != source; source = before[source])
                mw = Math.Min(mw, room[(before[source], source)]);
            mw = Math.Min(mw, left[source]);
            if (mw <= Tolerances.ReportedMw)
                return false;
            for (int cell = sink; cell != source; cell = before[cell])
            {
                room[(before[cell], cell)] -= mw;
                room[(cell, before[cell])] += mw;
            }

            (left[source], left[sink]) = (left[source] - mw, left[sink] + mw);
            return true;
        }
    }

    // By cell: the one before it on a shortest open way from some surplus, or −1.
    private static int[] Reach(ZoneGraph graph, double[] left, Dictionary<(int, int), double> room)
    {
        int[] before = [.. graph.Cells.Select(cell => left[cell] > Tolerances.ReportedMw ? cell : -1)];
        for (Queue<int> queue = new(before.Where(cell => cell >= 0)); queue.TryDequeue(out int cell);)
        {
            foreach (var edge in graph.Around[cell].Where(edge => before[edge.To] < 0 && room[(cell, edge.To)] > Tolerances.ReportedMw))
            {
                before[edge.To] = cell;
                queue.Enqueue(edge.To);
            }
        }

        return before;
    }
}
