using GridNash.Games.Equilibria;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>The band of Sarfati and Holmberg (2020): between the relaxation's bounds, one programme for each interval.</summary>
internal sealed class MilpBand
{
    private readonly BackwardInduction induction;
    private readonly double tolerance, slack, least, most;
    private readonly WorkBudget budget;
    private readonly List<double> edges;
    private int searched, skipped;

    private MilpBand(BackwardInduction induction, FigureRange relaxed, double tolerance, WorkBudget budget)
    {
        (this.induction, this.tolerance, this.budget, slack) = (induction, tolerance, budget, NashConditions.Slack(induction.Game));
        (least, most) = (relaxed.Least - slack, relaxed.Most + slack);
        edges = EquilibriumBand.Edges(least, most, tolerance);
    }

    /// <summary>Takes a programme without cuts. Null if HiGHS finds its relaxation infeasible.</summary>
    public static MilpBand? Of(GameProgramme whole, BackwardInduction induction, double tolerance, WorkBudget budget) =>
        MilpSolver.Relax(whole.Programme, whole.Cost, budget) is { } least
            && -MilpSolver.Relax(whole.Programme, -1 * whole.Cost, budget) is { } most
            ? new MilpBand(induction, new FigureRange(least, most), tolerance, budget)
            : null;

    public bool Spans(FigureRange costs) => least <= costs.Least && costs.Most <= most;

    /// <summary>Searches each interval that holds none of the equilibria so far.</summary>
    /// <param name="equilibria">The confirmed day-ahead profiles.</param>
    /// <param name="remaining">Builds the programme with every judged profile cut off.</param>
    /// <param name="propose">Solves a programme and judges its solution, which may add to the equilibria. False if there is none.</param>
    public void Fill(List<int[]> equilibria, Func<GameProgramme> remaining, Func<GameProgramme, bool> propose)
    {
        var held = Read(equilibria, []);
        for (; searched < edges.Count - 1; searched++)
        {
            budget.Report("Searching the band", searched, edges.Count - 1);
            while (!held.Exists(interval => interval.From == edges[searched]))
            {
                var within = remaining();
                within.Programme.Require("band.from", within.Cost, Relation.AtLeast, edges[searched] - slack);
                within.Programme.Require("band.to", within.Cost, Relation.AtMost, edges[searched + 1] + slack);
                bool empty = MilpSolver.Relax(within.Programme, default, budget) is null;
                skipped += empty ? 1 : 0;
                if (empty || !propose(within))
                    break;
                held = Read(equilibria, []);
            }
        }
    }

    public void Report(List<int[]> equilibria, EquilibriumSet found)
    {
        int count = edges.Count - 1;
        found.Band = Read(equilibria, found.Notes);
        found.Notes.Add(FormattableString.Invariant(
            $"The relaxation spans {least:0.##} to {most:0.##}, and alone ruled out {skipped:N0} of the band's {count:N0} intervals."));
        if (searched < count)
            found.Notes.Add($"The band is incomplete: the time ran out with {count - searched:N0} of its intervals still to be searched.");
    }

    private List<FoundInterval> Read(List<int[]> equilibria, List<string> notes) =>
        EquilibriumBand.Read(induction, equilibria, new FigureRange(least, most), tolerance, notes, budget.Unlimited());
}
