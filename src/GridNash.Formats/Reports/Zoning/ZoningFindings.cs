using GridNash.Formats.Documents;
using GridNash.Zoning;

namespace GridNash.Formats.Reports.Zoning;

/// <summary>What a search for zones has found, in sentences.</summary>
internal static class ZoningFindings
{
    public static IEnumerable<Block> Of(ZoningView view)
    {
        var result = view.Result;
        if (result.Maps.Count == 0)
        {
            yield return new Paragraph(
                $"None of the {Words.Count(result.Tried, "map")} tried has an answer in every hour, so none is ranked.", Tone.Finding);
            yield break;
        }

        // Of equally good maps, the one with the fewest zones is the lesser change.
        var best = result.Maps.Where(map => map.Objective == result.Maps[0].Objective).MinBy(map => map.Count)!;
        string play = result.Honest ? "under honest bids" : "in the worst equilibrium";
        yield return new Paragraph(
            $"The best map{(result.Complete ? "" : " found")} is {ZoningView.NameOf(best)}, with {view.Zones(best.Count)}. "
            + $"Its {view.Objective} {play} is {Numbers.Money(best.Objective)} {view.Period}"
            + $"{Beside(best.Objective, result.Today?.Objective, result.Nodal?.Objective)}.",
            Tone.Finding);
        foreach (string sentence in OnGaming(view).Concat(OnOtherHours(view, best)).Append(OnCompleteness(view)))
            yield return new Paragraph(sentence);
    }

    private static string Beside(double objective, double? today, double? nodal)
    {
        string[] gaps = [.. new[] { Gap(today, "today's"), Gap(nodal, "that of nodal pricing") }.OfType<string>()];
        return gaps.Length == 0 ? "" : $": {string.Join(", and ", gaps)}";

        string? Gap(double? other, string name)
        {
            if (other is not { } known || Money.Compare(objective, known) == 0)
                return other is null ? null : $"the same as {name}";
            double gap = Math.Abs(objective - known);
            string share = known > 0 ? $" ({Numbers.Percent(gap / known)})" : "";
            return $"{Numbers.Money(gap)}{share} {(objective < known ? "below" : "above")} {name}";
        }
    }

    private static IEnumerable<string> OnGaming(ZoningView view)
    {
        if (view.Result.Honest)
            yield break;
        foreach (var count in view.Result.Counts.Where(count => count.HonestBest > 1))
        {
            JudgedMap honest = At(count.HonestBest), winner = At(1);
            double saved = winner.Honest.Objective - honest.Honest.Objective, lost = honest.Objective - winner.Objective;
            yield return $"With {view.Zones(count.Count)}, the best {(count.Complete ? "map" : "finalist")} under honest bids is not "
                + $"the best under gaming. Map {ZoningView.NameOf(honest)} is {Numbers.Money(saved)} better than "
                + $"{ZoningView.NameOf(winner)} if all bid cost, and {(lost > 0 ? $"{Numbers.Money(lost)} worse" : "no better")} "
                + "in the worst equilibrium.";

            JudgedMap At(int? place) => view.Result.Maps.First(map => map.Count == count.Count && map.Place == place);
        }

        if (view.Result.Counts.Where(count => count is { HonestBest: 1, Ranked: > 1 }).ToList() is [_, ..] agreeing)
        {
            var counts = agreeing.SkipLast(1).Select(count => $"{count.Count}").Append(view.Zones(agreeing[^1].Count));
            string rival = agreeing.All(count => count.Complete) ? "map" : "finalist";
            yield return $"With {Words.List(counts, int.MaxValue)}, no {rival} beats the winner under honest bids either.";
        }
    }

    private static IEnumerable<string> OnOtherHours(ZoningView view, JudgedMap best)
    {
        if (view.Result.Counts.First(count => count.Count == best.Count).HoldOut is not { } held)
        {
            if (view.Study.Timeline?.Series.Hours > 1)
                yield return "It was not checked in hours that had no part in choosing it.";
            yield break;
        }

        string hours = Words.Count(held.Hours.Count, "hour"),
            figure = $"{view.Objective} is {Numbers.Money(held.Objective)}{Beside(held.Objective, held.Today, held.Nodal)}.";
        if (held.Hours.Count > 0)
        {
            yield return !held.ChosenAgain ? $"In {hours} that had no part in choosing it, its {figure}"
                : $"Choosing again without {held.Hours.Count} of the hours gives "
                    + $"{(held.Place == 1 ? "the same map" : $"map {best.Count}-{held.Place}")}. In the {hours} left out, its {figure}";
        }

        if (held.FailedHours.Count > 0)
            yield return $"In {Words.Count(held.FailedHours.Count, "other hour")} it has no answer, though today's design has: "
                + $"{Words.List(held.FailedHours.Select(hour => $"{hour}"))}.";
    }

    private static string OnCompleteness(ZoningView view) => view.Result.Complete
        ? $"The search is complete: it tried {(view.Result.Tried == 1 ? "the only map" : $"all {Words.Count(view.Result.Tried, "map")}")}."
        : $"The search is not complete, so a better map may exist: it tried {Words.Count(view.Result.Tried, "map")}, and ranked "
            + $"{Numbers.Count(view.Result.Maps.Count)}.";
}
