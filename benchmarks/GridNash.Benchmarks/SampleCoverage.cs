using GridNash.Formats;
using GridNash.Formats.Read.Sweeps;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Sweeps;

namespace GridNash.Benchmarks;

/// <summary>
/// How often a sample's margins hold the totals of the full sweep, whose rows are solved once and then drawn again and again.
/// </summary>
internal static class SampleCoverage
{
    private const int Seeds = 1000;
    private const string Name = "nrel118-week";

    public static void OfAWeek()
    {
        var plan = SweepSection.Read(StudyFile.Parse(File.ReadAllText($"benchmarks/studies/{Name}.yaml"), Name, Bench.Data));
        foreach (var kind in Enum.GetValues<EquilibriumKind>())
            Resample(plan.With(new SolveOptions { Equilibria = kind }), kind);
    }

    private static void Resample(SweepPlan plan, EquilibriumKind equilibria)
    {
        var solver = new CellSolver(plan, null);
        SweepCell[] cells = [.. Enumerable.Range(0, plan.Cells).Select(cell => solver.Solve(cell, default))];
        var full = Totals(plan, cells).Designs;
        Console.WriteLine($"{equilibria} equilibria, in {full.Values.First().SummedCells} of {plan.Cells} hours");
        foreach (int size in (int[])[12, 24, 48])
        {
            var estimates = Enumerable.Range(0, Seeds).Select(seed => (plan with { Seed = seed }).Sampled(size)).SelectMany(sample =>
                Totals(sample, [.. sample.Hours.Select((hour, draw) => cells[hour] with { Index = draw })]).Estimates!).ToList();
            foreach (var figure in (SweepFigure[])[SweepFigure.ProductionCost, SweepFigure.ConsumerCost, SweepFigure.IncDecMwh])
            {
                foreach (var kind in estimates.Where(total => total.Figure == figure.Key).GroupBy(total => total.Minus is null))
                    Print($"{size} hours, {figure.Name}, {(kind.Key ? "totals" : "gaps")}", kind, total =>
                        Of(total.Design) - Of(total.Minus));

                double Of(string? design) => design is null ? 0 : figure.Worst(full[design].Sum!)!.Value;
            }
        }
    }

    private static CaseTotals Totals(SweepPlan plan, SweepCell[] cells) =>
        CaseTotals.Of(plan, new ComparedHours(plan, cells), cells).Single();

    // A figure that is zero in every hour is no test of a margin.
    private static void Print(string name, IEnumerable<SampledTotal> estimates, Func<SampledTotal, double> truth)
    {
        var all = estimates.Where(total => Math.Abs(truth(total)) > Tolerances.ReportedMw).ToList();
        var stated = all.FindAll(total => total.Margin is not null);
        double held = stated.Average(total => Math.Abs(total.Estimate - truth(total)) <= total.Margin ? 1 : 0);
        Console.WriteLine($"{name}: a margin is stated for {(double)stated.Count / all.Count:P0}, and holds for {held:P0} of those; "
            + $"median error {Median(total => Math.Abs(total.Estimate - truth(total))):P1}, margin "
                + $"{Median(total => total.Margin!.Value):P1}");

        double Median(Func<SampledTotal, double> of) =>
            stated.Select(total => of(total) / Math.Abs(truth(total))).Order().ElementAt(stated.Count / 2);
    }
}
