using GridNash.Games;
using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using GridNash.Rights;

namespace GridNash.Studies.Solving;

/// <summary>Runs the parts of a rights study in turn, and notes what limits their meaning.</summary>
internal sealed class RightsSolver(Study study, MarketModel nodal, SolveOptions options, CancellationToken cancellation)
{
    private readonly RightsMarket rights = study.Rights ?? new();
    private readonly WorkBudget budget = DesignSolver.BudgetFor(new Design("rights"), options, cancellation);
    private readonly List<string> notes = [];

    public RightsResult Solve(string? design)
    {
        DesignSolver.Check(options);
        var (auction, paths) = BeforeTheLimit();
        var solved = Equilibria(paths);
        var strategic = design is null ? null : study.Solve(design, options, cancellation);
        var ledger = new RightsLedger(nodal, rights.Auction, auction);
        var settlements = Outcomes(strategic).ToDictionary(outcome => outcome.Id, outcome => ledger.Settle(outcome.Play));
        return new RightsResult
        {
            Study = study.Name,
            StoppedAtLimit = budget.Stopped || strategic is { StoppedAtLimit: true },
            Paths = solved,
            Auction = auction,
            Design = design,
            Settlements = settlements,
            Notes = [.. notes, .. strategic is null ? [] : Notes(strategic)],
        };
    }

    private IEnumerable<string> Notes(DesignResult result)
    {
        if ((Analysis.Find(study, result.Design).Contracts ?? study.Market.Contracts).All(contract => contract.From is null))
        {
            yield return $"The firms of design '{result.Design}' bid for energy as if they held no rights. "
                + "With 'contracts: awarded' they bid as their holders.";
        }

        if (result is { Worst: null, Mixed: not null })
            yield return "Rights are not settled against mixed play or ranges, so only truthful bidding is settled.";
        else if (result.Worst is null)
            yield return "No equilibrium of that design was found, so only truthful bidding is settled.";
        else if (!result.Complete)
            yield return "Its list of equilibria is not complete.";
        if (result.Approximate)
            yield return "Some of its equilibria are approximate.";
    }

    /// <summary>The awards alone.</summary>
    public AuctionResult ClearAuction() => Auction();

    // Half an auction or half the load cases would give wrong figures, not fewer.
    private (AuctionResult Auction, Dictionary<string, PathResult> Paths) BeforeTheLimit()
    {
        try
        {
            return budget.Within(() => (Auction(), Paths()));
        }
        catch (TimeoutException)
        {
            throw new TimeoutException("The time ran out before the auction was cleared and the paths were assessed. Allow more.");
        }
    }

    private AuctionResult Auction()
    {
        if (rights.Auction.Count == 0)
            return new AuctionResult { Bids = new Dictionary<string, Award>(), Binding = new Dictionary<string, double>() };
        var grid = nodal.Grid;
        var lines = new LineLimits(
            grid, study.Market.Network, [.. rights.AllOutages ? Enumerable.Range(0, grid.LineCount) : rights.Outages.Select(grid.Line)]);
        var test = new FeasibilityTest(grid, lines, rights.Auction);
        var auction = new NetworkAuction(rights.Auction, test, study.Market.PriceRule, budget)
            .Clear(options.Method == Method.Plain ? Engine.Highs : Engine.ActiveSet);
        if (lines.Splitting.Count > 0)
            notes.Add($"Outages that would split the grid are left out: {Spelling.Some(lines.Splitting)}.");
        if (test.Overloaded.Count > 0)
            notes.Add(
                $"Phase shifts alone overload {Spelling.Some(test.Overloaded)}. No right adds to that flow, but the rent may fall short.");
        if (study.Market.Network.Links.Count > 0)
            notes.Add("Links carry no rights: the auction sells the capacity of the lines alone.");
        return auction;
    }

    private Dictionary<string, PathResult> Paths()
    {
        var risk = new PathRisk(nodal, rights, budget);
        var paths = new PathResult[risk.Paths.Count];
        budget.Run("Assessing each path", paths.Length, p => paths[p] = new PathBidding(risk.Assess(p), rights).States(budget));
        if (budget.Stopped)
            throw new TimeoutException();
        if (rights.Paths is null && paths.Length < nodal.Grid.LineCount)
            notes.Add($"Of {nodal.Grid.LineCount} lines, those with the most congestion rent were taken. Choose others with 'paths'.");
        if (risk.Unmet.Count > 0)
            notes.Add($"No dispatch meets these changes of load, so they count as no change: {Spelling.Some(risk.Unmet)}.");
        if (rights.RiseProbability == 0.5 && paths.Length > 0)
            notes.Add("At a rise_probability of 0.5 a rise and a fall cancel unless a limit is reached or left, so most paths look safe.");
        return Keyed.By(risk.Paths, paths);
    }

    private Dictionary<string, PathResult> Equilibria(Dictionary<string, PathResult> assessed)
    {
        PathResult[] paths = [.. assessed.Values];
        var solving = options with { Equilibria = study.EquilibriaFor(null, options) };
        budget.Run("Solving each path's game", paths.Length, p =>
            paths[p] = paths[p] with { Nash = new PathBidding(paths[p], rights).Equilibria(solving, budget) });
        var solved = Keyed.By(assessed.Keys, paths);
        if (Where(path => path.Nash is { Complete: false }) is { Count: > 0 } searched)
        {
            notes.Add(
                $"The games of {Spelling.Some(searched)} were searched by best responses from {options.Starts} starts, not enumerated. "
                + "Each listed equilibrium is checked, but there may be others.");
        }

        if (Where(path => path is { NoBids: null, Nash: null }) is { Count: > 0 } unsolved)
            notes.Add($"The time ran out before the games of {Spelling.Some(unsolved)} were solved.");
        return solved;

        List<string> Where(Func<PathResult, bool> holds) => [.. solved.Where(path => holds(path.Value)).Select(path => path.Key)];
    }

    private IEnumerable<(string Id, Settlement Play)> Outcomes(DesignResult? strategic)
    {
        if (rights.Auction.Count == 0)
            yield break;
        yield return ("truthful", strategic?.Truthful ?? TruthfulClearing.Of(study, nodal, Engine.ActiveSet).Settlement);
        if (strategic is not { Worst: { } worst, Best: { } best })
            yield break;
        yield return ("worst", worst);
        yield return ("best", best);
        foreach (var (index, outcome) in strategic.Outcomes.Index())
            yield return ($"{index + 1}", outcome);
    }
}
