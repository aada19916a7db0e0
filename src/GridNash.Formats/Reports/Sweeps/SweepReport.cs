using GridNash.Formats.Documents;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>A sweep's totals by case and design, all over the same hours, with what limits them and its heaviest gaming.</summary>
internal sealed class SweepReport(SweepPlan plan, SweepResult result, ComparedHours hours)
{
    private readonly SweepView view = new(plan, result, hours);

    /// <summary>The report. Only a page reads <paramref name="cells"/>, for its charts.</summary>
    public Report Build(IEnumerable<SweepCell> cells) => new(result.Study, Scope(), Blocks(cells));

    private static string Because(RowStatus status) => status switch
    {
        RowStatus.NoEquilibrium => "with no pure equilibrium",
        RowStatus.Undetermined => "in which no equilibrium could be proved",
        RowStatus.NotFound => "in which no equilibrium was found",
        RowStatus.CannotClear => "that cannot clear",
        RowStatus.Refused => "refused as input",
        _ => "in which GridNash itself failed",
    };

    private string Scope()
    {
        string[] axes = [.. plan.Axes.Select(axis => $"{Words.Count(axis.Values.Count, "value")} of {axis.Name()}")];
        string length = view.IsHourly ? "" : $" ({SweepView.InHours(plan.Hours.Sum(plan.Series.LengthOf))})";
        string[] periods = plan.Sample is { } sample
            ? [$"a sample of {Numbers.Count(plan.Hours.Count)} of {Words.Count(sample.Periods, view.Period)}"]
            : plan.Hours.Count > 0 ? [Words.Count(plan.Hours.Count, view.Period) + length]
            : [];
        string all = string.Join(" × ", axes.Concat(periods));
        return $"A sweep over {all}{(axes.Length + periods.Length > 1 ? $": {Words.Count(result.Cells, "cell")}" : "")}."
            + (view.IsSample ? " Its totals are estimates." : "");
    }

    private IEnumerable<Block> Blocks(IEnumerable<SweepCell> cells)
    {
        var (tables, breakdown) = (new SweepTotalsTables(view), new BreakdownReport(view));
        foreach (string finding in new SweepFindings(view).All().Concat(breakdown.Findings()))
            yield return new Paragraph(finding, Tone.Finding);
        foreach (string note in result.Notes)
            yield return new Paragraph(note, Tone.Caveat);
        if (hours.Count > 0)
            yield return tables.Costs();
        foreach (string caveat in Caveats())
            yield return new Paragraph(caveat, Tone.Caveat);
        if (hours.Count == 0)
            yield break;
        foreach (var block in new SampleReport(view).Blocks())
            yield return block;
        yield return new PageOnly(() => new SweepCharts(view).Draw(cells));
        foreach (var table in tables.Others().Concat(breakdown.Tables()))
            yield return table;
        yield return result.HeaviestGaming.Values.Any(heaviest => heaviest.Count > 0)
            ? tables.Heaviest()
            : new Paragraph($"No worst equilibrium{(view.IsSample ? " in the sample" : "")} has inc-dec gaming, "
                + "or a gain for the producers over truthful bidding.");
    }

    private IEnumerable<string> Caveats()
    {
        string rest = $"{SweepFolder.Summary} has every {view.SolvedCell}, with its figures or the reason why it has none.";
        if (hours.Count == 0)
        {
            yield return $"No {view.SolvedCell} has an equilibrium, so there are no totals. {rest}";
        }
        else if (hours.Count < plan.CellsPerCase && view.IsSample)
        {
            yield return $"So that they can be compared, all totals and charts rest on the same {Numbers.Count(hours.Count)} of the "
                + $"{Words.Count(plan.CellsPerCase, $"sampled {view.Period}")}. How many hours those stand for is itself uncertain, which "
                + $"widens the margins. {rest}";
        }
        else if (hours.Count < plan.CellsPerCase)
        {
            yield return $"So that they can be compared, all totals and charts cover the same {Numbers.Count(hours.Count)} of "
                + $"{Words.Count(plan.CellsPerCase, view.Period)}. Those may not be typical of the others. {rest}";
        }
        else if (view.Any(totals => totals.LeftOut.Count > 0))
        {
            yield return $"Where a design has no equilibrium, it has no totals. {rest}";
        }

        foreach (var shared in from design in result.Designs from caveat in Caveats(design.Value) group design.Key by caveat)
            yield return $"Under {Words.List(shared, 12)}, {shared.Key}.";
        if (MeetsShocksUnevenly())
            yield return "The totals are not alike in kind: the shocks count only where a design has a real-time market.";
        if (CutsBlocks())
        {
            yield return $"These totals do not rank the designs: they cover only part of a block of {plan.Horizon} {view.Period}s, within "
                + "which storage moves cost differently under each design. Compare whole blocks.";
        }
    }

    // A sample's weights stand for whole blocks, and its margins allow for the rest.
    private bool CutsBlocks() =>
        plan is { Horizon: { } horizon, Sample: null, Designs.Count: > 1 }
        && plan.Hours.Where((_, period) => hours.Includes(period)).CountBy(hour => hour / horizon)
            .Any(block => block.Value < Math.Min(horizon, plan.Series.Hours - block.Key * horizon));

    private bool MeetsShocksUnevenly()
    {
        if (plan.Market.Shocks.Count == 0)
            return false;
        var designs = result.ByCase.Where(one => one.Designs.Values.Any(totals => totals.Sum is not null))
            .SelectMany(one => plan.StudyOf(one.Case * plan.CellsPerCase).Designs);
        return designs.DistinctBy(design => design.RealTime is null).Skip(1).Any();
    }

    private IEnumerable<string> Caveats(DesignTotals totals)
    {
        if (totals.SummedCells < totals.Cells)
        {
            var reasons = totals.LeftOut.Select(left => $"{Numbers.Count(left.Value)} {Because(left.Key)}");
            if (totals.UnmatchedCells > 0)
            {
                string others = plan.Axes.Count == 0 ? "in which another design" : $"in whose {view.Period} another design or case";
                reasons = reasons.Append($"{Numbers.Count(totals.UnmatchedCells)} {others} has no equilibrium");
            }

            yield return $"the totals leave out {Numbers.Count(totals.Cells - totals.SummedCells)} of "
                + $"{Words.Count(totals.Cells, view.SolvedCell)}: {Words.List(reasons, 12)}";
        }

        (int Cells, string What)[] limits =
        [
            (totals.ApproximateCells, "the play leaves some regret, and is no exact equilibrium"),
            (totals.IncompleteCells, "other equilibria may exist, so the ranges may be wider"),
            (totals.OverloadedCells, "lines stay overloaded, so the cost is not that of a dispatch that can be run, and is not ranked"),
            (totals.SheddingCells, "demand is shed. The cost counts it at the price cap, but the payments do not"),
            (totals.StoppedCells, "the time limit ended the work. The same sweep with a longer limit takes these up again"),
        ];
        foreach (var (count, what) in limits.Where(limit => limit.Cells > 0))
            yield return $"in {Words.Count(count, view.SolvedCell)}, {what}";
    }
}
