using GridNash.Markets;
using GridNash.Studies;
using GridNash.Zoning.Judging;

namespace GridNash.Zoning.Searching;

/// <summary>Refuses a request for zones that cannot be met, and says how to mend it.</summary>
internal static class ZoneRequestCheck
{
    public static void Check(Study study, Design design, ZoneSearchOptions options)
    {
        var zoneOf = study.Market.Network.Nodes.ToDictionary(node => node.Id, node => node.Zone);
        string? fault = options switch
        {
            _ when design.DayAhead is not (RuleNames.Atc or RuleNames.FlowBased) =>
                $"Design '{design.Name}' has 'day_ahead: {design.DayAhead}', and zones are drawn for atc or fbmc. Choose such a design.",
            { Counts.Count: 0 } => "Say how many zones to draw, such as --count 3 or --count 2..5.",
            _ when options.Counts.Min() < 1 => "A map has at least 1 zone. Raise --count.",
            { Share: not (null or (> 0 and <= 1)) } => "--share must be above 0 and at most 1, such as 0.7 for 70%.",
            { LeastNodes: < 1 } or { Tries: < 1 } or { Finalists: < 1 } or { Top: < 1 } =>
                "--least-nodes, --tries, --finalists and --top must each be at least 1.",
            _ when !Enum.IsDefined(options.Search) => $"There is no search {options.Search}.",
            { Within: { } zone } when !zoneOf.ContainsValue(zone) =>
                $"--within: there is no zone '{zone}'. {Spelling.Suggest(zone, zoneOf.Values.Distinct())}",
            { Within: null } when design.FlowBased.Region is not null =>
                $"Design '{design.Name}' has a flow-based region, which zones drawn over the whole grid would cut across. Split one zone "
                    + "with --within, or remove 'region'.",
            { Hours.Count: 0 } => "The list of hours is empty. Name some, or leave it out for all.",
            { Hours: { } hours, CheckHours: { } check } when hours.Intersect(check).Any() =>
                $"Hour {hours.Intersect(check).First()} would both choose the zones and check them. Keep --hours and --check-hours apart.",
            _ => null,
        };
        if (fault is not null)
            throw new InputException(fault);
        foreach (string node in options.Together.SelectMany(group => group))
        {
            if (!zoneOf.TryGetValue(node, out string? zone))
                throw new InputException($"--together: there is no node '{node}'. {Spelling.Suggest(node, zoneOf.Keys)}");
            if (options.Within is { } within && zone != within)
                throw new InputException($"--together: node '{node}' lies in zone '{zone}', and only '{within}' is split. Leave it out.");
        }

        var series = MapJudge.Series(study);
        foreach (int hour in (options.Hours ?? []).Concat(options.CheckHours ?? []).Where(hour => hour != 0))
            series.Require(hour);
    }

    /// <summary>What shows only once the area is known.</summary>
    public static void Check(ZoneProblem problem)
    {
        var (graph, options) = (problem.Graph, problem.Options);
        if (options.Share is not null && problem.Rezoning.Share is null)
            throw new InputException(
                $"--share has no effect: under design '{problem.Design.Name}' the new zones couple flow-based. Leave it out.");
        int islands = graph.Pieces(new int[graph.Count]).Max() + 1, most = options.Counts.Max();
        if (options.Counts.Min() < islands)
        {
            throw new InputException(
                $"The grid falls into {islands} parts that share no line, link or zone, so it needs at least {islands} zones. Raise "
                    + "--count, or split one zone with --within.");
        }

        if (most > graph.Count || (long)most * options.LeastNodes > problem.Area.Nodes.Length)
            throw problem.NoMap(most, proved: true);
    }
}
