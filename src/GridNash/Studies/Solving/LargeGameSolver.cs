using GridNash.Games;
using GridNash.Games.Methods.PriceTaking;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Studies.Verifying;

namespace GridNash.Studies.Solving;

/// <summary>Turns the equilibrium of a large game into a result, and rechecks a saved one.</summary>
internal sealed class LargeGameSolver(Study study, Design design, PowerSystem system)
{
    private const int MostFaults = 12;

    // The keys that are compared one by one, because their meaning depends on the revision.
    private static readonly string[] Apart = ["format", "revision", "worst", "best", "truthful", "outcomes"];

    private readonly MarketModel model = AnticipationEquilibrium.Applies(design)
        ? AnticipationEquilibrium.ModelOf(system.Market, design, system.Grid)
        : ContinuumMarket.Of(system.Market, design, system.Grid);

    public static bool Applies(Design design) => design is { Competition: Competition.LargeGame, Truthful: false };

    private IPriceTakingEquilibrium Equilibrium =>
        field ??= AnticipationEquilibrium.Applies(design) ? new AnticipationEquilibrium(model) : new ContinuumEquilibrium(model);

    public DesignResult Solve(Ranking rank, WorkBudget budget)
    {
        var equilibrium = Equilibrium;
        var outcome = new Outcome(equilibrium.Settle(), new Dictionary<string, FirmOutcome>());
        return new DesignResult
        {
            Revision = DesignResult.LatestRevision,
            Study = study.Name,
            Design = design.Name,
            Method = Method.Exact,
            Rank = rank,
            Complete = equilibrium.IsUnique,
            Approximate = equilibrium.RegretPerMw > 0,
            Regret = equilibrium.RegretPerMw,
            DayAheadProfiles = 1,
            EquilibriumProfiles = 1,
            ProductionCost = new ValueRange(outcome.ProductionCost, outcome.ProductionCost),
            BidCost = new ValueRange(outcome.BidCost, outcome.BidCost),
            CostWithShedding = new ValueRange(outcome.CostWithShedding, outcome.CostWithShedding),
            LoadPayments = new ValueRange(outcome.LoadPayments, outcome.LoadPayments),
            OperatorNetExpense = new ValueRange(outcome.OperatorNetExpense, outcome.OperatorNetExpense),
            TotalProfit = new ValueRange(outcome.TotalProfit, outcome.TotalProfit),
            ConsumerCost = new ValueRange(outcome.ConsumerCost, outcome.ConsumerCost),
            Worst = outcome,
            Best = outcome,
            Outcomes = [outcome with { Profiles = 1 }],
            Truthful = new Outcome(equilibrium.SettleTruthful(), outcome.Firms),
            MarketPower = new MarketPower { Firms = new Dictionary<string, FirmPower>() },
            LargeGame = equilibrium.Details,
            FlowBased = model.FlowBased,
            Notes =
            [
                .. equilibrium.Notes(system.Market, budget),
                .. ResultNotes.On(model, [outcome]),
            ],
        };
    }

    public Verification Verify(DesignResult saved, WorkBudget budget)
    {
        var (computed, corrections) = (Solve(saved.Rank, budget), new Corrections(model, saved));
        var claim = saved.LargeGame ?? Equilibrium.Details;
        var faults = Equilibrium.Markets(claim).SelectMany(stage => PriceTakingCheck.Faults(stage.Market, budget, computed.Regret)
            .Select(fault => $"The offers are no equilibrium: {stage.Where}{fault}."));
        List<string> problems =
        [
            .. faults.Take(MostFaults),
            .. corrections.Faults(),
            .. corrections.Differences("result.worst", saved.Worst, computed.Outcomes[0] with { Profiles = null }),
            .. corrections.Differences("result.best", saved.Best, computed.Outcomes[0] with { Profiles = null }),
            .. corrections.Differences("result.truthful", saved.Truthful, computed.Truthful),
            .. saved.Outcomes is [var only]
                ? corrections.Differences("result.outcomes[0]", only, computed.Outcomes[0])
                : ResultDiff.Differences("result.outcomes", saved.Outcomes, computed.Outcomes),
            .. RangedFigure.In(saved)
            .SelectMany(figure => ResultDiff.Differences($"result.{figure.Key}", figure.Range(saved), figure.Range(computed))),
            .. ResultDiff.DifferencesExcept(
                "result", saved, computed, [.. Apart, .. UncheckedKeys.Descriptive, .. RangedFigure.All.Select(figure => figure.Key)]),
        ];
        return new Verification(saved.Design, 1, problems)
        {
            Notes =
            [
                $"Price taking was checked for every MW of {model.Traders.Length} unit(s), in each market.",
                .. Equilibrium.Reservations(system.Market, budget),
                .. corrections.Notes(),
            ],
            Unchecked = [.. UncheckedKeys.Descriptive, .. corrections.Unchecked()],
        };
    }
}
