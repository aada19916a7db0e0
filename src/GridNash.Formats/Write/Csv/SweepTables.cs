using GridNash.Formats.Documents;
using GridNash.Sweeps;

namespace GridNash.Formats.Write.Csv;

/// <summary>A sweep's CSV files, written row by row.</summary>
internal static class SweepTables
{
    private static readonly (string Header, Func<HourlyFigures, double?> Value)[] Figures =
    [
        ("production_cost", figures => figures.ProductionCost),
        ("min_production_cost", figures => figures.MinProductionCost),
        ("max_production_cost", figures => figures.MaxProductionCost),
        ("bid_cost", figures => figures.BidCost),
        ("welfare", figures => figures.Welfare),
        ("total_profit", figures => figures.TotalProfit),
        ("gain_over_truthful", figures => figures.GainOverTruthful),
        ("load_payments", figures => figures.LoadPayments),
        ("operator_net_expense", figures => figures.OperatorNetExpense),
        ("redispatch_expense", figures => figures.RedispatchExpense),
        ("overload_mwh", figures => figures.OverloadMwh),
        ("redispatch_mwh", figures => figures.RedispatchMwh),
        ("inc_dec_mwh", figures => figures.IncDecMwh),
        ("shed_mwh", figures => figures.ShedMwh),
    ];

    // These follow all the columns of release 1, which keep their places.
    private static readonly (string Header, Func<HourlyFigures, double?> Value)[] FurtherFigures =
    [
        ("cost_with_shedding", figures => figures.CostWithShedding),
        ("min_cost_with_shedding", figures => figures.MinCostWithShedding),
        ("max_cost_with_shedding", figures => figures.MaxCostWithShedding),
        ("min_welfare", figures => figures.MinWelfare),
        ("max_welfare", figures => figures.MaxWelfare),
        ("min_total_profit", figures => figures.MinTotalProfit),
        ("max_total_profit", figures => figures.MaxTotalProfit),
        ("min_load_payments", figures => figures.MinLoadPayments),
        ("max_load_payments", figures => figures.MaxLoadPayments),
        ("min_operator_net_expense", figures => figures.MinOperatorNetExpense),
        ("max_operator_net_expense", figures => figures.MaxOperatorNetExpense),
        ("consumer_cost", figures => figures.ConsumerCost),
        ("min_consumer_cost", figures => figures.MinConsumerCost),
        ("max_consumer_cost", figures => figures.MaxConsumerCost),
        ("inc_dec_gain", figures => figures.IncDecGain),
        ("withheld_mwh", figures => figures.WithheldMwh),
        ("withholding_gain", figures => figures.WithholdingGain),
        ("extra_payoff", figures => figures.ExtraPayoff),
        ("min_redispatch_expense", figures => figures.MinRedispatchExpense),
        ("max_redispatch_expense", figures => figures.MaxRedispatchExpense),
        ("subsidy", figures => figures.Subsidy),
        ("min_subsidy", figures => figures.MinSubsidy),
        ("max_subsidy", figures => figures.MaxSubsidy),
        ("contract_profit", figures => figures.ContractProfit),
        ("min_contract_profit", figures => figures.MinContractProfit),
        ("max_contract_profit", figures => figures.MaxContractProfit),
        ("charged_mwh", figures => figures.ChargedMwh),
        ("discharged_mwh", figures => figures.DischargedMwh),
        ("turned_mwh", figures => figures.TurnedMwh),
    ];

    private static readonly (string Header, Func<SweepRow, string> Cell)[] RowColumns =
    [
        ("status", row => Words.Name(row.Status)),
        ("method", row => row.Method is { } method ? Words.Name(method) : ""),
        ("complete", row => row.Complete switch { true => "true", false => "false", null => "" }),
        ("equilibrium_profiles", row => CsvWriter.Number(row.EquilibriumProfiles)),
        ("undetermined_profiles", row => CsvWriter.Number(row.UndeterminedProfiles)),
        ("regret", row => CsvWriter.Number(row.Regret)),
        ("truthful_cost", row => CsvWriter.Number(row.TruthfulCost)),
        .. FigureColumns<SweepRow>(Figures, row => row.Figures),
        ("reason", row => CsvWriter.Text(row.Reason)),
        ("truthful_cost_with_shedding", row => CsvWriter.Number(row.TruthfulCostWithShedding)),
        .. FigureColumns<SweepRow>(FurtherFigures, row => row.Figures),
    ];

    private static readonly (string Header, Func<DesignTotals, string> Cell)[] TotalsColumns =
    [
        ("cells", totals => $"{totals.Cells}"),
        ("summed_cells", totals => $"{totals.SummedCells}"),
        .. Enum.GetValues<RowStatus>().Except([RowStatus.Equilibrium, RowStatus.Approximate]).Select(LeftOutColumn),
        ("approximate_cells", totals => $"{totals.ApproximateCells}"),
        ("incomplete_cells", totals => $"{totals.IncompleteCells}"),
        ("inc_dec_cells", totals => $"{totals.IncDecCells}"),
        ("truthful_cost", totals => CsvWriter.Number(totals.TruthfulCost)),
        .. FigureColumns<DesignTotals>(Figures, totals => totals.Sum),
        ("common_cells", totals => $"{totals.CommonCells}"),
        ("common_production_cost", totals => CsvWriter.Number(totals.CommonSum?.ProductionCost)),
        ("common_welfare", totals => CsvWriter.Number(totals.CommonSum?.Welfare)),
        ("unmatched_cells", totals => $"{totals.UnmatchedCells}"),
        ("overloaded_cells", totals => $"{totals.OverloadedCells}"),
        ("withholding_cells", totals => $"{totals.WithholdingCells}"),
        ("truthful_cost_with_shedding", totals => CsvWriter.Number(totals.TruthfulCostWithShedding)),
        .. FigureColumns<DesignTotals>(FurtherFigures, totals => totals.Sum),
    ];

    /// <summary>One row for each cell and design.</summary>
    public static void WriteSummary(TextWriter writer, SweepPlan plan, ComparedHours hours, IEnumerable<SweepCell> cells)
    {
        string[] timeHeaders = plan.Hours.Count > 0 ? ["hour", "time"] : [];
        var headers = RowColumns.Select(column => column.Header);
        string[] last = ["length_hours", "summed", "weight_hours", "stored_mwh"];
        CsvWriter.WriteRow(writer, ["cell", .. AxisHeaders(plan), .. timeHeaders, "design", .. headers, .. last]);
        foreach (var cell in cells)
        {
            string[] time = plan.HourOf(cell.Index) is { } hour ? [$"{hour}", CsvWriter.Text(plan.TimeOf(cell.Index))] : [];
            string[] keys = [$"{cell.Index}", .. AxisCells(plan, plan.CaseOf(cell.Index)), .. time];
            string length = CsvWriter.Number(plan.LengthOf(cell.Index)), weight = CsvWriter.Number(plan.WeightOf(cell.Index));
            foreach (var (design, row) in plan.Designs.Zip(cell.Rows))
            {
                var values = RowColumns.Select(column => column.Cell(row));
                string summed = row.Figures is not null && hours.Includes(cell.Index) ? "true" : "false";
                CsvWriter.WriteRow(
                    writer, [.. keys, CsvWriter.Text(design.Name), .. values, length, summed, weight, CsvWriter.Number(row.StoredMwh)]);
            }
        }
    }

    /// <summary>Writes the header, and returns what writes a case: one row for each design.</summary>
    public static Action<CaseTotals> BeginTotals(TextWriter writer, SweepPlan plan, ComparedHours hours)
    {
        var headers = TotalsColumns.Select(column => column.Header);
        CsvWriter.WriteRow(writer, ["case", .. AxisHeaders(plan), "design", .. headers, "summed_hours", "estimated"]);
        return ended =>
        {
            string[] keys = [$"{ended.Case}", .. AxisCells(plan, ended.Case)];
            foreach (var (design, totals) in ended.Designs)
            {
                var values = TotalsColumns.Select(column => column.Cell(totals));
                string length = CsvWriter.Number(totals.Sum is null ? 0 : hours.Duration);
                CsvWriter.WriteRow(writer, [.. keys, CsvWriter.Text(design), .. values, length, Estimated(plan)]);
            }
        };
    }

    /// <summary>The cell that says whether a row's totals come from a sample.</summary>
    public static string Estimated(SweepPlan plan) => plan.Sample is null ? "false" : "true";

    public static IEnumerable<string> AxisHeaders(SweepPlan plan) => plan.Axes.Select(axis => CsvWriter.Text(axis.Name()));

    public static IEnumerable<string> AxisCells(SweepPlan plan, int @case) =>
        plan.ValuesOf(@case).Select(value => value.Number is null ? CsvWriter.Text(value.Label) : CsvWriter.Number(value.Number));

    private static IEnumerable<(string, Func<T, string>)> FigureColumns<T>(
        (string Header, Func<HourlyFigures, double?> Value)[] figures, Func<T, HourlyFigures?> figuresOf) =>
        figures.Select(figure => (
            figure.Header,
            new Func<T, string>(item => CsvWriter.Number(figuresOf(item) is { } t ? figure.Value(t) : null))));

    private static (string, Func<DesignTotals, string>) LeftOutColumn(RowStatus status) =>
        ($"{Words.Name(status).Replace('-', '_')}_cells", totals => $"{totals.LeftOut.GetValueOrDefault(status)}");
}
