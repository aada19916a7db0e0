using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Studies.Validation;
using GridNash.Zoning.Judging;
using GridNash.Zoning.Maps;

namespace GridNash.Zoning.Searching;

/// <summary>A checked request for zones, with all that its steps share.</summary>
internal sealed class ZoneProblem
{
    /// <summary>How many visits to cells and edges a listing of maps may take unless it was asked for: about a second's worth.</summary>
    public const double UsualVisits = 2e7;

    private const int SampleHours = 6, LeastCheckHours = 6, MostCheckHours = 24;

    public ZoneProblem(Study study, string design, ZoneSearchOptions options, SolveOptions solving)
    {
        StudyValidator.Check(study);
        DesignSolver.Check(solving);
        (Study, Design, Options, Solving) = (study, Analysis.Find(study, design), options, solving);
        ZoneRequestCheck.Check(study, Design, options);
        var network = study.Market.Network;
        Area = new ZoneArea(network, options.Within);
        var place = Area.Nodes.Index().ToDictionary(node => network.Nodes[node.Item].Id, node => node.Index);
        Graph = new ZoneGraph(Area, [.. options.Together.Select(group => group.Select(id => place[id]).ToArray())], options.LeastNodes);
        Rezoning = new Rezoning(study.Market, Design, Area, options);
        ZoneRequestCheck.Check(this);

        int[] all = [.. Enumerable.Range(0, Math.Max(1, MapJudge.Series(study).Hours))];
        Hours = Spread((options.Hours ?? all).Except(options.Hours is null ? options.CheckHours ?? [] : []));
        if (Hours.Count == 0)
            throw new InputException("--check-hours leaves no hour to choose the zones by. Name fewer.");
        Sample = [.. Hours.Take(SampleHours)];
        CheckHours = options.CheckHours is { } stated ? Spread(stated)
            : [.. Spread(all.Except(Hours)).Take(Math.Clamp(Hours.Count, LeastCheckHours, MostCheckHours))];
        Judge = new MapJudge(study, Rezoning.Nodal.Design, solving, Sample);
    }

    public Study Study { get; }

    public Design Design { get; }

    public ZoneSearchOptions Options { get; }

    public SolveOptions Solving { get; }

    public ZoneArea Area { get; }

    public ZoneGraph Graph { get; }

    public Rezoning Rezoning { get; }

    public MapJudge Judge { get; }

    /// <summary>The hours that rank the maps, in an order of which every beginning is spread over them all.</summary>
    public IReadOnlyList<int> Hours { get; }

    /// <summary>The first of those, by which a local search screens.</summary>
    public IReadOnlyList<int> Sample { get; }

    /// <summary>Other hours, which choose nothing.</summary>
    public IReadOnlyList<int> CheckHours { get; }

    public bool IsHonest => ZonedHour.IsHonest(Study.Market, Design);

    /// <summary>A share of the time that is left.</summary>
    public static WorkBudget Part(WorkBudget budget, double share) => budget.Left is { } left ? budget.AtMost(left * share) : budget;

    public ZonedDesign Zoned(Partition map) => Rezoning.Of(Graph.CellOf.Select(cell => map[cell]));

    /// <summary>Today's zones as a map of the cells, if they are one that is allowed.</summary>
    public Partition? TodaysMap(int count)
    {
        var labels = new int[Graph.Count];
        foreach (var (i, node) in Area.Nodes.Index())
            labels[Graph.CellOf[i]] = Rezoning.Today.Zones.ZoneOf[node];
        return Partition.Of(labels) is var map && Graph.Allows(map, count) ? map : null;
    }

    public InputException NoMap(int count, bool proved) => new(
        $"{(proved ? "There is no map" : "No map was found")} of {count} connected zone{(count == 1 ? "" : "s")} with at least "
            + $"{Options.LeastNodes} node{(Options.LeastNodes == 1 ? "" : "s")} each"
        + (Options.Together.Count > 0 ? " that keeps the named nodes together" : "") + ". Change --count, --least-nodes or --together.");

    // Steps of the golden ratio fall in with no daily or weekly cycle.
    private static int[] Spread(IEnumerable<int> hours) =>
        [.. hours.Distinct().Order().Index().OrderBy(hour => (hour.Index + 1) * 0.6180339887498949 % 1).Select(hour => hour.Item)];
}
