using GridNash.Formats.Documents;
using GridNash.Formats.Reports;
using GridNash.Formats.Reports.Plays;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Formats.Write.Csv;

/// <summary>The CSV files of solved designs. Each is always written, so that none is left over from an earlier run.</summary>
internal static class ResultTables
{
    public static IEnumerable<Table> Of(Study study, Comparison comparison) =>
        Of([.. comparison.Designs.Values], new GapToNodal(study, comparison));

    public static IEnumerable<Table> Of(DesignResult result) => Of([result], gaps: null);

    public static IEnumerable<Table> Domains(IReadOnlyList<(string Design, FlowBasedDomain? Domain)> designs) =>
    [
        Table.Of("shift_keys", from d in designs where d.Domain is not null from key in d.Domain!.ShiftKeys select new { d.Design, key })
            .Text("design", row => row.Design)
            .Text("node", row => row.key.Key)
            .Number("key", row => row.key.Value),
        Table.Of(
                "critical_branches",
                from d in designs
                from branch in d.Domain?.CriticalBranches ?? []
                from ptdf in branch.ZonalPtdf
                select new { d.Design, branch, ptdf })
            .Text("design", row => row.Design)
            .Text("line", row => row.branch.Line)
            .Text("outage", row => row.branch.Outage)
            .Number("margin_mw", row => row.branch.MarginMw)
            .Number("reverse_margin_mw", row => row.branch.ReverseMarginMw)
            .Text("zone", row => row.ptdf.Key)
            .Number("zonal_ptdf", row => row.ptdf.Value)
            .Number("limit_mw", row => row.branch.LimitMw)
            .Number("reverse_limit_mw", row => row.branch.ReverseLimitMw)
            .Number("reliability_margin_mw", row => row.branch.ReliabilityMarginMw)
            .Number("unexplained_flow_mw", row => row.branch.UnexplainedFlowMw)
            .Number("added_margin_mw", row => row.branch.AddedMarginMw)
            .Number("reverse_added_margin_mw", row => row.branch.ReverseAddedMarginMw),
        Table.Of(
                "link_ptdfs",
                from d in designs
                from branch in d.Domain?.CriticalBranches ?? []
                from ptdf in branch.LinkPtdf?.AsEnumerable() ?? []
                select new { d.Design, branch, ptdf })
            .Text("design", row => row.Design)
            .Text("line", row => row.branch.Line)
            .Text("outage", row => row.branch.Outage)
            .Text("link", row => row.ptdf.Key)
            .Number("ptdf", row => row.ptdf.Value),
    ];

    private static IEnumerable<Table> Of(DesignResult[] designs, GapToNodal? gaps) =>
    [
        Summary(designs, gaps),
        .. new PlayTables(designs).All(),
        Bounds(designs),
        Table.Of("market_power", from design in designs from firm in design.MarketPower.Firms select new { design, firm })
            .Text("design", row => row.design.Design)
            .Text("firm", row => row.firm.Key)
            .Number("share", row => row.firm.Value.Share)
            .Number("residual_supply_index", row => row.firm.Value.ResidualSupplyIndex)
            .Flag("pivotal", row => row.firm.Value.Pivotal),
        Table.Of("band", from design in designs from interval in design.Band ?? [] select new { design, interval })
            .Text("design", row => row.design.Design)
            .Number("from", row => row.interval.From)
            .Number("to", row => row.interval.To)
            .Number("production_cost", row => row.interval.Representative.ProductionCost)
            .Number("bid_cost", row => row.interval.Representative.BidCost),
        Payoffs(designs),
        .. LargeGameTables.Of(designs),
        .. Domains([.. designs.Select(design => (design.Design, design.FlowBased))]),
    ];

    private static Table Summary(DesignResult[] designs, GapToNodal? gaps) => Table.Of("designs", designs)
        .Text("design", design => design.Design)
        .Text("method", design => Words.Name(design.Method))
        .Flag("complete", design => design.Complete)
        .Flag("approximate", design => design.Approximate)
        .Number("equilibrium_profiles", design => design.EquilibriumProfiles)
        .Number("undetermined_profiles", design => design.UndeterminedProfiles)
        .Number("truthful_cost", design => design.Truthful.ProductionCost)
        .Number("min_production_cost", design => design.ProductionCost?.Min)
        .Number("max_production_cost", design => design.ProductionCost?.Max)
        .Number("gap_to_nodal", design => gaps?.Of(design))
        .Number("min_bid_cost", design => design.BidCost?.Min)
        .Number("max_bid_cost", design => design.BidCost?.Max)
        .Number("min_welfare", design => design.Welfare?.Min)
        .Number("max_welfare", design => design.Welfare?.Max)
        .Number("extra_payoff", design => design.LargeGame?.ExtraPayoff)
        .Number("hhi", design => design.MarketPower.Hhi)
        .Number("four_firm_ratio", design => design.MarketPower.FourFirmRatio)
        .Text("notes", design => string.Join(" ", Caveats.Of(design)))
        .Number("min_cost_with_shedding", design => design.CostWithShedding?.Min)
        .Number("max_cost_with_shedding", design => design.CostWithShedding?.Max)
        .Each(PaymentRange.All, (table, payment) => table
            .Number($"min_{payment.Key}", design => payment.Range(design)?.Min)
            .Number($"max_{payment.Key}", design => payment.Range(design)?.Max));

    private static Table Payoffs(DesignResult[] designs) => Table
        .Of(
            "payoffs",
            from design in designs
            from cell in (design.Payoffs ?? []).Index()
            from action in cell.Item.Actions
            select new { design.Design, Profile = cell.Index + 1, Cell = cell.Item, Firm = action.Key })
        .Text("design", row => row.Design)
        .Number("profile", row => row.Profile)
        .Text("firm", row => row.Firm)
        .Text("action", row => row.Cell.Actions[row.Firm])
        .Number("min_profit", row => row.Cell.Profits?.GetValueOrDefault(row.Firm)?.Min)
        .Number("max_profit", row => row.Cell.Profits?.GetValueOrDefault(row.Firm)?.Max)
        .Flag("equilibrium", row => row.Cell.Equilibrium);

    private static Table Bounds(IReadOnlyList<DesignResult> designs) => Table.Of("bounds", BoundsReport.Rows(designs))
            .Text("design", row => row.Design.Design)
            .Text("figure", row => row.Figure.Key)
            .Number("min", row => row.Bounds.Min)
            .Number("max", row => row.Bounds.Max);
}
