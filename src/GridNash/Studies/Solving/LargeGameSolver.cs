using GridNash.Games;
using GridNash.Games.Methods.PriceTaking;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Rules;
using GridNash.Studies.Verifying;
using static System.FormattableString;

namespace GridNash.Studies.Solving;

/// <summary>Turns the equilibrium of a large game into a result, and rechecks a saved one.</summary>
internal sealed class LargeGameSolver(Study study, Design design, DcGrid grid)
{
    // Enough to tell an equilibrium from a false one, and few enough for a national grid.
    private const int MostBlocksPerUnit = 40, MostBlocks = 4000, MostTried = 200;

    private readonly MarketModel model = ContinuumMarket.Of(study.Market, design, grid);

    public static bool Applies(Design design) => design is { Competition: Competition.LargeGame, Truthful: false };

    public DesignResult Solve(Ranking rank)
    {
        var equilibrium = new ContinuumEquilibrium(model);
        var outcome = new Outcome(equilibrium.Settle(), new Dictionary<string, FirmOutcome>());
        return new DesignResult
        {
            Study = study.Name,
            Design = design.Name,
            Method = Method.Exact,
            Rank = rank,
            Complete = true,
            DayAheadProfiles = 1,
            EquilibriumProfiles = 1,
            ProductionCost = new ValueRange(outcome.ProductionCost, outcome.ProductionCost),
            BidCost = new ValueRange(outcome.BidCost, outcome.BidCost),
            Worst = outcome,
            Best = outcome,
            Outcomes = [outcome with { Profiles = 1 }],
            Truthful = new Outcome(equilibrium.SettleTruthful(), outcome.Firms),
            MarketPower = new MarketPower { Firms = new Dictionary<string, FirmPower>() },
            LargeGame = equilibrium.Details,
            Notes =
            [
                "This equilibrium follows from the efficient dispatch by theorem (Holmberg and Lazarczyk 2015); "
                + "verify tests it numerically. Its dispatch and payments are unique, but offers that are never marginal are not.",
                .. ContinuumMarket.Notes(study.Market, model),
                .. ResultNotes.On(model, [outcome]),
            ],
        };
    }

    public Verification Verify(DesignResult saved, WorkBudget budget)
    {
        var computed = Solve(saved.Rank) with { Study = saved.Study, Notes = saved.Notes };
        int sloped = model.Traders.Count(trader => trader.Slope > 0);
        int blocks = Math.Clamp(MostBlocks / Math.Max(1, sloped), 4, MostBlocksPerUnit);
        var check = new DeviationCheck(model, saved.LargeGame ?? computed.LargeGame!, blocks, study.Market.PriceCap);
        var gain = check.Run(MostTried, budget);
        List<string> problems = [];
        if (gain is not null && gain.PerMw > check.Bound)
        {
            problems.Add(Invariant($"The offers are no equilibrium: a producer of '{gain.Unit}' with cost {gain.Cost:0.###} ")
                + Invariant($"gains {gain.PerMw:0.###} per MW by offering {gain.Offer:0.###}."));
        }

        string note = Invariant($"{Math.Min(MostTried, check.Producers)} of {check.Producers} small producers tried other offers. ")
            + Invariant($"The largest gain was {gain?.PerMw ?? 0:0.####} per MW; ")
            + Invariant($"up to {check.Bound:0.####} comes from cutting the units into blocks.");
        return new Verification(saved.Design, 1, [.. problems, .. ResultDiff.Differences("result", saved, computed)]) { Notes = [note] };
    }
}
