using GridNash.Formats.Documents;
using GridNash.Formats.Reports.Charts;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports;

/// <summary>A sweep's totals by design and by case, and its heaviest gaming.</summary>
internal sealed class SweepReport(SweepPlan plan, SweepResult result)
{
    private readonly bool elastic = result.Designs.Values.Any(totals => totals.Sum?.Welfare is not null);

    /// <summary>What a cell is to the reader.</summary>
    private readonly string cell = plan.Axes.Count == 0 ? "hour" : "cell";

    private int CommonCells => result.Designs.Values.First().CommonCells;

    private bool DesignsDifferInCells => result.Designs.Values.Any(totals => totals.SummedCells != CommonCells);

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
        string[] hours = plan.Hours.Count > 0 ? [Words.Count(plan.Hours.Count, "hour")] : [];
        string all = string.Join(" × ", axes.Concat(hours));
        return $"A sweep over {all}{(axes.Length + hours.Length > 1 ? $": {Words.Count(result.Cells, "cell")}" : "")}.";
    }

    private IEnumerable<Block> Blocks(IEnumerable<SweepCell> cells)
    {
        if (Finding() is { } finding)
            yield return new Paragraph(finding, Tone.Finding);
        yield return Costs();
        foreach (var shared in from design in result.Designs from caveat in Caveats(design.Value) group design.Key by caveat)
            yield return new Paragraph($"Under {Words.List(shared, 12)}, {shared.Key}.", Tone.Caveat);
        yield return Payments();
        if (result.Cases > 1)
            yield return Cases();
        yield return new PageOnly(() => new SweepCharts(plan, result).Draw(cells));
        yield return result.HeaviestGaming.Values.Any(heaviest => heaviest.Count > 0)
            ? Heaviest()
            : new Paragraph($"In none of the {cell}s summed does the worst equilibrium have inc-dec gaming, or a gain for the firms.");
    }

    // As in a comparison, a schedule that cannot be run is not ranked.
    private string? Finding()
    {
        var ranked = result.Designs.Where(design => design.Value is { CommonSum: not null, OverloadedCells: 0 })
            .Select(design => (Name: design.Key, Value: design.Value.CommonSum!.Welfare ?? design.Value.CommonSum.ProductionCost))
            .OrderBy(design => elastic ? -design.Value : design.Value)
            .ToList();
        if (ranked.Count < 2)
            return null;
        string scope = CommonCells == result.Cells ? "" : " in which every design has an equilibrium";
        string opening = $"Over the {Words.Count(CommonCells, cell)}{scope}, {(elastic ? "welfare" : "production cost")} is";
        var (first, last) = (Level(Numbers.Money(ranked[0].Value)), Level(Numbers.Money(ranked[^1].Value)));
        return first == last
            ? $"{opening} the same under {first}."
            : $"{opening} {(elastic ? "highest" : "lowest")} under {first}, and {(elastic ? "lowest" : "highest")} under {last}.";

        string Level(string money) => $"{Words.List(ranked.Where(d => Numbers.Money(d.Value) == money).Select(d => d.Name))}, at {money}";
    }

    private Table Costs() => Table.Of("Total production cost", result.Designs)
        .Text("Design", design => design.Key)
        .Number($"Summed {cell}s", design => design.Value.SummedCells, Quantity.Count)
        .Number("Truthful", design => design.Value.TruthfulCost)
        .Number("Lowest", design => design.Value.Sum?.MinProductionCost)
        .Number("Highest", design => design.Value.Sum?.MaxProductionCost)
        .Number($"In common {cell}s", design => DesignsDifferInCells ? design.Value.CommonSum?.ProductionCost : null)
        .Number("Welfare", design => design.Value.Sum?.Welfare)
        .Explain($"Lowest and highest are over each {cell}'s equilibria. Every other total takes its worst equilibrium."
            + (DesignsDifferInCells ? $" Compare the designs only in the {Words.Count(CommonCells, cell)} that they have in common." : ""));

    private Table Payments() => Table.Of("Total payments and gaming", result.Designs)
        .Text("Design", design => design.Key)
        .Number("Load payments", design => design.Value.Sum?.LoadPayments)
        .Number("Operator's net expense", design => design.Value.Sum?.OperatorNetExpense)
        .Number("Firms' gain", design => design.Value.Sum?.GainOverTruthful)
        .Number("Redispatch MWh", design => design.Value.Sum?.RedispatchMwh, Quantity.Mw)
        .Number("Inc-dec MWh", design => design.Value.Sum?.IncDecMwh, Quantity.Mw)
        .Number($"Inc-dec {cell}s", design => design.Value.IncDecCells, Quantity.Count)
        .Explain("The firms' gain is over truthful bidding. Inc-dec energy is offered below cost, sold, and bought back in redispatch.");

    private Table Cases() => Table
        .Of(
            "Totals by case",
            from one in result.ByCase from design in one.Designs select (one.Values, Name: design.Key, Totals: design.Value))
        .Each(plan.Axes, (table, axis) => table.Text(axis.Name(), row => row.Values[axis.Name()]))
        .Text("Design", row => row.Name)
        .Keys()
        .Number("Left out", row => row.Totals.Cells - row.Totals.SummedCells is > 0 and int left ? left : null, Quantity.Count)
        .Number("Production cost", row => row.Totals.Sum?.ProductionCost)
        .Number("Welfare", row => row.Totals.Sum?.Welfare)
        .Number("Firms' gain", row => row.Totals.Sum?.GainOverTruthful)
        .Number("Inc-dec MWh", row => row.Totals.Sum?.IncDecMwh, Quantity.Mw)
        .Explain((result.Cases > result.ByCase.Count ? $"Only the first {Numbers.Count(result.ByCase.Count)} cases are counted here. " : "")
            + $"{SweepFolder.Totals} has every case and figure.");

    private Table Heaviest() => Table
        .Of(
            $"The {cell}s of heaviest gaming",
            from design in result.HeaviestGaming from at in design.Value select (Design: design.Key, At: at))
        .Text("Design", row => row.Design)
        .Each(plan.Axes, (table, axis) => table.Text(axis.Name(), row => row.At.Values[axis.Name()]))
        .Each(plan.Hours.Take(1), (table, _) => table.Text("Hour", row => $"{row.At.Hour}"))
        .Keys()
        .Text("Time", row => row.At.Time == $"{row.At.Hour}" ? null : row.At.Time)
        .Number("Inc-dec MWh", row => row.At.Figures.IncDecMwh, Quantity.Mw)
        .Number("Firms' gain", row => row.At.Figures.GainOverTruthful)
        .Number("Cost above truthful", row => row.At.Figures.ProductionCost - row.At.TruthfulCost)
        .Explain("By inc-dec energy, and then by the firms' gain.");

    private IEnumerable<string> Caveats(DesignTotals totals)
    {
        if (totals.LeftOut.Count > 0)
        {
            var reasons = totals.LeftOut.Select(left => $"{Numbers.Count(left.Value)} {Because(left.Key)}");
            yield return $"the totals leave out {Numbers.Count(totals.Cells - totals.SummedCells)} of "
                + $"{Words.Count(totals.Cells, cell)}: {Words.List(reasons)}. {SweepFolder.Summary} gives each one's reason";
        }

        (int Cells, string What)[] limits =
        [
            (totals.ApproximateCells, "the play rests on least-regret continuations, and is no exact equilibrium"),
            (totals.IncompleteCells, "other equilibria may exist, and may be worse"),
            (totals.OverloadedCells, "lines stay overloaded, so the cost is not that of a dispatch that can be run"),
            (totals.StoppedCells, "the time limit ended the work. The same sweep with a longer limit takes these up again"),
        ];
        foreach (var (count, what) in limits.Where(limit => limit.Cells > 0))
            yield return $"in {Words.Count(count, cell)}, {what}";
        if (totals.Sum is { ShedMwh: > Numbers.Negligible and var shed })
            yield return $"{Numbers.Mw(shed)}h of demand is shed. Production cost does not include its value";
    }
}
