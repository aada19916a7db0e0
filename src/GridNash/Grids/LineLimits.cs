using System.Collections.Concurrent;
using GridNash.Optimisation;

namespace GridNash.Grids;

/// <summary>The physical network: each island's balance and each line's limit, as it stands and after each single outage.</summary>
internal sealed class LineLimits : NetworkLimits
{
    private const long MostOutageFactors = 200_000_000;

    private readonly DcGrid grid;
    private readonly IReadOnlyList<Line> lines;
    private readonly double[] lower, upper, largestImpact;
    private readonly OutageImpacts?[] impactsByLine;
    private readonly ParallelCircuits circuits;
    private readonly bool screens;

    // Case 0 is the intact network. The limit of line l in case c has the number c × lines + l.
    private readonly List<(int Line, double[] Factors)> outages = [];
    private readonly ConcurrentDictionary<int, InjectionLimit> spelled = new();

    /// <summary>Unless it <paramref name="screens"/> the pairs of line and outage, it checks them all, to the same effect.</summary>
    public LineLimits(DcGrid grid, Network network, IReadOnlyCollection<int> outageLines, bool screens = true)
        : base(InjectionLimit.Balances(grid.IslandOf))
    {
        if ((long)outageLines.Count * grid.LineCount > MostOutageFactors)
        {
            throw new InputException(
                $"{outageLines.Count} outages on {grid.LineCount} lines are too many: their product may be at most {MostOutageFactors:N0}. "
                + "List the outages that matter.");
        }

        (this.grid, lines, lower, upper) = (grid, network.Lines, new double[grid.LineCount], new double[grid.LineCount]);
        for (int l = 0; l < grid.LineCount; l++)
            (lower[l], upper[l]) = lines[l].Range;
        foreach (int line in outageLines)
        {
            if (grid.OutageFactors(line) is { } factors)
                outages.Add((line, factors));
            else
                Splitting.Add(lines[line].Id);
        }

        circuits = new ParallelCircuits(lines, outages.Select(outage => outage.Line));
        (this.screens, largestImpact, impactsByLine) = (screens, new double[grid.LineCount], new OutageImpacts?[grid.LineCount]);
        foreach (var (lost, factors) in outages)
        {
            double reach = Reach(lost);
            for (int l = 0; l < factors.Length; l++)
                largestImpact[l] = Math.Max(largestImpact[l], Math.Abs(factors[l]) * reach);
        }
    }

    /// <summary>The outages that were left out because they would split the grid.</summary>
    public List<string> Splitting { get; } = [];

    public IReadOnlyList<Line> Lines => lines;

    public bool HasOutages => outages.Count > 0;

    public override IEnumerable<int> All => Enumerable.Range(0, (outages.Count + 1) * grid.LineCount)
        .Where(number =>
            LineOf(number) != OutageOf(number) && !(double.IsInfinity(lower[LineOf(number)]) && double.IsInfinity(upper[LineOf(number)])));

    public override InjectionLimit this[int number] =>
        spelled.TryGetValue(number, out var limit) ? limit : spelled.GetOrAdd(number, Spell(number));

    /// <summary>Whether both watch the same outages.</summary>
    public bool SameOutages(LineLimits other) => outages.Select(outage => outage.Line).SequenceEqual(other.outages.Select(o => o.Line));

    public int LineOf(int number) => number % grid.LineCount;

    /// <summary>The limit of a line after the loss of another, or of none for −1. Null if that loss is not watched.</summary>
    public int? NumberOf(int line, int lost) =>
        lost < 0 ? line : outages.FindIndex(outage => outage.Line == lost) is >= 0 and int c ? (c + 1) * grid.LineCount + line : null;

    /// <summary>The line that is out in a limit's case, or −1.</summary>
    public int OutageOf(int number) => number < grid.LineCount ? -1 : outages[number / grid.LineCount - 1].Line;

    public string NameOf(int number) => lines[LineOf(number)].Id
        + (OutageOf(number) < 0 ? "" : $" after the loss of {lines[OutageOf(number)].Id}");

    /// <summary>The flow that a limit watches, given the flows of the intact network.</summary>
    public double Watched(int number, double[] flows) =>
        flows[LineOf(number)] + (OutageOf(number) < 0 ? 0 : Factor(number) * flows[OutageOf(number)]);

    public override List<ReachedLimit> Reached(double[] injections) => ReachedBy(grid.Flows(injections));

    public override Func<double[], List<ReachedLimit>> Watch()
    {
        var tracker = new FlowTracker(grid);
        return injections =>
        {
            var reached = ReachedBy(tracker.Flows(injections));
            reached.RemoveAll(limit => circuits.Repeats(LineOf(limit.Number), OutageOf(limit.Number)));
            return reached;
        };
    }

    private List<ReachedLimit> ReachedBy(double[] flows)
    {
        List<ReachedLimit> reached = [];
        for (int l = NextReached(0); l < flows.Length; l = NextReached(l + 1))
            Check(l, l, flows[l]);
        if (outages.Count == 0)
            return reached;

        // An outage adds factor × the lost flow. While that flow is within its own limits, only the largest factors can matter.
        var beyond = new bool[outages.Count];
        for (int c = 0; c < outages.Count; c++)
        {
            beyond[c] = !screens || !(Math.Abs(flows[outages[c].Line]) <= Reach(outages[c].Line));
            for (int l = 0; beyond[c] && l < flows.Length; l++)
                CheckOutage(c, l);
        }

        for (int l = 0; screens && l < flows.Length; l++)
        {
            double room = Math.Min(upper[l] - flows[l], flows[l] - lower[l]) - 2 * Tolerances.AtBoundMw;
            if (largestImpact[l] < room)
                continue;
            var (cases, impacts) = impactsByLine[l] ??= Impacts(l);
            for (int i = 0; i < cases.Length && impacts[i] >= room; i++)
            {
                if (!beyond[cases[i]])
                    CheckOutage(cases[i], l);
            }
        }

        return reached;

        int NextReached(int from) =>
            from + DenseVector.CountWithin(flows.AsSpan(from), lower.AsSpan(from), upper.AsSpan(from), Tolerances.AtBoundMw);

        // A line that the outage does not touch is watched in the intact case already.
        void CheckOutage(int c, int l)
        {
            var (lost, factors) = outages[c];
            if (factors[l] != 0)
                Check((c + 1) * flows.Length + l, l, flows[l] + factors[l] * flows[lost]);
        }

        void Check(int number, int line, double flow)
        {
            if (flow > upper[line] - Tolerances.AtBoundMw || flow < lower[line] + Tolerances.AtBoundMw)
                reached.Add(new ReachedLimit(number, Math.Max(flow - upper[line], lower[line] - flow)));
        }
    }

    /// <summary>For each line that is overloaded: its worst case.</summary>
    public List<ReachedLimit> Overloaded(double[] injections)
    {
        var flows = grid.Flows(injections);
        var worst = new ReachedLimit[flows.Length];
        for (int l = 0; l < flows.Length; l++)
            worst[l] = new ReachedLimit(l, Math.Max(flows[l] - upper[l], lower[l] - flows[l]));
        for (int c = 0; c < outages.Count; c++)
        {
            var (lost, factors) = outages[c];
            for (int l = 0; l < flows.Length; l++)
            {
                double flow = flows[l] + factors[l] * flows[lost], excess = double.MaxNative(flow - upper[l], lower[l] - flow);
                if (excess > worst[l].ExcessMw)
                    worst[l] = new ReachedLimit((c + 1) * flows.Length + l, excess);
            }
        }

        return [.. Array.FindAll(worst, line => line.ExcessMw > 0)];
    }

    // The largest flow that the screening allows for. An unlimited line has none, and so is always checked.
    private double Reach(int line) => Math.Max(upper[line], -lower[line]) is var most && double.IsFinite(most) ? most + 1 : 0;

    private OutageImpacts Impacts(int line)
    {
        int[] cases = [.. Enumerable.Range(0, outages.Count)];
        var impacts = Array.ConvertAll(cases, c => -Math.Abs(outages[c].Factors[line]) * Reach(outages[c].Line));
        Array.Sort(impacts, cases);
        return new OutageImpacts(cases, Array.ConvertAll(impacts, impact => -impact));
    }

    private double Factor(int number) => outages[number / grid.LineCount - 1].Factors[LineOf(number)];

    private InjectionLimit Spell(int number)
    {
        int line = LineOf(number), lost = OutageOf(number);
        double shift = Watched(number, grid.ShiftFlows);
        var perNode = lost < 0 ? grid.Ptdf(line) : [.. grid.Ptdf(line).Zip(grid.Ptdf(lost), (own, other) => own + Factor(number) * other)];
        return new InjectionLimit(NameOf(number), perNode, lower[line] - shift, upper[line] - shift, line);
    }

    /// <summary>The outages in order of the most MW that they can add to one line.</summary>
    private sealed record OutageImpacts(int[] Cases, double[] Mw);
}
