using GridNash.Formats.Documents;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>How far a sample's totals, and the gaps between its designs, may be from those of all the hours.</summary>
internal sealed class SampleReport(SweepView view)
{
    private const string Margins =
        "± is the margin at 95% confidence. It is empty where the sampled hours show no spread to tell it from.";

    private IEnumerable<SweepFigure> Figures => new[] { view.Ranked, SweepFigure.ConsumerCost }.Distinct();

    /// <summary>Which designs the sample tells from the one that does best in it.</summary>
    public string? Finding(CaseTotals totals)
    {
        if (totals.Estimates is not { } estimates || view.Result.Standings.Rank(totals) is not [var best, _, ..] ranked)
            return null;
        var gaps = ranked.Skip(1).Select(other => (other.Design, Gap: estimates.First(total =>
            total.Figure == view.Ranked.Key && new[] { total.Design, total.Minus }.ToHashSet().SetEquals([best.Design, other.Design]))))
                .ToList();
        string[] sizes =
        [
            .. from one in gaps
               where one.Gap.Margin is not null
               select $"{Money(Math.Abs(one.Gap.Estimate))} ± {Money(one.Gap.Margin!.Value)} for {one.Design}",
        ];
        string[] unsure = [.. from one in gaps where !one.Gap.ExcludesZero() select one.Design];
        string?[] sentences =
        [
            sizes.Length == 0 ? null : $"At 95% confidence, the gap to {best.Design} is {Words.List(sizes, 12)}.",
            unsure.Length == 0 ? null : $"This sample cannot tell {Words.List(unsure, 12)} from {best.Design}.",
        ];
        return string.Join(' ', sentences.OfType<string>());

        string Money(double value) =>
            Numbers.Format(value, Quantity.Money, gaps.Max(one => Math.Max(Math.Abs(one.Gap.Estimate), one.Gap.Margin ?? 0)));
    }

    public IEnumerable<Block> Blocks()
    {
        if (view.Plan.Sample is not { } sample)
            yield break;
        yield return new Paragraph(
            $"Every total is an estimate: {Numbers.Count(sample.Draws.Count)} of {Words.Count(sample.Periods, view.Period)} were solved, "
            + $"and each stands for others with similar demand and available output. No margin allows for a rare and costly {view.Period} "
            + "that is unlike all those drawn. Ranges over equilibria are estimates too, and do not include this error.",
            Tone.Caveat);
        var rows = (
            from one in view.Result.ByCase
            from pair in (one.Estimates ?? []).GroupBy(total => (total.Design, total.Minus))
            select new EstimateRow(one.Values, pair.Key.Design, pair.Key.Minus, pair.ToDictionary(total => total.Figure))).ToList();
        yield return view.Begin("Totals and their margins", rows.FindAll(row => row.Minus is null), row => (row.Values, row.Design))
            .Each(Figures.Concat(view.Gaming), WithMargin)
            .Explain($"In the worst equilibria. {Margins}{view.OnlyFirstCases(SweepFolder.Estimates)}");
        if (rows.FindAll(row => row.Minus is not null) is { Count: > 0 } gaps)
        {
            yield return view.Begin("Gaps between designs", gaps, row => (row.Values, row.Design)).Text("Minus", row => row.Minus).Keys()
                .Each(Figures, WithMargin)
                .Explain(
                    "Both designs are solved in the same hours, so a gap is often surer than either total. One that is within its margin "
                    + $"may have either sign. {SweepFolder.Estimates} has more figures.");
        }
    }

    private static Table<EstimateRow> WithMargin(Table<EstimateRow> table, SweepFigure figure) => table
        .Number(figure.Title, row => row.Totals.GetValueOrDefault(figure.Key)?.Estimate)
        .Number($"{figure.Title} ±", row => row.Totals.GetValueOrDefault(figure.Key)?.Margin);

    private sealed record EstimateRow(
        IReadOnlyDictionary<string, string> Values, string Design, string? Minus, Dictionary<string, SampledTotal> Totals);
}
