using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Studies;
using GridNash.Studies.Solving;
using GridNash.Studies.Validation;

namespace GridNash.Sweeps;

/// <summary>Solves cells. What goes wrong in one becomes its row's reason, so that it costs no other cell.</summary>
/// <param name="plan">The sweep.</param>
/// <param name="timeLimit">For each design in each cell.</param>
/// <param name="threads">For each cell.</param>
/// <param name="schedules">Those of storage, if other solvers of the same sweep share them.</param>
internal sealed class CellSolver(SweepPlan plan, TimeSpan? timeLimit, int threads = 1, SweepStorage? schedules = null)
{
    private readonly SolveOptions options = new()
    {
        Method = plan.Method,
        Rank = plan.Rank,
        Equilibria = plan.Equilibria,
        ListsAsRanges = plan.ListsAsRanges,
        SkipsNotes = true,
        Starts = plan.Starts,
        Seed = plan.Seed,
        TimeLimit = timeLimit,
        Threads = threads,
    };

    private readonly SweepStorage storage = schedules ?? new(plan);

    // Cells share their power-flow factors, whichever thread made them.
    private DcGrid? grid;

    public SweepCell Solve(int cell, CancellationToken cancellation)
    {
        var study = new Lazy<Study>(() => plan.StudyOf(cell));
        var hour = new Lazy<PreparedHour>(() => new(study.Value.Market, design => storage.Hold(cell, study.Value.Market, design), grid));
        return new SweepCell(cell, [.. plan.Designs.Select(design => Solve(study, hour, design.Name, cancellation))]);
    }

    public static SweepRow Summarise(DesignResult result, Design design)
    {
        var (status, reason) = Judge(result);
        bool overloaded = design.RealTime is null && result.Answer?.OverloadMw > Tolerances.ReportedMw;
        string?[] reasons =
        [
            reason,
            result.StoppedAtLimit ? "The time limit ended the work." : null,
            overloaded ? "Lines are overloaded, and no real-time market relieves them." : null,
        ];
        return new SweepRow(status)
        {
            Method = result.Method,
            Complete = result is { Complete: true } and not { Worst: null, Mixed: not null },
            StoppedAtLimit = result.StoppedAtLimit,
            LeavesOverload = overloaded,
            EquilibriumProfiles = result.EquilibriumProfiles,
            UndeterminedProfiles = result.UndeterminedProfiles,
            Regret = (result.Worst ?? result.LeastRegret)?.Certificate?.Regret ?? result.Mixed?.Regret
                ?? (result is { LargeGame: not null, Approximate: true } ? result.Regret : null),
            TruthfulCost = result.Truthful.ProductionCost,
            TruthfulCostWithShedding = result.Truthful.CostWithShedding,
            Figures = result.Answer is { } worst ? HourlyFigures.Of(result, worst) : null,
            StoredMwh = result.Truthful.Storage?.Values.Sum(store => store.LevelMwh),
            Reason = string.Join(' ', reasons.OfType<string>()) is { Length: > 0 } text ? text : null,
        };
    }

    private static (RowStatus Status, string? Reason) Judge(DesignResult result) => result switch
    {
        { Worst: null, Mixed: not null, Approximate: true } =>
            (RowStatus.Approximate, "The regret of the best play found is above the tolerance."),
        { Mixed.RegretAgainst: > RegretScope.WholeRange } =>
            (RowStatus.Equilibrium, "A search of the ranges found no gain above the tolerance, which is no proof. Others may exist."),
        { Mixed.Tolerance: not null } => (RowStatus.Equilibrium, "It holds within the tolerance, and others may exist."),
        { Worst: null, Mixed: not null } => (RowStatus.Equilibrium, "The equilibrium is mixed, and others may exist."),
        { Worst: null, Complete: false } => (RowStatus.NotFound, "No equilibrium was found, though one may exist."),
        { Worst: null, UndeterminedProfiles: > 0 } =>
            (RowStatus.Undetermined, "Some subgames have no pure equilibrium. Try --equilibria mixed."),
        { Worst: null } => (RowStatus.NoEquilibrium, "There is no pure equilibrium. Try --equilibria mixed."),
        { Approximate: true, LargeGame: not null } => (RowStatus.Approximate, "Iteration left the price takers some regret."),
        { Approximate: true } => (RowStatus.Approximate, "Least regret is played in subgames without a pure equilibrium."),
        { Complete: false } => (RowStatus.Equilibrium, "Other equilibria may exist."),
        _ => (RowStatus.Equilibrium, null),
    };

    private SweepRow Solve(Lazy<Study> study, Lazy<PreparedHour> hour, string design, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            // Alone in its study, a design is not refused for the fault of another.
            var alone = study.Value with { Designs = [.. study.Value.Designs.Where(d => d.Name == design)] };
            StudyValidator.Check(alone);

            // A block's schedule serves all its hours, so no one hour's time limit holds for it.
            var system = new WorkBudget(cancellation: cancellation).Within(() => hour.Value.Under(alone.Designs[0]));
            grid = system.Grid;
            var result = Analysis.Solve(alone, alone.Designs[0], hour.Value, options, cancellation);
            return Summarise(result, alone.Designs[0]) with
            {
                Breakdown = result.Answer is { } worst ? Breakdown.Of(system.Market, worst, hasFirms: result.LargeGame is null) : null,
            };
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return error switch
            {
                CannotClearException => new SweepRow(RowStatus.CannotClear) { Reason = error.Message },
                InputException => new SweepRow(RowStatus.Refused) { Reason = error.Message },
                TimeoutException => new SweepRow(RowStatus.NotFound) { StoppedAtLimit = true, Reason = "The time limit ended the work." },
                _ => new SweepRow(RowStatus.Failed) { Reason = error.Message },
            };
        }
    }
}
