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

    /// <summary>
    /// Clears the auction of <see cref="Study.Rights"/>, and gives the awards of the firms and their units as contracts, for
    /// <see cref="Market.Contracts"/> or <see cref="Design.Contracts"/>. Other holders do not bid for energy, and are left out.
    /// </summary>
    /// <param name="study">A study with bids for rights.</param>
    public static IReadOnlyList<Contract> AwardedContracts(this Study study)
    {
        var awards = new RightsSolver(study, Analysis.Model(study, null), new(), default).ClearAuction().Bids;
        return
        [
            .. from bid in study.Rights?.Auction ?? []
               let firm = HoldingFirm(study.Market, bid)
               where firm is not null && awards[bid.Id].AwardMw > Tolerances.ReportedMw
               select new Contract(firm)
               {
                   From = bid.Source,
                   To = bid.Sink,
                   Mw = awards[bid.Id].AwardMw,
                   Option = bid.Type == RightType.Option,
               },
        ];
    }

    /// <summary>The firm that a bid's holder is, or belongs to.</summary>
    internal static string? HoldingFirm(Market market, RightBid bid) =>
        (market.Firms.FirstOrDefault(firm => firm.Id == bid.Holder)
            ?? market.Firms.FirstOrDefault(firm => bid.Holder is { } holder && firm.Units.Contains(holder)))?.Id;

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
