using GridNash.Games.TwoStage;

namespace GridNash.Games.Mixing;

/// <summary>All that one firm may bid in one round.</summary>
internal abstract class FirmOptions
{
    /// <summary>An action that it has, for where its choice does not matter.</summary>
    public abstract FirmAction Default { get; }

    public abstract bool HasChoice { get; }

    /// <summary>The best that the firm can expect against the others' draws.</summary>
    public abstract BestReply Reply(BidRound round, MixedBids play, int firm);

    /// <summary>What tells an action apart where its prices may not. Null if they always do.</summary>
    public abstract string? Name(FirmAction action);

    /// <summary>The action with this name or, without one, with these prices. Null if the firm has none such.</summary>
    /// <param name="name">See <see cref="Name"/>.</param>
    /// <param name="prices">For the first MW of each unit: up, and then down.</param>
    /// <param name="pricesOf">The same for any action.</param>
    public abstract FirmAction? Find(string? name, double[] prices, Func<FirmAction, double[]> pricesOf);

    protected static bool SamePrices(double[] a, double[] b) =>
        a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerances.SamePrice);
}

/// <summary>A firm's most profitable action and what it earns, among those that <paramref name="Scope"/> says were tried.</summary>
internal sealed record BestReply(FirmAction Action, double Payoff, RegretScope Scope)
{
    /// <summary>Where a range was sampled: an estimate of what a bid between the samples could earn on top.</summary>
    public double? SamplingError { get; init; }

    /// <summary>Other actions that would help a search, each with what it or a bid near it earns.</summary>
    public IReadOnlyList<(FirmAction Action, double Payoff)> Leads { get; init; } = [];
}

/// <summary>A finite list of actions.</summary>
internal sealed class ListedOptions(FirmAction[] actions) : FirmOptions
{
    public override FirmAction Default => actions[0];

    public override bool HasChoice => actions.Length > 1;

    // Actions that bid alike on the offers that exist earn alike, in real time. Day-ahead they may lead to other subgames.
    public override BestReply Reply(BidRound round, MixedBids play, int firm)
    {
        var stage = round.Markets[0].Stage;
        var distinct = stage.DayAheadScenario is null ? actions.DistinctBy(action => stage.Signature(firm, action)) : actions;
        List<(FirmAction Action, double Payoff)> all = [.. distinct.Select(action => (action, round.Payoff(play, firm, action)))];
        var (best, payoff) = all.MaxBy(tried => tried.Payoff);
        return new BestReply(best, payoff, RegretScope.ListedBids) { Leads = all };
    }

    public override string? Name(FirmAction action) => action.Label;

    public override FirmAction? Find(string? name, double[] prices, Func<FirmAction, double[]> pricesOf) => Array.Find(
        actions, action => (name is null || action.Label == name)
            && SamePrices(pricesOf(action), prices));
}

/// <summary>What each firm may bid in each round of a game.</summary>
internal interface IGameOptions
{
    FirmOptions DayAhead(int firm);

    /// <summary>After this day-ahead action of its own.</summary>
    FirmOptions RealTime(int firm, FirmAction dayAhead);
}

/// <summary>The actions that a study lists.</summary>
internal sealed class ListedGameOptions(BiddingGame game) : IGameOptions
{
    public FirmOptions DayAhead(int firm) => new ListedOptions(game.DayAheadActions(firm));

    public FirmOptions RealTime(int firm, FirmAction dayAhead) =>
        new ListedOptions(game.RealTimeActions(firm, Array.IndexOf(game.DayAheadActions(firm), dayAhead)));
}
