using GridNash.Formats.Documents;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>What a sweep comes to, in plain words.</summary>
internal sealed class SweepFindings(SweepView view)
{
    private readonly SweepStandings standings = view.Result.Standings;
    private readonly SweepFigure figure = view.Ranked;

    private string Best => figure.MoreIsBetter ? "highest" : "lowest";

    private string Worst => figure.MoreIsBetter ? "lowest" : "highest";

    private string Subject => $"{figure.Name} {(figure.IsPlural ? "are" : "is")}";

    private string InWorst => view.Any(totals => totals.IncompleteCells > 0) ? "the worst equilibria found" : "the worst equilibria";

    private string Unserved =>
        view.Sheds && SweepFigure.Payments.Contains(figure) ? " Demand is shed, and a payment that is lower for that is no saving." : "";

    public IEnumerable<string> All()
    {
        string?[] findings = view.Result.ByCase is [var only]
            ? [OneCase(only), new SampleReport(view).Finding(only), Consumers(only), ExtraPayoff(only)] : [ManyCases()];
        return findings.OfType<string>();
    }

    private static string Gap(double value, double reference) =>
        Numbers.Money(Math.Abs(value - reference))
        + (reference > Numbers.Negligible ? $" ({Numbers.Percent(Math.Abs(value / reference - 1))})" : "")
        + (value > reference ? " more" : " less");

    private static string Between(double least, double most) =>
        SweepStandings.Tie(least, most) ? Numbers.Money(most) : $"{Numbers.Money(least)} to {Numbers.Money(most)}";

    private string Opening()
    {
        if (view.Plan.Hours.Count == 0)
            return "In one hour";
        if (view.IsSample)
            return $"Estimated for {SweepView.InHours(view.Hours.Duration)} from a sample of {Words.Count(view.Hours.Count, view.Period)}";
        if (view.Hours.Count == view.Plan.CellsPerCase)
            return $"Over the {view.Span}";
        return view.Any(totals => totals.SummedCells < view.Hours.Count * view.Plan.Cases)
            ? $"Over the {view.Span} compared"
            : $"Over the {view.Span} in which every design has an equilibrium{(view.Plan.Cases > 1 ? " in every case" : "")}";
    }

    private string? OneCase(CaseTotals totals)
    {
        var ranked = standings.Rank(totals);
        if (ranked.Count < 2)
            return null;
        var (first, last) = (ranked[0].Value, ranked[^1].Value);
        string finding = SweepStandings.Tie(first, last)
            ? $"the same under {Level(first)}"
            : $"{Best} under {Level(first)}, and {Worst} under {Level(last)}: {Gap(last, first)}";
        string reversal = CanReverse(totals.Designs[ranked[0].Design].Sum!, totals.Designs[ranked[^1].Design].Sum!)
            ? $"; in others, the order can {(SweepStandings.Tie(first, last) ? "differ" : "be reversed")}"
            : "";
        return $"{Opening()}, {Subject} {finding}. This takes {InWorst}{reversal}.{Unserved}";

        string Level(double value) =>
            $"{Words.List(ranked.Where(one => SweepStandings.Tie(one.Value, value)).Select(one => one.Design))}, at {Numbers.Money(value)}";
    }

    private bool CanReverse(HourlyFigures best, HourlyFigures worst)
    {
        var (lower, higher) = figure.MoreIsBetter ? (worst, best) : (best, worst);
        return figure.Max(lower) is { } top && figure.Min(higher) is { } bottom && bottom < top && !SweepStandings.Tie(bottom, top);
    }

    private string? ManyCases()
    {
        if (standings is not { Best: { } best, Worst: { } worst } || (best == worst && best.Ties == 0))
            return null;
        if (SweepStandings.Tie(best.Value, worst.Value))
            return $"{Opening()}, {Subject} the same wherever ranked, at {Numbers.Money(best.Value)}. This takes {InWorst}.{Unserved}";
        string ends = $"{Best} at {Place(best)}, and {Worst} at {Place(worst)}";
        var wins =
            from design in standings.BestIn
            where design.Value > 0
            orderby design.Value descending
            select $"{design.Key} in {(design.Value == standings.RankedCases && design.Value > 1 ? "all" : Numbers.Count(design.Value))}";
        string ties = standings.BestIn.Values.Sum() > standings.RankedCases ? ", counting ties" : "";
        string within = standings.RankedCases == 0 ? ""
            : $" Of the {Words.Count(standings.RankedCases, "case")} in which designs are ranked, "
                + $"the {Best} is {Words.List(wins, 12)}{ties}.";
        return $"{Opening()}, {Subject} {ends}.{within} This takes {InWorst}.{Unserved}";

        string Place(RankedTotal total) => $"{Numbers.Money(total.Value)} ({total.Design}, with {view.Describe(total.Case)}"
            + $"{(total.Ties > 0 ? $"; tied with {Words.Count(total.Ties, "other total")}" : "")})";
    }

    // Where designs serve different demand, paying less is no sign of being better off.
    private string? Consumers(CaseTotals totals)
    {
        var ranges = (
            from design in totals.Designs
            let sum = design.Value.Sum
            where design.Value.OverloadedCells == 0 && sum is { MinConsumerCost: not null, MaxConsumerCost: not null }
            orderby sum.MaxConsumerCost
            select (Design: design.Key, Min: sum.MinConsumerCost!.Value, Max: sum.MaxConsumerCost!.Value)).ToList();
        if (view.IsElastic || view.Sheds || ranges.Count < 2)
            return null;
        string pay = $"With the operator's net expense, consumers {(view.IsSample ? "are estimated to " : "")}pay";
        string unsure = view.IsSample ? " The sample's error may change the order, too." : "";
        string which = view.Any(design => design.IncompleteCells > 0) ? "of the equilibria found" : "equilibria";
        var least = ranges.Where(range => SweepStandings.Tie(range.Max, ranges[0].Max)).MinBy(range => range.Min);
        var rivals = ranges.FindAll(range => range == least || (range.Min < least.Max && !SweepStandings.Tie(range.Min, least.Max)));
        if (rivals.Count > 1)
        {
            return $"{pay} {Words.List(rivals.Select(range => $"{Between(range.Min, range.Max)} under {range.Design}"), 12)}. "
                + $"These ranges overlap, so which design is cheapest for them depends on the equilibria played.{unsure}";
        }

        var alike = ranges.FindAll(range => SweepStandings.Tie(range.Min, least.Min) && SweepStandings.Tie(range.Max, least.Max));
        return $"{pay} {(alike.Count == ranges.Count ? "the same" : "least")} under {Words.List(alike.Select(range => range.Design))}, "
            + $"whichever {which} are played: {Between(least.Min, least.Max)}.{unsure}";
    }

    private string? ExtraPayoff(CaseTotals totals)
    {
        string[] extras =
        [
            .. from design in totals.Designs
               let extra = design.Value.Sum?.ExtraPayoff ?? 0
               where extra > Numbers.Negligible
               select $"{Numbers.Money(extra)} under {design.Key}",
        ];
        string receive = view.IsSample ? "receive an estimated" : "receive";
        string onTop = LargeGameReport.OnTopOfNodal(totals.Designs.Values.Any(design => design.Sum?.ChargedMwh is not null));
        return extras.Length > 0 ? $"{onTop}, the small producers {receive} {Words.List(extras, 12)}." : null;
    }
}
