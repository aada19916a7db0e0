using GridNash.Formats.Documents;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;

namespace GridNash.Formats.Reports.Sweeps;

/// <summary>The tables of a sweep's report. Each has a row for each case and design, so no case is added to another.</summary>
internal sealed class SweepTotalsTables(SweepView view)
{
    private const string PaymentsInWords = "Consumers' cost is load payments plus the operator's net expense, which reaches them through "
        + "network charges. Ranges do not add up, since their ends may belong to different equilibria.";

    private readonly DesignInCase[] rows =
        [.. from one in view.Result.ByCase from design in one.Designs select new DesignInCase(one.Values, design.Key, design.Value)];

    private string RangeInWords =>
        $"Lowest and highest are over {(view.Plan.Hours.Count == 0 ? "the" : $"each {view.Period}'s")} equilibria.";

    public Table Costs()
    {
        var (result, cost) = (view.Result, view.Cost);
        var table = Begin(cost.Title, rows)
            .Text("Note", row => Note(row.Totals))
            .Number("Truthful", row => view.Sheds ? row.Totals.TruthfulCostWithShedding : row.Totals.TruthfulCost);
        return Range(table, cost, "Lowest", "Highest", "Worst equilibrium")
            .Number("Production alone", row => view.Sheds ? row.Totals.Sum?.ProductionCost : null)
            .Number("Shed MWh", row => view.Sheds ? row.Totals.Sum?.ShedMwh : null, Quantity.Mw)
            .Explain(RangeInWords
                + (view.Sheds ? " Shed demand counts at the price cap. The last two columns are for the worst equilibrium." : "")
                + (result.Cases > result.ByCase.Count
                ? $" Only the first {Numbers.Count(result.ByCase.Count)} cases are counted here." : "")
                + (result.Cases > 1 ? $" {SweepFolder.Totals} has every case and figure." : ""));
    }

    public IEnumerable<Table> Others()
    {
        DesignInCase[] summed = Array.FindAll(rows, row => row.Totals.Sum is not null);
        if (summed.Length == 0)
            yield break;
        if (view.IsElastic)
        {
            yield return Range(Begin("Welfare", summed), SweepFigure.Welfare, "Lowest", "Highest", "Worst equilibrium")
                .Explain("Demand is elastic, so a lower cost or payment may just mean that less is consumed.");
        }

        if (view.Plan.Cases == 1)
        {
            yield return Payments(summed);
        }
        else
        {
            yield return Begin("What consumers pay", summed).Each([SweepFigure.LoadPayments, SweepFigure.ConsumerCost], Range)
                .Explain(PaymentsInWords);
            yield return Begin("Operator and producers", summed).Each([SweepFigure.OperatorNetExpense, SweepFigure.TotalProfit], Range);
            if (view.FurtherPayments.Any())
                yield return Begin("Further payments", summed).Each(view.FurtherPayments, Range);
        }

        if (summed.Any(row => row.Totals.Sum?.ChargedMwh is not null))
        {
            yield return Begin("Storage", summed)
                .Number("Charged MWh", row => row.Totals.Sum?.ChargedMwh, Quantity.Mw)
                .Number("Discharged MWh", row => row.Totals.Sum?.DischargedMwh, Quantity.Mw)
                .Number("Turned MWh", row => row.Totals.Sum?.TurnedMwh, Quantity.Mw)
                .Explain("Charging and discharging are the day-ahead schedule. Turned is what real time cancels of it, in the worst "
                    + "equilibria.");
        }

        yield return Gaming(summed);
    }

    public Table Heaviest()
    {
        var plan = view.Plan;
        return Table
            .Of(
                $"The {view.SolvedCell}s of heaviest gaming",
                from design in view.Result.HeaviestGaming from at in design.Value select (Design: design.Key, At: at, at.Figures))
            .Text("Design", row => row.Design)
            .Each(plan.Axes, (table, axis) => table.Text(axis.Name(), row => row.At.Values[axis.Name()]))
            .Each(plan.Hours.Take(1), (table, _) => table.Text(view.IsHourly ? "Hour" : "Period", row => $"{row.At.Hour}"))
            .Keys()
            .Text("Time", row => row.At.Time == $"{row.At.Hour}" ? null : row.At.Time)
            .Number("Inc-dec MWh", row => row.Figures.IncDecMwh, Quantity.Mw)
            .Number("Withheld MWh", row => OfFirms(row.Design, row.Figures.WithheldMwh), Quantity.Mw)
            .Number("Firms' gain", row => OfFirms(row.Design, row.Figures.GainOverTruthful))
            .Number("Extra payoff", row => row.Figures.ExtraPayoff)
            .Number("Cost above truthful", row => SweepCharts.Excess(row.Figures, row.At.TruthfulCost, row.At.TruthfulCostWithShedding))
            .Explain("By the energy oversold or withheld, and then by the gain."
                + (view.Any(totals => totals.UnmatchedCells > 0) ? $" Each is one {view.Cell}, and need not be among those summed." : ""));
    }

    private static string? Note(DesignTotals totals) => totals switch
    {
        { Sum: null } when totals.LeftOut.GetValueOrDefault(RowStatus.CannotClear) == totals.Cells => "cannot clear",
        { Sum: null } when totals.LeftOut.GetValueOrDefault(RowStatus.Refused) == totals.Cells => "refused",
        { Sum: null } => "no totals",
        { OverloadedCells: > 0 } => "cannot be run",
        _ => null,
    };

    private static Table<DesignInCase> Range(Table<DesignInCase> table, SweepFigure figure) =>
        Range(table, figure, $"{figure.Title}, lowest", $"{figure.Title}, highest", $"{figure.Title} in the worst equilibrium");

    // Some figures, and rows that an older release saved, have only the worst equilibrium's value.
    private static Table<DesignInCase> Range(Table<DesignInCase> table, SweepFigure figure, string min, string max, string worst) => table
        .Number(min, row => row.Totals.Sum is { } sum ? figure.Min(sum) : null)
        .Number(max, row => row.Totals.Sum is { } sum ? figure.Max(sum) : null)
        .Number(worst, row => row.Totals.Sum is { } sum && figure.Max(sum) is null ? figure.Worst(sum) : null);

    private Table Payments(DesignInCase[] summed) => Table
        .Of($"Payments {view.Over}", from figure in view.Payments from row in summed select (Figure: figure, row.Design, row.Totals.Sum))
        .Text("Payment", row => row.Figure.Title)
        .Text("Design", row => row.Design)
        .Keys()
        .Number("Lowest", row => row.Figure.Min(row.Sum!))
        .Number("Highest", row => row.Figure.Max(row.Sum!))
        .Number("Worst equilibrium", row => row.Figure.Worst(row.Sum!))
        .Explain(PaymentsInWords);

    private Table<DesignInCase> Gaming(DesignInCase[] summed)
    {
        bool oversells = view.Any(totals => totals.IncDecCells > 0), withholds = view.Any(totals => totals.WithholdingCells > 0);
        bool hasFirms = summed.Any(row => !view.IsLargeGame(row.Design)), counts = view.Plan.CellsPerCase > 1;
        string counted = view.IsSample ? $"Sampled {view.Period}s with inc-dec" : $"Inc-dec {view.Period}s";
        return Begin("Gaming in the worst equilibria", summed)
            .Number("Redispatch MWh", row => row.Totals.Sum?.RedispatchMwh, Quantity.Mw)
            .Number("Firms' gain", row => OfFirms(row.Design, row.Totals.Sum?.GainOverTruthful))
            .Number("Extra payoff", row => row.Totals.Sum?.ExtraPayoff)
            .Number("Inc-dec MWh", row => row.Totals.Sum?.IncDecMwh, Quantity.Mw)
            .Number("Inc-dec gain", row => oversells ? OfFirms(row.Design, row.Totals.Sum?.IncDecGain) : null)
            .Number(counted, row => oversells && counts ? row.Totals.IncDecCells : null, Quantity.Count)
            .Number("Withheld MWh", row => OfFirms(row.Design, row.Totals.Sum?.WithheldMwh), Quantity.Mw)
            .Number("Withholding gain", row => withholds ? OfFirms(row.Design, row.Totals.Sum?.WithholdingGain) : null)
            .Explain(string.Join(' ', Meanings()));

        IEnumerable<string> Meanings()
        {
            if (hasFirms)
                yield return "The firms' gain is over truthful bidding by all.";
            if (summed.Any(row => row.Totals.Sum?.WithheldMwh is not null))
            {
                yield return "Inc-dec energy is sold only by offering below cost, and is bought back."
                    + (hasFirms ? " Withheld energy is kept back by offering above cost, and is called up." : "");
            }

            if (summed.Any(row => row.Totals.Sum?.ExtraPayoff is not null))
                yield return "Extra payoff is what small producers receive beyond nodal pricing.";
        }
    }

    private double? OfFirms(string design, double? figure) => view.IsLargeGame(design) ? null : figure;

    private Table<DesignInCase> Begin(string title, DesignInCase[] shown) => view.Begin(title, shown, row => (row.Values, row.Design));

    private sealed record DesignInCase(IReadOnlyDictionary<string, string> Values, string Design, DesignTotals Totals);
}
