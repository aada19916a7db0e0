using GridNash.Formats.Documents;
using GridNash.Games;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>What an answer with drawn bids means, in plain words.</summary>
internal static class MixedFindings
{
    /// <summary>Whether its firms may bid anything in a range, and not only from lists.</summary>
    public static bool OverRanges(DesignResult result) => result.Mixed?.Tolerance is not null;

    /// <summary>Whether some firm draws its bids on the path of play.</summary>
    public static bool Draws(DesignResult result) => result.Mixed?.Strategies is { } strategies
        && strategies.Subgames.Where(subgame => subgame.Probability > 0).Select(subgame => subgame.RealTime).Append(strategies.DayAhead)
            .Any(stage => stage.Values.Any(draws => draws.Count > 1));

    public static string Kind(DesignResult result) => result.Approximate ? "best play found"
        : Draws(result) ? "mixed equilibrium found"
        : result.Worst is null ? "equilibrium found"
        : "equilibrium with its strategies";

    /// <summary>How a finding starts where the mixed play is the only one.</summary>
    public static string Opening(DesignResult result) =>
        (result is { Complete: true, Approximate: false } ? "No pure day-ahead bids are an equilibrium. " : "")
        + $"In the {Kind(result)},{(Draws(result) ? " on average," : "")}";

    public static IEnumerable<Block> Meaning(IReadOnlyList<DesignResult> designs)
    {
        if (designs.Where(Draws).Select(design => design.Design).ToList() is [_, ..] drawing)
        {
            yield return new Paragraph($"Under {Words.List(drawing)}, firms vary their bids at random, since a rival could exploit a "
                + "bid that it foresaw. The figures are averages over those draws, and a single hour may differ. "
                + "Other mixed equilibria may exist.");
        }

        if (designs.Where(OverRanges).ToList() is not [_, ..] ranged)
            yield break;
        yield return Table.Of("The most that a firm could still gain per hour", ranged)
            .Text("Design", design => design.Design)
            .Number("Regret", design => design.Mixed!.Regret)
            .Number("Tolerance", design => design.Mixed!.Tolerance)
            .Number("If all bid cost", design => design.Mixed!.TruthfulRegret)
            .Number("Share", design => design.Mixed!.TruthfulRegret > 0
            ? design.Mixed.Regret / design.Mixed.TruthfulRegret : null, Quantity.Share)
            .Text("Checked against", design => Scope(design.Mixed!))
            .Explain("A play counts as an equilibrium if its regret is within the tolerance. Others may exist, worse or better"
                + (designs.Count > 1 ? ", so a gap between designs need not be due to their rules." : "."));
    }

    public static IEnumerable<string> Limits(DesignResult result)
    {
        if (result.Mixed is not { Tolerance: { } tolerance } play)
            yield break;
        if (result.Approximate)
        {
            yield return $"The result is approximate: {(result.StoppedAtLimit ? "the time ran out" : "the search stalled")} "
                + $"while a firm could still gain {Numbers.Money(result.Regret)} an hour, "
                + $"above the tolerance of {Numbers.Money(tolerance)}.";
        }

        if (play.RegretAgainst == RegretScope.OneBidAtATime)
            yield return "The regret is no proof: a firm's bids were moved one by one and together, but not in every combination.";
        if (play.RegretAgainst == RegretScope.OneStageAtATime)
        {
            yield return "The regret is no proof. With this many units, bids were moved in one stage at a time, one by one and together: "
                + "after a day-ahead deviation every firm keeps its real-time bids. "
                + "--method exact solves those subgames too, far more slowly.";
        }

        if (play.SamplingError is { } error)
            yield return $"The ranges were sampled. Between the samples, a firm may gain an estimated {Numbers.Money(error)} more.";
    }

    private static string Scope(Outcome play) => play.RegretAgainst switch
    {
        RegretScope.WholeRange => "every bid in the range",
        RegretScope.SampledBids => "samples of the range",
        RegretScope.OneBidAtATime => "one bid at a time",
        RegretScope.OneStageAtATime => "one stage at a time",
        _ => "every bid it has",
    };
}
