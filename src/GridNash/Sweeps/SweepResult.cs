using GridNash.Sweeps.Sampling;

namespace GridNash.Sweeps;

/// <summary>What a whole sweep comes to. Its size does not depend on the number of cells.</summary>
internal sealed record SweepResult
{
    public const int HeaviestKept = 5;
    public const int CasesKept = 1000;
    public const int DetailsKept = 20_000;

    public int Format { get; init; } = 1;

    public required string Study { get; init; }

    public required int Cells { get; init; }

    public required int Cases { get; init; }

    /// <summary>What a reader should know before using these figures, in whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The hours that were drawn, if the sweep is a sample. Its sums are then estimates for all the hours.</summary>
    public HourSample? Sample { get; init; }

    /// <summary>How many rows of the series every sum covers.</summary>
    public required int ComparedPeriods { get; init; }

    /// <summary>Their length in hours or, in a sample, the hours that they stand for.</summary>
    public required double ComparedHours { get; init; }

    /// <summary>How many cases the sums of <see cref="Designs"/> are the mean of.</summary>
    public required int AveragedCases { get; init; }

    /// <summary>By design: the counts of all its cells, and the mean of its sums over the cases that have all designs.</summary>
    public required IReadOnlyDictionary<string, DesignTotals> Designs { get; init; }

    public required SweepStandings Standings { get; init; }

    /// <summary>By design: the cells of heaviest gaming, heaviest first.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<GamedCell>> HeaviestGaming { get; init; }

    /// <summary>
    /// The first <see cref="CasesKept"/> cases. After the first, details are kept until they pass <see cref="DetailsKept"/> rows.
    /// </summary>
    public required IReadOnlyList<CaseTotals> ByCase { get; init; }

    /// <summary>Sums up all the cells, which come in order, and hands each case to <paramref name="onCase"/> as it ends.</summary>
    public static SweepResult Of(string study, SweepPlan plan, ComparedHours hours, IEnumerable<SweepCell> cells, Action<CaseTotals> onCase)
    {
        string[] names = [.. plan.Designs.Select(design => design.Name)];
        var all = Array.ConvertAll(names, _ => new DesignTotals(hours.FullCases));
        var heaviest = Array.ConvertAll(names, _ => new List<GamedCell>());
        var standings = new SweepStandings(plan);
        List<CaseTotals> kept = [];
        long details = 0;
        foreach (var ended in CaseTotals.Of(plan, hours, cells.Select(Count)))
        {
            onCase(ended);
            standings.Add(ended);
            details += ended.CountDetails();
            if (kept.Count < CasesKept)
                kept.Add(kept.Count == 0 || details <= DetailsKept ? ended : ended.WithoutDetails());
        }

        return new SweepResult
        {
            Study = study,
            Cells = plan.Cells,
            Cases = plan.Cases,
            Sample = plan.Sample,
            ComparedPeriods = hours.Count,
            ComparedHours = hours.Duration,
            AveragedCases = hours.FullCases,
            Designs = Keyed.By(names, all),
            Standings = standings,
            HeaviestGaming = Keyed.By<IReadOnlyList<GamedCell>>(names, heaviest),
            ByCase = kept,
        };

        SweepCell Count(SweepCell cell)
        {
            bool compared = hours.Includes(cell.Index), inMean = hours.IsFull(plan.CaseOf(cell.Index));
            foreach (var (design, weighed) in plan.Weigh(cell).Rows.Index())
            {
                all[design].Add(weighed, compared, inMean);
                Rank(heaviest[design], plan, cell.Index, cell.Rows[design]);
            }

            return cell;
        }
    }

    // Of equally heavy cells, the earlier stays ahead.
    private static void Rank(List<GamedCell> heaviest, SweepPlan plan, int cell, SweepRow row)
    {
        if (row is not { Figures: { } figures, TruthfulCost: { } truthful } || GamedCell.Weight(figures) is ( <= 0, <= 0))
            return;
        int place = heaviest.Count(other => GamedCell.Weight(other.Figures).CompareTo(GamedCell.Weight(figures)) >= 0);
        if (place >= HeaviestKept)
            return;
        var gamed = new GamedCell(cell, plan.HourOf(cell), plan.TimeOf(cell), plan.LabelsOf(plan.CaseOf(cell)), truthful, figures);
        heaviest.Insert(place, gamed with { TruthfulCostWithShedding = row.TruthfulCostWithShedding });
        if (heaviest.Count > HeaviestKept)
            heaviest.RemoveAt(HeaviestKept);
    }
}
