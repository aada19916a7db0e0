using GridNash.Grids;
using GridNash.Optimisation;

namespace GridNash.Rights;

/// <summary>
/// The simultaneous feasibility test: on each line, each way and after each outage,
/// Σ obligations' flow + Σ max(0, option's flow) ≤ limit. An option need not be exercised, so it relieves nothing.
/// </summary>
internal sealed class FeasibilityTest
{
    private const double MostOptionFlows = 2e8;

    // Smaller flows per MW are rounding error, such as on a line that a transfer does not reach.
    private const double LeastFactor = 1e-10;

    private readonly DcGrid grid;
    private readonly LineLimits lines;
    private readonly IReadOnlyList<RightBid> bids;
    private readonly (int Source, int Sink)[] ends;
    private readonly Dictionary<(int Source, int Sink), double[]> optionFlows = [];
    private List<WatchedFlowgate>? reachable;

    public FeasibilityTest(DcGrid grid, LineLimits lines, IReadOnlyList<RightBid> bids)
    {
        (this.grid, this.lines, this.bids) = (grid, lines, bids);
        ends = [.. bids.Select(bid => (grid.Node(bid.Source), grid.Node(bid.Sink)))];
        if (bids.FirstOrDefault(bid => grid.IslandOf[grid.Node(bid.Source)] != grid.IslandOf[grid.Node(bid.Sink)]) is { } stranded)
        {
            throw new InputException(
                $"Bid '{stranded.Id}': no lines join '{stranded.Source}' to '{stranded.Sink}', and links carry no rights. Remove it.",
                $"rights/auction/{stranded.Id}");
        }

        int options = ends.Where((_, k) => bids[k].Type == RightType.Option).Distinct().Count();
        if ((double)options * grid.LineCount > MostOptionFlows)
            throw new InputException($"Options on {options} paths are too many for {grid.LineCount} lines. Use fewer.", "rights/auction");
    }

    /// <summary>The lines that phase shifters overload before any right is sold. No right may add to their flow.</summary>
    public SortedSet<string> Overloaded { get; } = new(StringComparer.Ordinal);

    public ProgrammeRow Row(Flowgate gate)
    {
        var factors = lines[gate.Limit].PerNode;
        double[] coefficients = [.. ends.Select((end, k) => bids[k].Counted(gate.Direction * (factors[end.Source] - factors[end.Sink])))];
        coefficients = Array.ConvertAll(coefficients, value => Math.Abs(value) < LeastFactor ? 0 : value);
        return new ProgrammeRow(coefficients, double.NegativeInfinity, Room(gate));
    }

    public string Name(Flowgate gate)
    {
        var (line, lost) = (lines.Lines[lines.LineOf(gate.Limit)], lines.OutageOf(gate.Limit));
        return (gate.Direction > 0 ? $"{line.Id} from {line.From} to {line.To}" : $"{line.Id} from {line.To} to {line.From}")
            + (lost < 0 ? "" : $" after the loss of {lines.Lines[lost].Id}");
    }

    /// <summary>The gates that these awards reach or exceed, but for the known ones: for each line and direction, the worst.</summary>
    public List<Flowgate> Reached(double[] awards, HashSet<Flowgate> known)
    {
        var load = LoadOf(awards);
        var worst = new (Flowgate? Gate, double Excess)[2 * grid.LineCount];
        Array.Fill(worst, (null, -Tolerances.AtBoundMw));
        foreach (var (gate, line, lost, share, room) in reachable ??= [.. Reachable()])
        {
            ref var found = ref worst[2 * line + (gate.Direction + 1) / 2];
            if (load.Bound(line, lost, share, gate.Direction) - room <= found.Excess || known.Contains(gate))
                continue;
            if (load.Exact(line, lost, share, gate.Direction) - room is var excess && excess > found.Excess)
                found = (gate, excess);
        }

        return [.. worst.OrderByDescending(found => found.Excess).Select(found => found.Gate).OfType<Flowgate>()];
    }

    // Outages make millions of limits. Most hold even if every bid is served in full and none relieves another.
    private IEnumerable<WatchedFlowgate> Reachable()
    {
        var most = new AwardFlows(new double[grid.LineCount], ends.Select((path, k) => (bids[k].MaxMw, FlowsPerMw(path))));
        double[] ones = [.. Enumerable.Repeat(1.0, grid.LineCount)];
        foreach (int limit in lines.All)
        {
            int line = lines.LineOf(limit), lost = lines.OutageOf(limit);

            // The share of the lost line's flow that this one takes over. Without any, the intact case watches it already.
            double share = lines.Watched(limit, ones) - 1;
            for (int direction = -1; direction <= 1 && (lost < 0 || share != 0); direction += 2)
            {
                var gate = new Flowgate(limit, direction);
                if (Room(gate) is var room && most.Bound(line, lost, share, direction) > room - Tolerances.AtBoundMw)
                    yield return new WatchedFlowgate(gate, line, lost, share, room);
            }
        }
    }

    private double Room(Flowgate gate)
    {
        int line = lines.LineOf(gate.Limit);
        var (lower, upper) = lines.Lines[line].Range;
        double room = (gate.Direction > 0 ? upper : -lower) - gate.Direction * lines.Watched(gate.Limit, grid.ShiftFlows);
        if (room < -Tolerances.AtBoundMw)
            Overloaded.Add(lines.Lines[line].Id);
        return Math.Max(0, room);
    }

    private AwardFlows LoadOf(double[] awards)
    {
        var injections = new double[grid.NodeCount];
        List<(double Mw, double[] Flows)> options = [];
        for (int k = 0; k < awards.Length; k++)
        {
            if (bids[k].Type == RightType.Obligation)
                Send(injections, ends[k], awards[k]);
            else if (awards[k] > 0)
                options.Add((awards[k], optionFlows.GetValueOrDefault(ends[k]) ?? (optionFlows[ends[k]] = FlowsPerMw(ends[k]))));
        }

        return new AwardFlows(grid.Response(injections), options);
    }

    private double[] FlowsPerMw((int Source, int Sink) path) => grid.Response(Send(new double[grid.NodeCount], path, 1));

    private static double[] Send(double[] injections, (int Source, int Sink) path, double mw)
    {
        injections[path.Source] += mw;
        injections[path.Sink] -= mw;
        return injections;
    }

    private readonly record struct WatchedFlowgate(Flowgate Gate, int Line, int Lost, double Share, double Room);

    /// <summary>The flows of a set of awards on the intact network.</summary>
    private sealed class AwardFlows
    {
        private readonly double[] obligations, forward, backward;
        private readonly IEnumerable<(double Mw, double[] Flows)> options;

        public AwardFlows(double[] obligations, IEnumerable<(double Mw, double[] Flows)> options)
        {
            (this.obligations, this.options) = (obligations, options);
            (forward, backward) = ([.. obligations], Array.ConvertAll(obligations, flow => -flow));
            foreach (var (mw, flows) in options)
            {
                for (int l = 0; l < flows.Length; l++)
                    (flows[l] > 0 ? forward : backward)[l] += mw * Math.Abs(flows[l]);
            }
        }

        /// <summary>The most that can flow one way on a line that takes over a share of a lost one, whichever options are used.</summary>
        public double Exact(int line, int lost, double share, int direction)
        {
            if (lost < 0)
                return Most(line, direction);
            double most = direction * (obligations[line] + share * obligations[lost]);
            foreach (var (mw, flows) in options)
                most += mw * Math.Max(0, direction * (flows[line] + share * flows[lost]));
            return most;
        }

        /// <summary>No less than <see cref="Exact"/>, without a sum over options: it lets each be used on one line only.</summary>
        public double Bound(int line, int lost, double share, int direction) =>
            Most(line, direction) + (lost < 0 ? 0 : Math.Abs(share) * Most(lost, direction * Math.Sign(share)));

        private double Most(int line, int direction) => direction > 0 ? forward[line] : backward[line];
    }
}

/// <summary>One of the <see cref="LineLimits"/>, along its line (+1) or against it (−1).</summary>
internal readonly record struct Flowgate(int Limit, int Direction);
