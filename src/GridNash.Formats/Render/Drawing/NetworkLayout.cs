using GridNash.Grids;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Layout.MDS;
using Graph = Microsoft.Msagl.Core.Layout;

namespace GridNash.Formats.Render.Drawing;

/// <summary>Where each node stands on a map: at its coordinates if all have some, else by multidimensional scaling of the graph.</summary>
internal sealed record NetworkLayout(IReadOnlyDictionary<string, (double X, double Y)> Places, bool Automatic)
{
    // Refining takes memory and time with the square of the nodes.
    private const int MostNodesRefined = 600;

    public static NetworkLayout Of(Network network) =>
        network.Nodes.All(node => node is { X: not null, Y: not null }) && network.Nodes.DistinctBy(node => (node.X, node.Y)).Skip(1).Any()
            ? new(Project(network.Nodes), Automatic: false)
            : new(Arrange(network), Automatic: true);

    private static Dictionary<string, (double X, double Y)> Project(IReadOnlyList<Node> nodes)
    {
        // What can be degrees is taken for them, and a degree of longitude shrinks away from the equator.
        bool degrees = nodes.All(node => Math.Abs(node.X ?? 0) <= 180 && Math.Abs(node.Y ?? 0) <= 80);
        double shrink = degrees ? Math.Cos(double.DegreesToRadians(nodes.Average(node => node.Y ?? 0))) : 1;
        return nodes.ToDictionary(node => node.Id, node => (shrink * node.X ?? 0, node.Y ?? 0));
    }

    private static Dictionary<string, (double X, double Y)> Arrange(Network network)
    {
        var graph = new Graph.GeometryGraph();
        var nodes = network.Nodes.ToDictionary(node => node.Id, _ => new Graph.Node(CurveFactory.CreateCircle(4, default)));
        foreach (var node in nodes.Values)
            graph.Nodes.Add(node);
        var ends = network.Lines.Select(line => (line.From, line.To)).Concat(network.Links.Select(link => (link.From, link.To)));
        foreach (var (from, to) in ends.Where(pair => pair.From != pair.To).Distinct())
            graph.Edges.Add(new Graph.Edge(nodes[from], nodes[to]));

        var settings = new MdsLayoutSettings
        {
            IterationsWithMajorization = nodes.Count <= MostNodesRefined ? 30 : 0,
            RemoveOverlaps = false,
            ScaleX = 40,
            ScaleY = 40,
        };
        new MdsGraphLayout(settings, graph).Run();

        // A page is wider than a map should be tall.
        bool tall = Span(node => node.Center.Y) > Span(node => node.Center.X);
        return nodes.ToDictionary(n => n.Key, n => tall ? (n.Value.Center.Y, n.Value.Center.X) : (n.Value.Center.X, n.Value.Center.Y));

        double Span(Func<Graph.Node, double> along) => nodes.Values.Max(along) - nodes.Values.Min(along);
    }
}
