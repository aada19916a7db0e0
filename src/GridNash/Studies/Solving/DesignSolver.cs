using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.Equilibria;
using GridNash.Games.Methods;
using GridNash.Games.Methods.Exact;
using GridNash.Games.Methods.Milp;
using GridNash.Games.Methods.Plain;
using GridNash.Games.Methods.Search;
using GridNash.Games.Mixing;
using GridNash.Games.Ranges;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;

namespace GridNash.Studies.Solving;

/// <summary>Runs a method on one design, and turns what it finds into a result.</summary>
internal sealed class DesignSolver
{
    /// <summary>Past the time limit, preparing the game, and checking what was found, may each take this long.</summary>
    public static readonly TimeSpan Leeway = TimeSpan.FromSeconds(1.5);

    private const int ManyProfiles = 1000;

    private readonly Study study;
    private readonly SolveOptions options;
    private readonly BiddingGame game;
    private readonly WorkBudget budget;

    public DesignSolver(Study study, MarketModel model, SolveOptions options, WorkBudget budget) =>
        (this.study, this.options, this.budget, game) = (study, options, budget, new BiddingGame(model, options.Rank));

    public Shortcuts Shortcuts { get; init; } = Shortcuts.Default;

    /// <summary>Subgames that other solves have solved, and that gets those of this one.</summary>
    public SubgameCache Subgames { get; init; } = new();

    public static WorkBudget BudgetFor(Design design, SolveOptions options, CancellationToken cancellation) => new(
        options.Threads,
        options.TimeLimit,
        options.Progress is { } progress
            ? (task, done, total) => progress.Report(new WorkProgress($"{design.Name}: {task}", done, total))
            : null,
        cancellation);

    public DesignResult Solve()
    {
        var method = GameSizeEstimator.Choose(game, options.Method, options.TimeLimit);
        var certifier = new Certifier(game, method == Method.Plain ? Engine.Plain : Engine.ActiveSet);
        var power = Concentration.Of(game, certifier.Truthful);
        (method, var found) = budget.Extended(Leeway / 3).Within(() => RunWithFallback(method));
        var finishing = budget.Extended(Leeway);
        var result = finishing.Within(() => Describe(method, found, certifier, power, finishing));
        return options.Bounds ? BoundsSolver.Add(result, game, budget) : result;
    }

    private DesignResult Describe(Method method, EquilibriumSet found, Certifier certifier, MarketPower power, WorkBudget finishing)
    {
        // The named plays go first, so that they are there even if the time runs out over the rest.
        var (truthful, worst, best) = (certifier.Truthful, Certify(found.Worst), Certify(found.Best));
        var leastRegret = Certify(found.LeastRegret);
        var mixed = found.Mixed is { } strategies
            ? new MixedCertifier(game, new ListedGameOptions(game), certifier.Settler, Engine.ActiveSet).Certify(strategies)
            : null;
        found.Include(found.Mixed?.Check.Scores);
        var band = found.Band?.ConvertAll(interval => new BandInterval(interval.From, interval.To, certifier.Certify(interval.Strategy)));
        var outcomes = Outcomes(certifier, found, worst, finishing);
        double regret = Math.Max(found.Regret, mixed?.Regret ?? 0);
        var result = new DesignResult
        {
            Revision = DesignResult.LatestRevision,
            Study = study.Name,
            Design = game.Model.Design.Name,
            Method = method,
            Rank = options.Rank,
            Complete = found.Complete && outcomes.Count == found.Outcomes.Count,
            StoppedAtLimit = (budget.IsSpent && !found.Complete) || found.StoppedAtLimit || outcomes.Count < found.Outcomes.Count,
            Approximate = regret > 0,
            Regret = regret,
            DayAheadProfiles = game.Profiles,
            EquilibriumProfiles = found.EquilibriumProfiles,
            UndeterminedProfiles = found.UndeterminedProfiles,
            ProductionCost = Range(found, ScoreFigure.ProductionCost),
            BidCost = Range(found, ScoreFigure.BidCost),
            CostWithShedding = Range(found, ScoreFigure.CostWithShedding),
            LoadPayments = Range(found, ScoreFigure.LoadPayments),
            OperatorNetExpense = Range(found, ScoreFigure.OperatorNetExpense),
            TotalProfit = Range(found, ScoreFigure.TotalProfit),
            ConsumerCost = Range(found, ScoreFigure.ConsumerCost),
            Welfare = truthful.Welfare is not null && Range(found, ScoreFigure.Loss) is { } loss
                ? new ValueRange(-loss.Max, -loss.Min) : null,
            Worst = worst,
            Best = best,
            LeastRegret = leastRegret,
            Mixed = mixed,
            Truthful = truthful,
            Outcomes = outcomes,
            MarketPower = power,
            Payoffs = found.Payoffs?.ConvertAll(Cell),
            Band = band,
            FlowBased = game.Model.FlowBased,
        };
        return result with { Notes = [.. ResultNotes.On(game, result, options), .. found.Notes, .. OnEnds(found)] };

        Outcome? Certify(StrategyProfile? strategy) => strategy is null ? null : certifier.Certify(strategy);
    }

    private List<string> OnEnds(EquilibriumSet found)
    {
        var spanned = new RangeGameOptions(game, spansLists: true);
        if (options.SkipsNotes || !RangeGameOptions.Applies(game.Model, spansLists: true))
            return [];
        if (found.Worst is not { } worst)
            return found.Mixed is { } mixed ? [.. RangeEnds.Notes(game, spanned, mixed, "list")] : [];
        var later = worst.DayAhead.Select((action, firm) => game.RealTimeActions(firm, action));
        var first = MixedBids.Sure(game.DayAhead[0].BidsOf(worst.DayAhead).Actions);
        return [.. RangeEnds.Notes(game, spanned, first, entry => MixedBids.Of(later, worst.RealTime[entry.Scenario]), "list")];
    }

    public static void Check(SolveOptions options)
    {
        string? fault = options switch
        {
            { Threads: < 1 } => "The number of threads must be at least 1.",
            { Starts: < 1 } => "The number of starts must be at least 1.",
            { Band: not (null or (> 0 and < double.PositiveInfinity)) } => "The band's tolerance must be above 0, such as 0.01 for 1%.",
            { TimeLimit.Ticks: <= 0 } => "The time limit must be above 0.",
            _ => null,
        };
        if (fault is not null)
            throw new InputException(fault);
    }

    // An enumeration that runs out of time may have nothing to show. Where that could happen, a short search goes first.
    private (Method Used, EquilibriumSet Found) RunWithFallback(Method method)
    {
        if (options is not { Method: Method.Auto, TimeLimit: { } limit } || method != Method.Exact || game.Profiles < ManyProfiles)
            return Run(method);
        var fallback = new EquilibriumSearch(game, options with { Starts = 2 }, budget.AtMost(limit / 5)).Run();
        var (used, found) = Run(method);
        return found is { Complete: false, EquilibriumProfiles: 0, LeastRegret: null, Mixed: null }
            ? (Method.Search, fallback) : (used, found);
    }

    private (Method Used, EquilibriumSet Found) Run(Method method)
    {
        try
        {
            return (method, method switch
            {
                Method.Plain => Enumerate(new PlainTree(game, budget), Engine.Plain),
                Method.Exact => Enumerate(new ExactTree(game, Shortcuts, budget, Subgames), Engine.ActiveSet),
                Method.Search => new EquilibriumSearch(game, options, budget).Run(),
                Method.Milp => MilpMethod.Solve(game, options.Band, budget),
                _ => throw new InputException($"There is no method {method}."),
            });
        }
        catch (InsufficientMemoryException)
        {
            return options.Method == Method.Auto ? Run(Method.Search) : throw GameSizeEstimator.SubgameTooLarge(game);
        }
    }

    private EquilibriumSet Enumerate(IGameTree tree, Engine engine) =>
        ListedMixing.Add(EquilibriumCollector.OfAll(new BackwardInduction(game, tree), options.Band, budget), game, tree, engine, budget);

    private List<Outcome> Outcomes(Certifier certifier, EquilibriumSet found, Outcome? worst, WorkBudget finishing)
    {
        var outcomes = new Outcome?[found.Outcomes.Count];
        finishing.Run("Certifying outcomes", outcomes.Length, i =>
        {
            var (strategy, profiles, alternatives) = found.Outcomes[i];
            outcomes[i] = (worst is not null && Same(strategy, found.Worst) ? worst : certifier.Certify(strategy)) with
            {
                Profiles = profiles,
                Alternatives = alternatives is null || !game.HasRealTime ? null : certifier.Describe(strategy.DayAhead, alternatives),
            };
        });
        return [.. outcomes.TakeWhile(outcome => outcome is not null).OfType<Outcome>()];
    }

    private PayoffCell Cell(ProfilePayoffs cell)
    {
        List<int> choosing = [.. Enumerable.Range(0, game.Firms).Where(f => game.DayAheadActions(f).Length > 1)];
        var ids = choosing.ConvertAll(f => game.FirmIds[f]);
        return new PayoffCell(
            Keyed.By(ids, choosing.ConvertAll(f => game.DayAheadActions(f)[cell.Profile[f]].Label)),
            cell is { Least: { } least, Most: { } most }
                ? Keyed.By(ids, choosing.ConvertAll(f => new ValueRange(least[f], most[f])))
                : null,
            cell.Equilibrium);
    }

    private static bool Same(StrategyProfile a, StrategyProfile? b) =>
        b is not null && a.DayAhead.SequenceEqual(b.DayAhead)
            && a.RealTime.Zip(b.RealTime, (left, right) => left.SameAs(right)).All(same => same);

    private static ValueRange? Range(EquilibriumSet found, ScoreFigure score) =>
        found.Ranges.TryGetValue(score, out var range) ? new ValueRange(range.Least, range.Most) : null;
}
