namespace GridNash.Sweeps;

/// <summary>What a whole sweep comes to. Its size does not depend on the number of cells.</summary>
internal sealed record SweepResult
{
    public const int HeaviestKept = 5;
    public const int CasesKept = 1000;

    public int Format { get; init; } = 1;

    public required string Study { get; init; }

    public required int Cells { get; init; }

    public required int Cases { get; init; }

    /// <summary>By design, over all cells.</summary>
    public required IReadOnlyDictionary<string, DesignTotals> Designs { get; init; }

    /// <summary>By design: the cells of heaviest gaming, heaviest first.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<GamedCell>> HeaviestGaming { get; init; }

    /// <summary>The first <see cref="CasesKept"/> cases.</summary>
    public required IReadOnlyList<CaseTotals> ByCase { get; init; }

    /// <summary>Sums up all the cells, which come in order, and hands each case to <paramref name="onCase"/> as it ends.</summary>
    public static SweepResult Of(string study, SweepPlan plan, IEnumerable<SweepCell> cells, Action<CaseTotals> onCase)
    {
        string[] names = [.. plan.Designs.Select(design => design.Name)];
        DesignTotals[] all = NewTotals(), current = NewTotals();
        var heaviest = Array.ConvertAll(names, _ => new List<GamedCell>());
        List<CaseTotals> kept = [];
        foreach (var cell in cells)
        {
            for (int d = 0; d < names.Length; d++)
            {
                all[d].Add(cell, d);
                current[d].Add(cell, d);
                Rank(heaviest[d], plan, cell.Index, cell.Rows[d]);
            }

            if ((cell.Index + 1) % plan.CellsPerCase != 0)
                continue;
            var ended = new CaseTotals(plan.CaseOf(cell.Index), Labels(plan, cell.Index), Keyed.By(names, current));
            onCase(ended);
            if (kept.Count < CasesKept)
                kept.Add(ended);
            current = NewTotals();
        }

        return new SweepResult
        {
            Study = study,
            Cells = plan.Cells,
            Cases = plan.Cases,
            Designs = Keyed.By(names, all),
            HeaviestGaming = Keyed.By<IReadOnlyList<GamedCell>>(names, heaviest),
            ByCase = kept,
        };

        DesignTotals[] NewTotals() => Array.ConvertAll(names, _ => new DesignTotals());
    }

    // Of equally heavy cells, the earlier stays ahead.
    private static void Rank(List<GamedCell> heaviest, SweepPlan plan, int cell, SweepRow row)
    {
        if (row is not { Figures: { } figures, TruthfulCost: { } truthful } || GamedCell.Weight(figures) is ( <= 0, <= 0))
            return;
        int place = heaviest.Count(other => GamedCell.Weight(other.Figures).CompareTo(GamedCell.Weight(figures)) >= 0);
        if (place < HeaviestKept)
            heaviest.Insert(place, new GamedCell(cell, plan.HourOf(cell), plan.TimeOf(cell), Labels(plan, cell), truthful, figures));
        if (heaviest.Count > HeaviestKept)
            heaviest.RemoveAt(HeaviestKept);
    }

    private static Dictionary<string, string> Labels(SweepPlan plan, int cell) =>
        Keyed.By(plan.Axes.Select(axis => axis.Name()), Array.ConvertAll(plan.ValuesOf(plan.CaseOf(cell)), value => value.Label));
}
