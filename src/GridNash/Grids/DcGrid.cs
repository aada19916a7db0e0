using System.Collections.Concurrent;
using GridNash.Optimisation;

namespace GridNash.Grids;

/// <summary>
/// A network's power-flow factors, by index. They depend on its nodes, reactances and phase shifts alone, so hours, designs and zone maps
/// can share them. Any imbalance is taken out evenly at all nodes of its island, so that nothing depends on a reference node.
/// Safe to share between threads.
/// </summary>
internal sealed class DcGrid
{
    private readonly Dictionary<string, int> nodeIndex = [], lineIndex = [];
    private readonly ConcurrentDictionary<int, double[]> ptdfRows = new();
    private readonly ConcurrentDictionary<int, double[]?> outageFactors = new();
    private readonly double[]?[] nodeFactors;
    private readonly Network network;
    private readonly int[] islandSize;

    // Zero-reactance ties merge nodes into buses. Lines carry flow between buses; ties spread what is left within a bus.
    private readonly Laplacian buses, ties;
    private readonly double[] susceptance;
    private readonly bool hasTies;

    public DcGrid(Network network)
    {
        (this.network, nodeFactors, LineCount) = (network, new double[]?[network.Nodes.Count], network.Lines.Count);
        for (int n = 0; n < NodeCount; n++)
            nodeIndex[network.Nodes[n].Id] = n;
        (From, To, susceptance) = (new int[LineCount], new int[LineCount], new double[LineCount]);
        List<(int From, int To, double Weight)> tieEdges = [], busEdges = [];
        for (int l = 0; l < LineCount; l++)
        {
            var line = network.Lines[l];
            (lineIndex[line.Id], From[l], To[l]) = (l, Node(line.From), Node(line.To));
            susceptance[l] = line.Reactance == 0 ? 0 : 1 / line.Reactance;
            if (line.Reactance == 0)
                tieEdges.Add((From[l], To[l], 1));
        }

        (ties, hasTies) = (new Laplacian(NodeCount, tieEdges), tieEdges.Count > 0);
        for (int l = 0; l < LineCount; l++)
        {
            if (Bus[From[l]] != Bus[To[l]])
                busEdges.Add((Bus[From[l]], Bus[To[l]], susceptance[l]));
        }

        buses = new Laplacian(Bus.Max() + 1, busEdges);
        IslandOf = Array.ConvertAll(Bus, bus => buses.Component[bus]);
        islandSize = new int[IslandOf.Max() + 1];
        foreach (int island in IslandOf)
            islandSize[island]++;
        ShiftFlows = FlowsFromPhaseShifts();
    }

    public int NodeCount => nodeFactors.Length;

    public int LineCount { get; }

    public int IslandCount => islandSize.Length;

    public int[] IslandOf { get; }

    public int[] From { get; }

    public int[] To { get; }

    /// <summary>The MW that phase shifters drive round the network when nothing is injected.</summary>
    public double[] ShiftFlows { get; }

    private int[] Bus => ties.Component;

    public int Node(string id) => nodeIndex[id];

    public int Line(string id) => lineIndex[id];

    /// <summary>Whether these factors are also those of another network.</summary>
    public bool Fits(Network other) => other.BaseMva == network.BaseMva
        && other.Nodes.Select(node => node.Id).SequenceEqual(network.Nodes.Select(node => node.Id))
        && other.Lines.Select(Unlimited).SequenceEqual(network.Lines.Select(Unlimited));

    /// <summary>Line flows in MW for net injections in MW, phase shifts included.</summary>
    public double[] Flows(double[] injections)
    {
        var flows = Response(injections);
        for (int l = 0; l < flows.Length; l++)
            flows[l] += ShiftFlows[l];
        return flows;
    }

    /// <summary>The change in line flows for a change in injections.</summary>
    public double[] Response(double[] injections)
    {
        var balanced = Centred(injections);
        var angles = Angles(balanced);
        var flows = new double[LineCount];

        // flow = susceptance × (angle at from − angle at to)
        for (int l = 0; l < flows.Length; l++)
            flows[l] = susceptance[l] * (angles[From[l]] - angles[To[l]]);
        if (!hasTies)
            return flows;
        var levels = ties.Potentials(Unrouted(balanced, angles));
        for (int l = 0; l < flows.Length; l++)
        {
            if (susceptance[l] == 0)
                flows[l] = levels[From[l]] - levels[To[l]];
        }

        return flows;
    }

    /// <summary>The flow on one line per MW injected at each node. Rows are computed when first asked for; do not change them.</summary>
    public double[] Ptdf(int line) => ptdfRows.TryGetValue(line, out var row) ? row : ptdfRows.GetOrAdd(line, ComputePtdf(line));

    /// <summary>The flow on each line per MW injected at one node. Do not change it.</summary>
    public double[] NodeFactors(int node) => nodeFactors[node] ??= Response(DenseVector.Unit(NodeCount, node));

    /// <summary>The share of a lost line's flow that each other line takes over, or null if its loss splits the grid.</summary>
    public double[]? OutageFactors(int line) => outageFactors.GetOrAdd(line, ComputeOutageFactors);

    private static Line Unlimited(Line line) => line with { Limit = null, ReverseLimit = null };

    private double[]? ComputeOutageFactors(int line)
    {
        var transfer = new double[NodeCount];
        transfer[From[line]] += 1;
        transfer[To[line]] -= 1;
        var flows = Response(transfer);
        double elsewhere = 1 - flows[line];
        if (Math.Abs(elsewhere) < Tolerances.Sensitivity)
        {
            // A zero-reactance tie carries all of such a transfer even where a detour exists, so ask the network without it.
            if (network.Lines[line].Reactance != 0)
                return null;
            var without = new DcGrid(network with { Lines = [.. network.Lines.Where((_, l) => l != line)] });
            if (without.IslandCount > IslandCount)
                return null;
            var detour = without.Response(transfer);
            (flows, elsewhere) = ([.. detour[..line], 0, .. detour[line..]], 1);
        }

        flows[line] = 0;
        return Array.ConvertAll(flows, flow => Math.Abs(flow) < Tolerances.ZeroFactor ? 0 : flow / elsewhere);
    }

    // The matrices are symmetric, so a row of the PTDF is the potential of a dipole across the line.
    private double[] ComputePtdf(int line)
    {
        var dipole = new double[NodeCount];
        double strength = susceptance[line] == 0 ? 1 : susceptance[line];
        dipole[From[line]] += strength;
        dipole[To[line]] -= strength;
        if (susceptance[line] != 0)
            return Centred(Angles(dipole));
        var levels = ties.Potentials(dipole);
        var correction = Angles(Unrouted(new double[NodeCount], levels));
        return Centred([.. levels.Zip(correction, (level, change) => level + change)]);
    }

    private double[] Angles(double[] injections)
    {
        if (!hasTies)
            return buses.Potentials(injections);
        var byBus = new double[buses.Component.Length];
        for (int n = 0; n < NodeCount; n++)
            byBus[Bus[n]] += injections[n];
        var angles = buses.Potentials(byBus);
        return Array.ConvertAll(Bus, bus => angles[bus]);
    }

    // What is left at each node once the lines with reactance have carried their flows away.
    private double[] Unrouted(double[] injections, double[] angles)
    {
        double[] left = [.. injections];
        for (int l = 0; l < LineCount; l++)
        {
            double flow = susceptance[l] * (angles[From[l]] - angles[To[l]]);
            left[From[l]] -= flow;
            left[To[l]] += flow;
        }

        return left;
    }

    private double[] Centred(double[] values)
    {
        double[] means = new double[IslandCount], centred = new double[NodeCount];
        for (int n = 0; n < centred.Length; n++)
            means[IslandOf[n]] += values[n];
        for (int island = 0; island < means.Length; island++)
            means[island] /= islandSize[island];
        for (int n = 0; n < centred.Length; n++)
            centred[n] = values[n] - means[IslandOf[n]];
        return centred;
    }

    // A shift forces −base MVA × susceptance × shift along its line; the network returns that flow.
    private double[] FlowsFromPhaseShifts()
    {
        double[] forced = new double[LineCount], injections = new double[NodeCount];
        for (int l = 0; l < LineCount; l++)
        {
            forced[l] = -network.BaseMva * susceptance[l] * network.Lines[l].PhaseShift * Math.PI / 180;
            injections[From[l]] -= forced[l];
            injections[To[l]] += forced[l];
        }

        var flows = Response(injections);
        for (int l = 0; l < LineCount; l++)
            flows[l] += forced[l];
        return flows;
    }
}
