using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Accounting;

/// <summary>
/// The set points of the links that a day-ahead market did not schedule: those that balance the islands with the least overload on the
/// lines. A link exceeds its own limit only where the islands cannot balance otherwise.
/// </summary>
internal sealed class LinkBalancing
{
    // A MW beyond a link's limit counts for more than all that it could relieve on the lines.
    private const double Overflow = 1e4;

    // Each link is three columns: within its limits, above them and below them.
    private const int PerLink = 3;

    private const int RowsPerRound = 20, FewLines = 200;

    private readonly MarketModel model;
    private readonly double[] injections;
    private readonly List<Offer> columns = [];
    private readonly int[] group, groupSize;
    private readonly int firstSlack, firstOverload;
    private readonly HashSet<(int Limit, bool Above)> included = [];
    private readonly Dictionary<int, int> columnOfLine = [];
    private readonly Programme programme;
    private bool outgrown;

    private LinkBalancing(MarketModel model, double[] injections, List<Offer> links, int[] group, int groups, int capacity)
    {
        (this.model, this.injections, this.group) = (model, injections, group);
        groupSize = new int[groups];
        foreach (int g in group)
            groupSize[g]++;
        foreach (var link in links)
        {
            columns.Add(link with { Cost = default });
            columns.Add(link with { Lower = 0, Upper = Programme.Unlimited, Cost = new(Overflow) });
            columns.Add(link with { Lower = -Programme.Unlimited, Upper = 0, Cost = new(-Overflow) });
        }

        // After the links come what each group of linked islands lacks in all, as for losses, and then the overloads of
        // some lines. Few lines ever need one.
        (firstSlack, firstOverload) = (columns.Count, columns.Count + groupSize.Length);
        programme = new Programme(
            [.. columns.Select(link => link.Lower), .. groupSize.Select(_ => -Programme.Unlimited), .. new double[capacity]],
            [.. columns.Select(link => link.Upper), .. Enumerable.Repeat(Programme.Unlimited, groupSize.Length + capacity)])
        {
            AddMissingRows = AddOverloadedLines,
        };
        for (int j = 0; j < programme.Columns; j++)
            programme.Cost[j] = j < firstSlack ? columns[j].Cost.Price : j < firstOverload ? 0 : 1;
        programme.Rows.AddRange(model.Lines.Balances.Select(Row));
    }

    /// <summary>For a schedule's net injections.</summary>
    public static Balance Of(MarketModel model, double[] injections, Schedule schedule)
    {
        var scheduled = Array.ConvertAll(model.Links, model.SchedulesLink);
        var balanced = Remembered(scheduled);
        return balanced.StrandedMw > 0 && scheduled.Contains(true) ? Remembered(new bool[scheduled.Length]) : balanced;

        // Many plays, in several designs, have one schedule.
        Balance Remembered(bool[] held)
        {
            if (!held.Contains(false))
                return Of(model, injections, schedule, held);
            double[] question = [.. injections, .. schedule.LinkFlows.Select((mw, k) => held[k] ? mw : double.NaN)];
            return model.System.Shared((nameof(LinkBalancing), model.Lines), () => new RecentAnswers<Balance>())
                .GetOrAdd(question, () => Of(model, injections, schedule, held));
        }
    }

    private static Balance Of(MarketModel model, double[] before, Schedule schedule, bool[] held)
    {
        double[] flows = [.. schedule.LinkFlows], injections = [.. before];
        List<int> free = [.. Enumerable.Range(0, flows.Length).Where(k => !held[k])];
        foreach (int k in Enumerable.Range(0, flows.Length).Where(k => held[k]))
            model.Links[k].Inject(injections, flows[k]);
        var (links, islandOf) = (free.ConvertAll(k => model.Links[k]), model.Grid.IslandOf);
        var groups = ConnectedComponents.Of(
            model.Grid.IslandCount, links.Select(link => (islandOf[link.Source ?? link.Node], islandOf[link.Node])));
        int[] group = Array.ConvertAll(islandOf, island => groups[island]);
        var surplus = new double[groups.Max() + 1];
        for (int n = 0; n < group.Length; n++)
            surplus[group[n]] += injections[n];
        if (free.Count > 0)
        {
            double[]? values = null;
            for (int capacity = Math.Min(FewLines, model.Grid.LineCount + 1); values is null; capacity *= 4)
                values = new LinkBalancing(model, injections, links, group, surplus.Length, capacity).Solve();
            foreach (var (i, k) in free.Index())
                flows[k] = values[(PerLink * i)..(PerLink * (i + 1))].Sum();
        }

        double stranded = Math.Min(surplus.Sum(mw => Math.Max(0, mw)), surplus.Sum(mw => Math.Max(0, -mw)));
        return new Balance(flows, stranded > Tolerances.ReportedMw ? stranded : 0);
    }

    // Among equal overloads, the lines share them evenly, and then the links carry as little as they can.
    // Null if more lines were overloaded than it has columns for.
    private double[]? Solve()
    {
        using var optimiser = new Optimiser(programme, Engine.ActiveSet);
        var optimum = optimiser.Solve() ?? throw new SolverException("The links could not balance the islands.");
        int[] turns = [.. Enumerable.Range(0, programme.Columns).Select(j =>
            j >= firstOverload ? 0 : j >= firstSlack ? TieRule.Never : j % PerLink > 0 ? 0 : 1)];
        var values = outgrown ? null : TieRule.Apply(programme, optimum, turns, optimiser.Basis).Values;
        return outgrown ? null : values;
    }

    private ProgrammeRow Row(InjectionLimit limit)
    {
        var coefficients = new double[programme.Columns];
        for (int j = 0; j < firstSlack; j++)
            coefficients[j] = columns[j].Effect(limit.PerNode);
        for (int n = 0; n < group.Length; n++)
            coefficients[firstSlack + group[n]] += limit.PerNode[n] / groupSize[group[n]];
        double given = DenseVector.Dot(injections, limit.PerNode);
        return new ProgrammeRow(coefficients, limit.Lower - given, limit.Upper - given);
    }

    // Of each line's outage cases, only the worst enters in a round.
    private void AddOverloadedLines(double[] values)
    {
        double[] net = [.. injections];
        for (int j = 0; j < firstSlack; j++)
            columns[j].Inject(net, values[j]);
        for (int n = 0; n < group.Length; n++)
            net[n] += values[firstSlack + group[n]] / groupSize[group[n]];
        var worst = model.Lines.Overloaded(net).ConvertAll(line => line with { ExcessMw = line.ExcessMw - Overload(line) });
        worst.RemoveAll(line => line.ExcessMw <= Tolerances.SameMw);
        worst.Sort((a, b) => b.ExcessMw.CompareTo(a.ExcessMw));
        foreach (var (number, _) in worst[..Math.Min(worst.Count, RowsPerRound)])
        {
            var limit = model.Lines[number];
            bool above = DenseVector.Dot(net, limit.PerNode) > limit.Upper;
            outgrown |= firstOverload + columnOfLine.Count == programme.Columns;
            if (outgrown || !included.Add((number, above)))
                continue;
            columnOfLine.TryAdd(limit.Line, firstOverload + columnOfLine.Count);
            var row = Row(limit);
            row.Coefficients[columnOfLine[limit.Line]] = above ? -1 : 1;
            programme.Rows.Add(above ? row with { Lower = double.NegativeInfinity } : row with { Upper = double.PositiveInfinity });
        }

        double Overload(ReachedLimit reached) => columnOfLine.TryGetValue(model.Lines.LineOf(reached.Number), out int j) ? values[j] : 0;
    }

    /// <summary>The flows by link, which callers share, and the MW that no link can take to an island that lacks them.</summary>
    internal sealed record Balance(double[] Flows, double StrandedMw);
}
