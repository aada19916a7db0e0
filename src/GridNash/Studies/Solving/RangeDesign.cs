using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.Equilibria;
using GridNash.Games.Methods;
using GridNash.Games.Methods.Exact;
using GridNash.Games.Mixing;
using GridNash.Games.Ranges;
using GridNash.Games.TwoStage;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using GridNash.Studies.Verifying;
using static System.FormattableString;

namespace GridNash.Studies.Solving;

/// <summary>Solves a design whose firms bid in ranges, and rechecks a saved result of one.</summary>
internal sealed class RangeDesign
{
    // What finding a start may take, by the estimate of its work: in a study's own lists, and in the ends of its ranges.
    private static readonly TimeSpan ForLists = TimeSpan.FromSeconds(60), ForEnds = TimeSpan.FromSeconds(3);

    private readonly Study study;
    private readonly SolveOptions options;
    private readonly BiddingGame game;
    private readonly RangeGameOptions ranges;

    /// <summary>Unless told, real-time bids stand where that suits the game, and no exact method was asked for.</summary>
    public RangeDesign(Study study, MarketModel model, SolveOptions options, bool? bidsStand = null)
    {
        (this.study, this.options) = (study, options);
        game = new BiddingGame(model, options.Rank, ActionSets.Truthful);
        ranges = new RangeGameOptions(game, options.ListsAsRanges)
        {
            BidsStand = bidsStand ?? (options.Method is Method.Auto or Method.Search && StandingBids.Suit(game)),
        };
    }

    private bool OnlyLists => !RangeGameOptions.Levels(game.Model).Any(levels => levels.HasRange);

    public DesignResult Solve(WorkBudget budget)
    {
        if (options.Method == Method.Milp || options.Band is not null)
        {
            throw new InputException($"Design '{game.Model.Design.Name}' has ranges of bids, and "
                + $"{(options.Band is null ? "the method milp" : "a band")} needs lists. Leave that option out, or list the bids.");
        }

        DesignResult result;
        try
        {
            result = Search(options.Method == Method.Plain ? Engine.Plain : Engine.ActiveSet, budget);
        }
        catch (TimeoutException)
        {
            result = budget.Extended(DesignSolver.Leeway).Within(() => WithoutPlay(new PlaySettler(game, Engine.ActiveSet))) with
            {
                StoppedAtLimit = true,
                Notes = ["The time ran out before any play was checked against the ranges. Raise --time-limit."],
            };
        }

        return options.Bounds ? BoundsSolver.Without(result, "they are for lists of bids, not for ranges") : result;
    }

    public Verification Verify(DesignResult saved)
    {
        var settler = new PlaySettler(game, Engine.Highs);
        List<string> problems = [];
        try
        {
            var computed = WithoutPlay(settler);
            if (saved.Mixed is { } play)
            {
                var strategies = new MixedCertifier(game, ranges, settler, Engine.Highs)
                    .Recheck(play.Strategies ?? throw new FormatException("it has no strategies."));
                computed = Describe(strategies, TruthfulRegret.Of(game, ranges, Engine.Highs), Engine.Highs);
                double admitted = saved.Approximate ? saved.Regret : computed.Mixed!.Tolerance!.Value;
                problems = MixedCheck.Faults(game, play, computed.Mixed!, strategies, admitted);
            }

            problems.AddRange(ResultDiff.Differences("result", Checked(saved), Checked(computed)));
        }
        catch (FormatException error)
        {
            problems = [$"mixed: {error.Message}"];
        }

        return new Verification(saved.Design, saved.Mixed is null ? 0 : 1, problems)
        {
            Unchecked = [.. UncheckedKeys.Descriptive, "stoppedAtLimit"],
        };

        static DesignResult Checked(DesignResult result) => result with { Study = "", Notes = [], Mixed = null, StoppedAtLimit = false };
    }

    private DesignResult Search(Engine engine, WorkBudget budget)
    {
        double scale = budget.Within(() => TruthfulRegret.Of(game, ranges, engine));
        var start = OnlyLists || (scale > 0 && !ranges.BidsStand)
            ? ListedEquilibrium(budget.Left is { } left ? budget.AtMost(left / 4) : budget) : null;
        var solver = new RangeSolver(game, ranges, scale, engine, budget);
        var found = solver.Solve(start) ?? throw new TimeoutException();
        var result = budget.Unlimited().Within(() => Describe(found, scale, engine)) with { StoppedAtLimit = solver.Stopped };
        List<string> notes = [.. ResultNotes.On(game, result, options with { Method = Method.Search })];
        if (OnlyLists)
        {
            notes.Add(start is not null && solver.FirstRegret is { } first
                ? Survival(start, found, first, ranges.Tolerance(scale))
                : "The lists' own equilibrium was not checked against the ranges, since that would have taken too long.");
        }

        if (!options.SkipsNotes)
            notes.AddRange(
                budget.Extended(DesignSolver.Leeway).Within(() => RangeEnds.Notes(game, new(game, spansLists: true), found, "range")));
        return result with { Notes = notes };
    }

    private static string Survival(CheckedStrategies listed, CheckedStrategies found, double regret, double tolerance)
    {
        double before = listed.Check.Scores[ScoreFigure.ProductionCost], after = found.Check.Scores[ScoreFigure.ProductionCost];
        return Invariant($"The lists have an equilibrium at a production cost of {before:N1}. Its day-ahead bids ")
            + (regret > tolerance ? Invariant($"do not survive off the lists, where a firm gains {regret:N1} an hour.")
            : Money.Compare(before, after) == 0 ? "survive off the lists."
            : Invariant($"survive off the lists, but its real-time bids do not, and the cost becomes {after:N1}."));
    }

    // The lists themselves if the study has no ranges, and else each firm's ends and its cost.
    private CheckedStrategies? ListedEquilibrium(WorkBudget budget)
    {
        try
        {
            return budget.Within(() =>
            {
                var listed = OnlyLists ? new BiddingGame(game.Model, options.Rank) : game.With(Corners());
                if (GameSizeEstimator.Choose(listed, Method.Auto, OnlyLists ? ForLists : ForEnds) != Method.Exact)
                    return null;
                var tree = new ExactTree(listed, Shortcuts.Default, budget, new());
                var found = EquilibriumCollector.OfAll(new BackwardInduction(listed, tree), null, budget);
                return found.Complete ? ListedMixing.Add(found, listed, tree, Engine.ActiveSet, budget).Mixed : null;
            });
        }
        catch (Exception error) when (error is TimeoutException or InsufficientMemoryException or InputException { Place: "firms" })
        {
            return null;
        }
    }

    private ActionSets Corners() =>
        new(Array.ConvertAll(ranges.DayAhead(), own => own.Corners()), (firm, after) => ranges.RealTime(firm, after).Corners());

    private DesignResult WithoutPlay(PlaySettler settler) => new()
    {
        Revision = DesignResult.LatestRevision,
        Study = study.Name,
        Design = game.Model.Design.Name,
        Method = Method.Search,
        Rank = options.Rank,
        ListsAsRanges = options.ListsAsRanges,
        Truthful = settler.Truthful,
        MarketPower = Concentration.Of(game, settler.Truthful),
        FlowBased = game.Model.FlowBased,
    };

    private DesignResult Describe(CheckedStrategies found, double truthfulRegret, Engine engine)
    {
        var (settler, tolerance) = (new PlaySettler(game, engine), ranges.Tolerance(truthfulRegret));
        var certified = new MixedCertifier(game, ranges, settler, engine).Certify(found);
        var play = certified with { TruthfulRegret = truthfulRegret, Tolerance = tolerance };
        return WithoutPlay(settler) with
        {
            Approximate = Money.Compare(found.Regret, tolerance) > 0,
            Regret = found.Regret,
            ProductionCost = Only(play.ProductionCost),
            BidCost = Only(play.BidCost),
            CostWithShedding = Only(play.CostWithShedding),
            LoadPayments = Only(play.LoadPayments),
            OperatorNetExpense = Only(play.OperatorNetExpense),
            TotalProfit = Only(play.TotalProfit),
            ConsumerCost = Only(play.ConsumerCost),
            Welfare = play.Welfare is { } welfare ? Only(welfare) : null,
            Mixed = play,
        };

        static ValueRange Only(double value) => new(value, value);
    }
}
