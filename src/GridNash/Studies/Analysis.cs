using GridNash.Games;
using GridNash.Games.Ranges;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using GridNash.Studies.Solving;
using GridNash.Studies.Verifying;

namespace GridNash.Studies;

/// <summary>
/// The front door. Every method checks the study first. Each throws <see cref="InputException"/> for a study or option that is wrong,
/// <see cref="CannotClearException"/> for a market that cannot clear, and <see cref="OperationCanceledException"/> when cancelled.
/// A time limit that ends before even the truthful market has cleared, or a play could be checked, is a <see cref="TimeoutException"/>.
/// </summary>
public static class Analysis
{
    /// <summary>Solves every design of a study.</summary>
    public static Comparison Compare(this Study study, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var hour = PreparedHour.Of(study);
        if (study.Designs.Count == 0)
            throw new InputException(
                "The study has no designs to compare. Add some, such as: designs: {nodal: {day_ahead: nodal}}", "designs");
        Dictionary<string, DesignResult> results = [];
        foreach (var design in study.Designs)
            results[design.Name] = Solve(study, design, hour, options ?? new(), cancellation);
        var nodal = NodalBenchmark.Strategic(study, results);
        var benchmark = nodal is null
            ? Preparing(Design.Nodal, options ?? new(), cancellation)
            .Within(() => NodalBenchmark.SettleTruthful(study, hour, Engine.ActiveSet))
            : results[nodal.Name].Answer;
        return new Comparison
        {
            Study = study.Name,
            NodalDesign = nodal?.Name,
            NodalCost = benchmark?.ProductionCost,
            NodalCostWithShedding = benchmark?.CostWithShedding,
            Designs = results,
        };
    }

    /// <summary>Finds the equilibria of one design, by its name.</summary>
    public static DesignResult Solve(
        this Study study, string design, SolveOptions? options = null, CancellationToken cancellation = default) =>
        Solve(study, Find(study, design), PreparedHour.Of(study), options ?? new(), cancellation);

    /// <summary>Clears a design with everyone bidding cost. Without a name, that is a nodal day-ahead market.</summary>
    public static ClearingResult Clear(this Study study, string? design = null, CancellationToken cancellation = default) =>
        Clear(study, design, Method.Auto, cancellation);

    /// <summary>Clears rows of the study's series at true cost, with storage scheduled over them from its initial levels.</summary>
    /// <param name="study">One that was read with series.</param>
    /// <param name="first">The first row, counted from 0.</param>
    /// <param name="last">The last row.</param>
    /// <param name="design">Without a name, a nodal day-ahead market.</param>
    /// <param name="horizon">The rows in a block. By default they are all one block.</param>
    /// <param name="options">For the threads, the time limit, the progress and the method.</param>
    /// <param name="cancellation">Ends the work.</param>
    public static HoursResult ClearHours(
        this Study study, int first, int last, string? design = null, int? horizon = null, SolveOptions? options = null,
        CancellationToken cancellation = default) =>
        HoursClearing.Of(study, Find(study, design), first, last, horizon, options ?? new(), cancellation);

    /// <summary>
    /// Rechecks each equilibrium of a result from its certificate, and its figures, by plain clearings alone.
    /// With <paramref name="full"/>, the game is solved again, to check the counts and ranges too.
    /// </summary>
    /// <exception cref="TimeoutException">The time limit ended that second solve, and no fault was found before it.</exception>
    public static Verification Verify(
        this Study study, DesignResult result, bool full = false, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        if (result.Revision > DesignResult.LatestRevision)
            throw new InputException($"The result has revision {result.Revision}, which is newer than this GridNash. Update it.");
        var design = Find(study, result.Design);
        var budget = Preparing(design, options ?? new(), cancellation);
        if (LargeGameSolver.Applies(design))
            return budget.Within(() => new LargeGameSolver(study, design, PreparedHour.Of(study).Under(design)).Verify(result, budget));
        design = design with { Equilibria = MixedCheck.KindOf(result) };
        var model = budget.Within(() => PreparedHour.Of(study).Model(design));
        return budget.Within(() => RangeGameOptions.Applies(model, result.ListsAsRanges)
            ? new RangeDesign(study, model, new() { Rank = result.Rank, ListsAsRanges = result.ListsAsRanges },
            result.Mixed?.RegretAgainst == RegretScope.OneStageAtATime).Verify(result)
            : new Verifier(study, model, result, options ?? new(), budget).Verify(full));
    }

    /// <summary>The same as <see cref="Clear(Study, string?, CancellationToken)"/>, by the solver that a method uses.</summary>
    internal static ClearingResult Clear(Study study, string? design, Method method, CancellationToken cancellation) =>
        new WorkBudget(cancellation: cancellation)
            .Within(() => TruthfulClearing.Of(study, Find(study, design), PreparedHour.Of(study), method));

    /// <summary>Checks a study and prepares one of its designs; without a name, a nodal day-ahead market.</summary>
    internal static MarketModel Model(Study study, string? design) => PreparedHour.Of(study).Model(Find(study, design));

    /// <summary>Solves a design of a checked study, with what other solves have worked out.</summary>
    internal static DesignResult Solve(
        Study study, Design design, PreparedHour hour, SolveOptions options, CancellationToken cancellation)
    {
        DesignSolver.Check(options);
        design = design with { Equilibria = study.EquilibriaFor(design, options) };
        var budget = DesignSolver.BudgetFor(design, options, cancellation);
        var preparing = budget.Extended(DesignSolver.Leeway);
        if (!LargeGameSolver.Applies(design))
            return preparing.Within(() => SolveForFirms(study, hour.Model(design), hour.Subgames, options, budget));
        var result = preparing.Within(() => new LargeGameSolver(study, design, hour.Under(design)).Solve(options.Rank, preparing));
        return options.Bounds ? BoundsSolver.Without(result, "they are for firms with lists of bids, not for a large game") : result;
    }

    internal static Design Find(Study study, string? name) => name is null
        ? Design.Nodal
        : study.Designs.FirstOrDefault(design => design.Name == name)
            ?? throw new InputException(
                $"There is no design '{name}'. {Spelling.Suggest(name, study.Designs.Select(design => design.Name))}", "designs");

    /// <summary>The time limit with some leeway, for work that gives nothing unless it finishes.</summary>
    internal static WorkBudget Preparing(Design design, SolveOptions options, CancellationToken cancellation) =>
        DesignSolver.BudgetFor(design, options, cancellation).Extended(DesignSolver.Leeway);

    private static DesignResult SolveForFirms(
        Study study, MarketModel model, SubgameCache subgames, SolveOptions options, WorkBudget budget) =>
        RangeGameOptions.Applies(model, options.ListsAsRanges)
            ? new RangeDesign(study, model, options).Solve(budget)
            : new DesignSolver(study, model, options, budget) { Subgames = subgames }.Solve();
}
