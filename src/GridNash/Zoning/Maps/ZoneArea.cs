using GridNash.Grids;
using GridNash.Studies.Validation;

namespace GridNash.Zoning.Maps;

/// <summary>The nodes that are divided anew, and which of them count as adjacent.</summary>
internal sealed class ZoneArea
{
    /// <summary>Takes one of today's zones, or without one the whole grid.</summary>
    public ZoneArea(Network network, string? within)
    {
        var index = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        AllBranches =
        [
            .. network.Lines.Select(line => Joining(line.From, line.To, line.Range)),
            .. network.Links.Select(link => Joining(link.From, link.To, (link.MinMw, link.MaxMw))),
        ];
        Nodes = [.. Enumerable.Range(0, index.Count).Where(n => within is null || network.Nodes[n].Zone == within)];
        var place = Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        Branches =
        [
            .. AllBranches.Where(tie => place.ContainsKey(tie.From) && place.ContainsKey(tie.To))
                .Select(tie => tie with { From = place[tie.From], To = place[tie.To] }),
        ];
        AnchorIslands(network, place);

        Tie Joining(string from, string to, (double Lower, double Upper) range) =>
            new(index[from], index[to], Math.Min((range.Upper - range.Lower) / 2, StudyValidator.UnlimitedMw));
    }

    /// <summary>Their places in the network.</summary>
    public int[] Nodes { get; }

    /// <summary>The lines and links of the whole grid, by places in the network.</summary>
    public Tie[] AllBranches { get; }

    /// <summary>Those within the area, by places in <see cref="Nodes"/>, and a tie of 0 MW for each anchored island.</summary>
    public List<Tie> Branches { get; }

    /// <summary>
    /// For each island that shares a zone with a larger one today: a node of it, and the node that it counts as adjacent to.
    /// </summary>
    public List<(string Island, string Anchor)> Anchors { get; } = [];

    // Otherwise every stray node would have to be a zone of its own.
    private void AnchorIslands(Network network, Dictionary<int, int> place)
    {
        var islandOf = ConnectedComponents.Of(Nodes.Length, Branches.Select(tie => (tie.From, tie.To)));
        var around = AllBranches.SelectMany(tie => new[] { (tie.From, tie.To), (From: tie.To, To: tie.From) })
            .ToLookup(ends => ends.From, ends => ends.To);
        List<int> earlier = [];
        foreach (var island in Nodes.GroupBy(n => islandOf[place[n]]).OrderByDescending(island => island.Count()))
        {
            WorkBudget.CheckCurrent();
            HashSet<string> zones = [.. island.Select(n => network.Nodes[n].Zone)];
            HashSet<int> hosts = [.. earlier.Where(n => zones.Contains(network.Nodes[n].Zone))];
            earlier.AddRange(island);
            if (hosts.Count == 0)
                continue;
            int first = island.First(),
                anchor = ByBranches(island, hosts) ?? hosts.MinBy(host => Distance(network.Nodes[first], network.Nodes[host]));
            Branches.Add(new Tie(place[first], place[anchor], 0));
            Anchors.Add((network.Nodes[first].Id, network.Nodes[anchor].Id));
        }

        int? ByBranches(IEnumerable<int> island, HashSet<int> hosts)
        {
            HashSet<int> seen = [.. island];
            for (Queue<int> queue = new(island); queue.TryDequeue(out int node);)
            {
                if (hosts.Contains(node))
                    return node;
                foreach (int next in around[node].Where(seen.Add))
                    queue.Enqueue(next);
            }

            return null;
        }
    }

    private static double Distance(Node a, Node b) => (a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y) ?? double.MaxValue;
}
