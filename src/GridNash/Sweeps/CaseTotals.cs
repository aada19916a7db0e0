namespace GridNash.Sweeps;

/// <summary>The totals of one case.</summary>
/// <param name="Case">Its number, from 0.</param>
/// <param name="Values">By axis: the label of its value.</param>
/// <param name="Designs">By name, in the study's order.</param>
internal sealed record CaseTotals(int Case, IReadOnlyDictionary<string, string> Values, IReadOnlyDictionary<string, DesignTotals> Designs)
{
    /// <summary>Sums up each case as its last cell passes. The cells come in order, and in whole cases.</summary>
    public static IEnumerable<CaseTotals> Of(SweepPlan plan, ComparedHours hours, IEnumerable<SweepCell> cells)
    {
        string[] names = [.. plan.Designs.Select(design => design.Name)];
        DesignTotals[]? totals = null;
        foreach (var cell in cells)
        {
            totals ??= Array.ConvertAll(names, _ => new DesignTotals());
            foreach (var (design, row) in cell.Rows.Index())
                totals[design].Add(row, hours.Includes(cell.Index));
            if ((cell.Index + 1) % plan.CellsPerCase != 0)
                continue;
            int ended = plan.CaseOf(cell.Index);
            yield return new CaseTotals(ended, plan.LabelsOf(ended), Keyed.By(names, totals));
            totals = null;
        }
    }
}
