using GridNash.Zoning.Judging;

namespace GridNash.Zoning.Searching;

/// <summary>What a reader should know about a search for zones.</summary>
internal static class ZoneNotes
{
    public static IEnumerable<string> On(ZoneProblem problem, MapRanking ranking, ZoneSearchResult result) =>
        [.. OnTheWork(problem, ranking, result), .. OnTheModel(problem, result)];

    private static IEnumerable<string> OnTheWork(ZoneProblem problem, MapRanking ranking, ZoneSearchResult result)
    {
        if (result.StoppedAtLimit)
        {
            int covered = result.Hours.Count + ranking.Unanswered.Count;
            yield return "The time limit cut the work short, so these are the best maps so far."
                + (covered < problem.Hours.Count ? $" Their figures cover {covered} of the {problem.Hours.Count} hours." : "")
                + (ranking.Scrutiny != Scrutiny.Game && !problem.IsHonest
                    ? " No map's game was solved in time, so they are ranked under honest bids." : "");
        }

        if (ranking.Unanswered.Count > 0 && result.Maps.Count > 0)
            yield return "Hours in which no map has an answer are left out: "
                + $"{Spelling.Some([.. ranking.Unanswered.Select(hour => $"{hour}")], 10)}.";
        if (ranking.Failures.Select(play => play.Fault).OfType<Exception>().ToList() is [var first, ..] faults)
            yield return $"Maps that cannot clear are not ranked: {faults.Count}. For example: {first.Message}";
        if (ranking.Failures.Count(play => play.Fault is null) is > 0 and int without)
            yield return $"Maps for which no equilibrium was found in some hour are not ranked: {without}. Try --equilibria mixed.";
        if (result.Maps.Count > 0 && (result.Today is null || result.Nodal is null))
        {
            string lacking = result.Today is not null ? "nodal pricing" : result.Nodal is not null ? "today's design"
                : "today's design or nodal pricing";
            yield return $"There are no figures for {lacking}, for want of an answer in every one of these hours.";
        }

        List<JudgedMap> shown = [.. result.Maps.Where(map => map.ByZone is not null),
            .. new[] { result.Today, result.TodayAtShare, result.Nodal }.OfType<JudgedMap>()];
        if (Most(map => map.MixedHours) is > 0 and int mixed)
            yield return $"Where no pure equilibrium was found, one with mixed bids stands in: in up to {mixed} of a map's hours.";
        if (Most(map => map.IncompleteHours) is > 0 and int incomplete)
            yield return $"In up to {incomplete} of a map's hours, a worse equilibrium than the one found may exist.";
        if (Most(map => map.ApproximateHours) is > 0 and int approximate)
            yield return $"In up to {approximate} of a map's hours, the play is approximate: someone could still gain a little.";

        int Most(Func<JudgedMap, int> hours) => shown.Select(hours).DefaultIfEmpty().Max();
    }

    private static IEnumerable<string> OnTheModel(ZoneProblem problem, ZoneSearchResult result)
    {
        var (market, design) = (problem.Study.Market, problem.Design);
        if (design.RealTime is null)
            yield return "The design has no real-time market, so overloads cost nothing and loose borders look best. Give it a real_time "
                + "rule.";
        if (market.Storage.Count > 0)
            yield return "Storage is held at its schedule under honest nodal pricing: for every map, for today's design and for nodal "
                + "pricing.";
        if (result.Within is { } zone && design.Interfaces.Any(border => border.From == zone || border.To == zone))
            yield return $"The parts of {zone} divide each of its interfaces to a neighbour in proportion to their lines and links to it.";
        if (problem.Area.Anchors.Count > 0)
        {
            yield return "Islands that share a zone with other nodes today count as adjacent to one of them: "
                + $"{Spelling.Some(problem.Area.Anchors.ConvertAll(pair => $"{pair.Island} to {pair.Anchor}"))}.";
        }

        if (result.Maps.Any(map => map.Region?.SequenceEqual(design.FlowBased.Region ?? []) == false))
            yield return $"The parts of {result.Within} take its place in the flow-based region, so list them under 'region' in a study.";
    }
}
