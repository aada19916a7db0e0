using System.Collections.Concurrent;

namespace GridNash.Grids;

/// <summary>The physical network: each island's balance and each line's limit, as it stands and after each single outage.</summary>
internal sealed class LineLimits : NetworkLimits
{
    private const long MostOutageFactors = 200_000_000;

    private readonly DcGrid grid;
    private readonly IReadOnlyList<Line> lines;
    private readonly double[] lower, upper;

    // Case 0 is the intact network. The limit of line l in case c has the number c × lines + l.
    private readonly List<(int Line, double[] Factors)> outages = [];
    private readonly ConcurrentDictionary<int, InjectionLimit> spelled = new();

    public LineLimits(DcGrid grid, Network network, IReadOnlyCollection<int> outageLines)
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

    /// <summary>The line that is out in a limit's case, or −1.</summary>
    public int OutageOf(int number) => number < grid.LineCount ? -1 : outages[number / grid.LineCount - 1].Line;

    public string NameOf(int number) => lines[LineOf(number)].Id
        + (OutageOf(number) < 0 ? "" : $" after the loss of {lines[OutageOf(number)].Id}");

    /// <summary>The flow that a limit watches, given the flows of the intact network.</summary>
    public double Watched(int number, double[] flows) =>
        flows[LineOf(number)] + (OutageOf(number) < 0 ? 0 : Factor(number) * flows[OutageOf(number)]);

    public override List<ReachedLimit> Reached(double[] injections)
    {
        var flows = grid.Flows(injections);
        List<ReachedLimit> reached = [];
        for (int l = 0; l < flows.Length; l++)
            Check(l, l, flows[l]);
        for (int c = 0; c < outages.Count; c++)
        {
            var (lost, factors) = outages[c];
            for (int l = 0; l < flows.Length; l++)
            {
                // A line that the outage does not touch is watched in the intact case already.
                if (factors[l] != 0)
                    Check((c + 1) * flows.Length + l, l, flows[l] + factors[l] * flows[lost]);
            }
        }

        return reached;

        void Check(int number, int line, double flow)
        {
            if (flow > upper[line] - Tolerances.AtBoundMw || flow < lower[line] + Tolerances.AtBoundMw)
                reached.Add(new ReachedLimit(number, Math.Max(flow - upper[line], lower[line] - flow)));
        }
    }

    private double Factor(int number) => outages[number / grid.LineCount - 1].Factors[LineOf(number)];

    private InjectionLimit Spell(int number)
    {
        int line = LineOf(number), lost = OutageOf(number);
        double shift = Watched(number, grid.ShiftFlows);
        var perNode = lost < 0 ? grid.Ptdf(line) : [.. grid.Ptdf(line).Zip(grid.Ptdf(lost), (own, other) => own + Factor(number) * other)];
        return new InjectionLimit(NameOf(number), perNode, lower[line] - shift, upper[line] - shift, line);
    }
}
