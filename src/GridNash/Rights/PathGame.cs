using GridNash.Games.NormalForm;

namespace GridNash.Rights;

/// <summary>
/// The bidding game on one path. A profile gives each player's place in <see cref="Actions"/>. Obligations and options share
/// one merit order, and a right costs the marginal bid or the bottom of its own type's range, whichever is higher. For one thread.
/// </summary>
internal sealed class PathGame : IPayoffTable
{
    private const int RoundsPerAction = 20;

    private readonly PathPlayer[] players;

    // The distinct bids from the highest, each action's place among them, and the MW wanted at each.
    private readonly double[] ladder, wanted;
    private readonly int[] rungs;

    public PathGame(IEnumerable<KeyValuePair<string, PathPlayer>> players, double offeredMw, PathAction[] actions)
    {
        (Ids, this.players, Actions) = ([.. players.Select(player => player.Key)], [.. players.Select(player => player.Value)], actions);
        Auction = new PathAuction(this.players, offeredMw);
        ladder = [.. actions.Select(action => action.Bid).Distinct().OrderDescending()];
        (wanted, rungs) = (new double[ladder.Length], Array.ConvertAll(actions, action => Array.IndexOf(ladder, action.Bid)));
    }

    public string[] Ids { get; }

    public PathAction[] Actions { get; }

    public PathAuction Auction { get; }

    public int Players => players.Length;

    public int ActionCount(int player) => Actions.Length;

    /// <summary>Whether a player's bid can change what the others get or pay.</summary>
    public bool IsRival(int player) => Auction.Scarce && Auction.Wanted[player] > 0;

    public double Payoff(int[] profile, int player) => Payoff(player, Actions[profile[player]], Clear(profile));

    /// <summary>What each of a player's actions would pay against the others' bids.</summary>
    public double[] Payoffs(int[] profile, int player)
    {
        AddUpBids(profile, without: player);
        var payoffs = new double[Actions.Length];
        for (int a = 0; a < payoffs.Length; a++)
        {
            double others = wanted[rungs[a]];
            wanted[rungs[a]] += Auction.Wanted[player];
            payoffs[a] = Payoff(player, Actions[a], Auction.Clear(ladder, wanted));
            wanted[rungs[a]] = others;
        }

        return payoffs;
    }

    /// <summary>Moves a player to its first best action, if that gains it anything.</summary>
    public bool Improve(int[] profile, int player)
    {
        var payoffs = Payoffs(profile, player);
        int? better = BestResponse.Better(payoffs, payoffs[profile[player]], Tolerances.SamePayoff);
        profile[player] = better ?? profile[player];
        return better is not null;
    }

    /// <summary>Lets the players improve the profile in turn, until a round changes nothing or ends where an earlier one did.</summary>
    public (bool Settled, bool Cycled) Respond(int[] profile, WorkBudget budget)
    {
        var seen = new HashSet<int[]>(ProfileComparer.Instance);
        while (seen.Count < RoundsPerAction * Actions.Length)
        {
            budget.Check();
            if (!seen.Add([.. profile]))
                return (false, true);
            bool changed = false;
            for (int player = 0; player < Players; player++)
                changed |= Improve(profile, player);
            if (!changed)
                return (true, false);
        }

        return (false, false);
    }

    /// <summary>Equal for profiles in which the rivals have the same types and awards, and all pay the same.</summary>
    public string OutcomeKey(int[] profile)
    {
        var margin = Clear(profile);
        return string.Join(' ', Enumerable.Range(0, Players).Where(IsRival).Select(player =>
        {
            var action = Actions[profile[player]];
            return (action.Type, Math.Round(Auction.Award(player, action.Bid, margin), 7), action.Price(margin));
        }));
    }

    /// <summary>Clears a profile, and tries every deviation from it.</summary>
    public PathPlay Certify(int[] profile)
    {
        var margin = Clear(profile);
        var bids = new PathBid[Players];
        for (int player = 0; player < Players; player++)
        {
            var (action, payoffs) = (Actions[profile[player]], Payoffs(profile, player));
            double award = Auction.Award(player, action.Bid, margin);
            bids[player] = new PathBid(action.Type, action.Bid, award, action.Price(margin), payoffs[profile[player]]);
            if (Actions.Length == 1)
                continue;
            payoffs[profile[player]] = double.NegativeInfinity;
            double best = payoffs.Max();
            var other = Actions[Array.FindIndex(payoffs, payoff => payoff >= best - Tolerances.SamePayoff)];
            bids[player] = bids[player] with { DeviationType = other.Type, DeviationBid = other.Bid, DeviationPayoff = best };
        }

        double regret = bids.Max(bid => Money.Gain(bid.Payoff, bid.DeviationPayoff ?? bid.Payoff));
        return new PathPlay(Keyed.By(Ids, bids), regret, bids.Sum(bid => bid.Payoff), bids.Sum(bid => bid.AwardMw * bid.Price));
    }

    public MarginalBid Clear(int[] profile)
    {
        AddUpBids(profile, without: -1);
        return Auction.Clear(ladder, wanted);
    }

    private void AddUpBids(int[] profile, int without)
    {
        Array.Clear(wanted);
        for (int player = 0; player < profile.Length; player++)
            wanted[rungs[profile[player]]] += player == without ? 0 : Auction.Wanted[player];
    }

    private double Payoff(int player, PathAction action, MarginalBid margin) =>
        players[player].Payoff(action.Value, action.Price(margin), Auction.Award(player, action.Bid, margin));
}

/// <summary>A type of right and a bid for it, which lies between <paramref name="Bottom"/> and <paramref name="Value"/>.</summary>
internal sealed record PathAction(RightType Type, double Bid, double Bottom, double Value)
{
    /// <summary>Evenly spaced bids from the bottom up; one if the range is a point, and none if it is empty.</summary>
    public static PathAction[] Range(RightType type, double bottom, double value, int levels)
    {
        if (value - bottom <= FlowPotential.Negligible)
            return value < bottom - FlowPotential.Negligible ? [] : [new(type, bottom, bottom, value)];

        // The top obligation bid must equal the bottom option bid to the last bit, or they would not tie.
        return [.. Enumerable.Range(0, levels).Select(step =>
            new PathAction(type, step == levels - 1 ? value : bottom + (value - bottom) * step / (levels - 1), bottom, value))];
    }

    public double Price(MarginalBid margin) => Math.Max(Bottom, margin.Bid);
}
