using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Plays;
using GridNash.Studies;

namespace GridNash.Formats.Reports;

/// <summary>What a comparison's answer hangs on, each with how much it matters where the result shows that.</summary>
internal static class Assumptions
{
    public static IEnumerable<string> Of(Study study, DesignResult[] designs, GapToNodal gaps)
    {
        DesignResult[] alike = [.. designs.Where(design => design.Answer is not null && gaps.Mismatch(design) is null)];
        string?[] sentences = [Selection(alike), Cause(alike, gaps), Switching(alike, gaps), Bids(study, designs), Hours(study)];
        return sentences.OfType<string>();
    }

    private static bool Exceeds(double a, double b) => a > b + Tolerances.BetweenSolvers(b);

    // Two designs can be ranked without knowing which equilibrium is played only if their ranges do not overlap.
    private static string? Selection(DesignResult[] designs)
    {
        var measure = Yardstick.Of(designs);
        if (designs.Length < 2 || !designs.Any(design => measure.Range(design) is { } range && Exceeds(range.Max, range.Min)))
            return null;
        List<string> open =
        [
            .. from first in designs.Index()
               from second in designs[(first.Index + 1)..]
               where measure.Range(first.Item) is { } a && measure.Range(second) is { } b && Exceeds(a.Max, b.Min) && Exceeds(b.Max, a.Min)
               select $"{first.Item.Design} against {second.Design}",
        ];
        return open.Count == 0
            ? $"Which equilibrium is played: among those found, no choice reverses the order of two designs by {measure.Name}."
            : $"Which equilibrium is played: it decides the order by {measure.Name} of {Words.List(open, 4)}, since their ranges overlap.";
    }

    private static string? Cause(DesignResult[] designs, GapToNodal gaps)
    {
        if (Dearest(designs, gaps) is not { } dearest || gaps.Of(dearest) is not { } gap)
            return null;
        double honest = dearest.Truthful.CostWithShedding - (gaps.Nodal?.Truthful.CostWithShedding ?? gaps.Cost ?? 0);
        return $"That firms bid for profit: {dearest.Design} costs up to {Numbers.Money(gap)} more than nodal pricing, against "
            + (Exceeds(Math.Abs(honest), 0) ? $"{Numbers.Money(Math.Abs(honest))} {(honest > 0 ? "more" : "less")}" : "no more")
            + " if everyone bids cost.";
    }

    private static string? Switching(DesignResult[] designs, GapToNodal gaps) =>
        Dearest(designs, gaps) is { Answer: { } play } dearest && Exceeds(play.SwitchingCost, 0)
            && !Exceeds(dearest.CostWithShedding?.Max ?? 0, play.CostWithShedding)
            ? $"The cost of changing output late: it makes up {Numbers.Money(play.SwitchingCost)} of the cost of {dearest.Design}, "
                + "and comes from the study's costs of regulation."
            : null;

    // With elastic demand, a higher cost need be no loss.
    private static DesignResult? Dearest(DesignResult[] designs, GapToNodal gaps) =>
        designs.Where(design => design.Welfare is null && Exceeds(gaps.Of(design) ?? 0, 0)).MaxBy(gaps.Of);

    private static string? Bids(Study study, DesignResult[] designs)
    {
        bool lists = designs.Any(design => design is { LargeGame: null, DayAheadProfiles: > 1 } && !MixedFindings.OverRanges(design));
        string remedy = study.Market.Units.Any(unit => unit.BidSlopes.Count > 0) ? "Try finer ones" : "--bids range allows any bid between";
        return lists ? $"The bids on offer: firms choose from the study's lists, and others may give other figures. {remedy}." : null;
    }

    private static string? Hours(Study study) => study.Timeline is { Series.Hours: > 1 } time
        ? $"The hour: this is one of {Numbers.Count(time.Series.Hours)}, and congestion varies. gridnash sweep sums over them all."
        : null;
}
