using System.Text.Json.Serialization;

namespace GridNash.Sweeps;

/// <summary>The totals of one case.</summary>
/// <param name="Case">Its number, from 0.</param>
/// <param name="Values">By axis: the label of its value.</param>
/// <param name="Designs">By name, in the study's order.</param>
internal sealed record CaseTotals(int Case, IReadOnlyDictionary<string, string> Values, IReadOnlyDictionary<string, DesignTotals> Designs)
{
    /// <summary>By design, for those with totals. Null if there was no room to keep it. Rows of format 1 have none.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, Breakdown>? Breakdowns { get; init; }

    /// <summary>The <see cref="Breakdowns"/> with their figures named, for programs to read.</summary>
    public IReadOnlyDictionary<string, object>? Breakdown => Breakdowns?.ToDictionary(design => design.Key, object (design) => new
    {
        Firms = design.Value.Firms.Named(),
        Plants = design.Value.Plants.Named(),
        Lines = design.Value.Lines.Named(),
        Zones = design.Value.Zones.Named(),
    });

    /// <summary>The errors that a sample leaves. Null without one, or if there was no room to keep them.</summary>
    public IReadOnlyList<SampledTotal>? Estimates { get; init; }

    /// <summary>Sums up each case as its last cell passes. The cells come in order, and in whole cases.</summary>
    public static IEnumerable<CaseTotals> Of(SweepPlan plan, ComparedHours hours, IEnumerable<SweepCell> cells)
    {
        CaseSums? sums = null;
        foreach (var cell in cells)
        {
            (sums ??= new CaseSums(plan)).Add(cell, hours.Includes(cell.Index));
            if ((cell.Index + 1) % plan.CellsPerCase != 0)
                continue;
            yield return sums.Close(plan.CaseOf(cell.Index));
            sums = null;
        }
    }

    /// <summary>The rows that it holds beyond one for each design.</summary>
    public int CountDetails() => (Breakdowns?.Values.Sum(design => design.CountRows()) ?? 0) + (Estimates?.Count ?? 0);

    public CaseTotals WithoutDetails() => this with { Breakdowns = null, Estimates = null };

    private sealed class CaseSums(SweepPlan plan)
    {
        private readonly string[] names = [.. plan.Designs.Select(design => design.Name)];
        private readonly DesignTotals[] totals = [.. plan.Designs.Select(_ => new DesignTotals())];
        private readonly Breakdown?[] breakdowns = new Breakdown?[plan.Designs.Count];
        private readonly List<HourlyFigures?[]> draws = [];

        public void Add(SweepCell cell, bool compared)
        {
            foreach (var (design, row) in plan.Weigh(cell).Rows.Index())
            {
                totals[design].Add(row, compared);
                if (compared && row.Breakdown is { } hour)
                    (breakdowns[design] ??= new()).Add(hour, plan.WeightOf(cell.Index));
            }

            if (plan.Sample is not null)
                draws.Add([.. cell.Rows.Select(row => compared ? row.Figures?.Times(1 / plan.LengthOf(cell.Index)) : null)]);
        }

        public CaseTotals Close(int @case) => new(@case, plan.LabelsOf(@case), Keyed.By(names, totals))
        {
            Breakdowns = names.Zip(breakdowns).Where(design => design.Second is not null)
                .ToDictionary(one => one.First, one => one.Second!),
            Estimates = plan.Sample is null ? null : [.. SampledTotal.Of(plan, draws)],
        };
    }
}
