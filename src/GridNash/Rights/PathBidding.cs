using GridNash.Games;
using GridNash.Markets;

namespace GridNash.Rights;

/// <summary>Plays the games of one assessed path.</summary>
internal sealed class PathBidding
{
    private readonly PathResult path;
    private readonly PathAction[] obligations, options;
    private readonly string? noBids;

    public PathBidding(PathResult path, RightsMarket rights)
    {
        var (reserve, levels) = (rights.ReservePrice, rights.BidLevels);
        this.path = path;
        obligations = path.KeepChance > 0.5 ? PathAction.Range(RightType.Obligation, reserve, path.ObligationCap, levels) : [];
        options = PathAction.Range(RightType.Option, Math.Max(reserve, path.ObligationCap), path.OptionCap, levels);
        noBids = path switch
        {
            { FlowMw: 0 } => "no flow",
            { Spread: <= 0 } => "no positive spread",
            { OfferedMw: <= 0 } => "nothing for sale",
            { Players.Count: 0 } => "no players",
            _ => options.Length == 0 ? "worth less than the reserve price" : null,
        };
    }

    /// <summary>The path with its two states, in each of which everyone buys the same type.</summary>
    public PathResult States(WorkBudget budget)
    {
        if (noBids is not null)
            return path with { NoBids = noBids };
        var (obliged, optional) = (State(obligations, budget), State(options, budget));
        return path with
        {
            FloorsDropped = new PathAuction([.. path.Players.Values], path.OfferedMw).FloorsDropped,
            Players = path.Players.ToDictionary(unit => unit.Key, unit => unit.Value with { PreferredType = Preferred(unit.Key) }),
            Obligations = obliged,
            Options = optional,
        };

        RightType Preferred(string id) =>
            obliged is null || Money.Gain(obliged.Joint.Bids[id].Payoff, optional!.Joint.Bids[id].Payoff) > 0
                ? RightType.Option
                : RightType.Obligation;
    }

    /// <summary>The equilibria when each player chooses type and price. Players go by id, so that their order changes nothing.</summary>
    public PathEquilibria? Equilibria(SolveOptions solving, WorkBudget budget)
    {
        if (noBids is not null)
            return null;
        var players = path.Players.OrderBy(player => player.Key, StringComparer.Ordinal).ToList();
        var solver = new PathSolver(new PathGame(players, path.OfferedMw, [.. obligations, .. options]), budget);
        var pure = solver.Solve(solving);
        return pure.EquilibriumProfiles == 0 && solving.Equilibria == EquilibriumKind.Mixed ? pure with { Mixed = solver.Mix() } : pure;
    }

    private PathState? State(PathAction[] actions, WorkBudget budget)
    {
        if (actions.Length == 0)
            return null;

        // All value a right alike and total payoff falls as the price rises, so the cartel bids the bottom of the range.
        var game = new PathGame(path.Players, path.OfferedMw, actions);
        var profile = new int[game.Players];
        var joint = game.Certify(profile);
        var (settled, cycled) = game.Respond(profile, budget);
        return new PathState(joint, game.Certify(profile), settled, cycled);
    }
}
