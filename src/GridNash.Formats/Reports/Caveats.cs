using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Plays;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>What limits the meaning of a result, in plain words.</summary>
internal static class Caveats
{
    public static IEnumerable<string> Of(DesignResult result)
    {
        if (!result.Complete && !MixedFindings.OverRanges(result))
        {
            string why = result.StoppedAtLimit ? "the time limit ended the work" : result.LargeGame is null
                ? "not every profile was checked" : "iteration finds one fixed point";
            yield return $"The result is incomplete: {why}, "
                + "so there may be other equilibria, worse or better.";
        }

        if (result is { Approximate: true, LargeGame: not null })
            yield return FormattableString.Invariant($"The result is approximate: a producer could gain up to {result.Regret:G3} per MWh.");
        else if (result.Approximate && !MixedFindings.OverRanges(result))
            yield return $"The result is approximate: in a subgame, a firm could gain up to {Numbers.Money(result.Regret)} an hour.";
        if (result.UndeterminedProfiles > 0)
        {
            yield return $"{Words.Count(result.UndeterminedProfiles, "profile is", "profiles are")} undetermined, for want of a pure "
                + "equilibrium in some real-time subgame. --equilibria mixed decides them.";
        }
        else if (result is { Answer: null, StoppedAtLimit: false })
        {
            yield return "--equilibria mixed gives an answer in which firms draw their bids at random.";
        }

        foreach (string limit in MixedFindings.Limits(result))
            yield return limit;

        foreach (string note in Of(NamedPlay.Leading(result).Outcome).Concat(result.Notes))
            yield return note;
    }

    public static IEnumerable<string> Of(Settlement play)
    {
        if (NamedPlay.LeavesOverload(play))
        {
            yield return $"The schedule overloads the grid by {Numbers.Mw(play.OverloadMw)} and no real-time market relieves it, "
                + "so its cost is not that of a dispatch that can be run.";
        }
    }

    /// <summary>Each caveat once, after the designs that it concerns.</summary>
    public static IEnumerable<string> Of(Comparison comparison) => comparison.Designs.Values
        .SelectMany(design => Of(design).Select(text => new { design.Design, Text = text }))
        .GroupBy(caveat => caveat.Text, (text, same) => $"({Words.List(same.Select(caveat => caveat.Design))}) {text}");

    /// <summary>Which method found the equilibria, and whether it found all.</summary>
    public static string Method(IReadOnlyCollection<DesignResult> results)
    {
        var methods = results.GroupBy(result => Words.Name(result.Method)).ToList();
        string used = methods.Count == 1
            ? methods[0].Key
            : string.Join("; ", methods.Select(same => $"{same.Key} for {Words.List(same.Select(result => result.Design))}"));
        string extent = results.Any(MixedFindings.OverRanges) ? "Over ranges of bids, it finds one equilibrium."
            : !results.All(result => result.Complete) ? "The result is incomplete."
            : results.Any(result => result.Mixed is not null) ? "The result is complete for pure day-ahead bids."
            : "The result is complete.";
        return $"Method: {used}. {extent}"
            + (results.FirstOrDefault() is { Rank: not Ranking.ProductionCost and var rank }
            ? $" Worst and best are by {Words.Spaced(rank)}." : "");
    }
}
