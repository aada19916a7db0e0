using GridNash.Games;
using GridNash.Markets;
using GridNash.Markets.Rules;
using GridNash.Rights;
using GridNash.Studies.Solving;

namespace GridNash.Studies;

/// <summary>The front door for financial transmission rights. It throws as <see cref="Analysis"/> does.</summary>
public static class RightsAnalysis
{
    /// <summary>Assesses the paths of <see cref="Study.Rights"/>, solves their games, clears its auction and settles the awards.</summary>
    /// <param name="study">Without rights of its own, it takes the defaults of <see cref="RightsMarket"/>.</param>
    /// <param name="design">A nodal design with marginal pricing, against whose equilibria the awards are settled too.</param>
    /// <param name="options">For the paths' games and for that design. Each of the two has the time limit to itself.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <exception cref="TimeoutException">The time ran out before the auction was cleared and the paths were assessed.</exception>
    public static RightsResult SolveRights(
        this Study study, string? design = null, SolveOptions? options = null, CancellationToken cancellation = default) =>
        new WorkBudget(cancellation: cancellation).Within(() => Solve(study, design, options, cancellation));

    private static RightsResult Solve(Study study, string? design, SolveOptions? options, CancellationToken cancellation)
    {
        var model = Analysis.Preparing(Design.Nodal, options ?? new(), cancellation).Within(() => Analysis.Model(study, design));
        if (design is not null && model.Design is not { DayAhead: RuleNames.Nodal, Pricing: Pricing.Marginal })
        {
            throw new InputException(
                $"Design '{design}' does not pay nodal prices day-ahead, so rights cannot be settled against it. "
                + "Choose one with 'day_ahead: nodal' and marginal pricing.",
                $"designs/{design}");
        }

        if (design is not null && study.Rights is not { Auction.Count: > 0 })
            throw new InputException($"There are no awards to settle against '{design}'. Add bids under 'rights: auction:'.", "rights");
        var nodal = design is null ? model : new MarketModel(model.System, Design.Nodal);
        return new RightsSolver(study, nodal, options ?? new(), cancellation).Solve(design);
    }
}
