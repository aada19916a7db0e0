using GridNash.Markets;

namespace GridNash.Games;

/// <summary>A simultaneous choice of moves, followed by a draw among markets: a day-ahead scenario, or a real-time subgame.</summary>
internal sealed class Stage
{
    private readonly Schedule? schedule;
    private List<BidLadder>? margins;

    public Stage(Game game, Move[][] moves, Mechanism[] draws, double[] probabilities, Schedule? schedule)
    {
        (Game, Moves, Draws, Probabilities, this.schedule) = (game, moves, draws, probabilities, schedule);

        // Traders' offers come first and are the same in every draw.
        var offers = draws.Length > 0 ? draws[0].Offers : [];
        for (int j = 0; j < offers.Length; j++)
        {
            if (offers[j].Trader is { } trader && game.Owner[trader.Index] >= 0)
                Ladders.Add(Ladder(j, offers[j], trader));
        }
    }

    private Stage(Stage whole, List<BidLadder> ladders) =>
        (Game, Moves, Draws, Probabilities, schedule, Ladders) =
            (whole.Game, whole.Moves, whole.Draws, whole.Probabilities, whole.schedule, ladders);

    public Game Game { get; }

    /// <summary>By firm.</summary>
    public Move[][] Moves { get; }

    public Mechanism[] Draws { get; }

    public double[] Probabilities { get; }

    /// <summary>The offers that belong to firms, with their bids.</summary>
    public List<BidLadder> Ladders { get; } = [];

    public double Profiles
    {
        get
        {
            double count = 1;
            foreach (var moves in Moves)
                count *= moves.Length;
            return count;
        }
    }

    /// <summary>Whether every draw is a linear programme, so that one clearing answers for a whole cone of bids.</summary>
    public bool HasCones => Ladders.TrueForAll(ladder => Array.TrueForAll(ladder.Bids, bid => bid.Slope == 0))
        && Array.TrueForAll(Draws, draw => draw.IsProgramme && Array.TrueForAll(draw.Offers, offer => offer.Cost.Slope == 0));

    /// <summary>The same stage with other bids for its offers.</summary>
    public Stage With(List<BidLadder> ladders) => new(this, ladders);

    /// <summary>Writes the firms' bids over a draw's costs.</summary>
    public CostCurve[] Bids(ReadOnlySpan<int> profile, CostCurve[] costs)
    {
        foreach (var (offer, firm, bids) in Ladders)
            costs[offer] = bids[profile[firm]];
        return costs;
    }

    public List<List<int>>[] AlikeMoves() => [.. Moves.Select((_, firm) => AlikeMoves(firm))];

    /// <summary>A firm's moves, grouped by what they bid on the offers that exist: an idle unit's down bid changes nothing.</summary>
    public List<List<int>> AlikeMoves(int firm)
    {
        var own = Ladders.FindAll(ladder => ladder.Firm == firm);
        List<List<int>> groups = [];
        var byBids = new Dictionary<int, List<int>>(EqualityComparer<int>.Create(
            (a, b) => own.TrueForAll(ladder => ladder.Bids[a] == ladder.Bids[b]),
            move => own.Aggregate(0, (hash, ladder) => unchecked(31 * hash + ladder.Bids[move].GetHashCode()))));
        for (int move = 0; move < Moves[firm].Length; move++)
        {
            if (!byBids.TryGetValue(move, out var group))
                groups.Add(byBids[move] = group = []);
            group.Add(move);
        }

        return groups;
    }

    /// <summary>Orders profiles by their bids, in order of unit id.</summary>
    public int CompareBids(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        foreach (var (_, firm, bids) in margins ??= Margins())
        {
            CostCurve left = bids[a[firm]], right = bids[b[firm]];
            if (left.Price != right.Price)
                return left.Price.CompareTo(right.Price);
            if (left.Slope != right.Slope)
                return left.Slope.CompareTo(right.Slope);
        }

        return a.SequenceCompareTo(b);
    }

    private List<BidLadder> Margins() => [.. Game.Strategic.SelectMany(trader =>
    {
        double mw = schedule?.Output[trader.Index] ?? 0;
        Offer[] first = schedule is null ? [trader.FirstOffer()] : [trader.Margin(OfferKind.Up, mw), trader.Margin(OfferKind.Down, mw)];
        return first.Select(offer => Ladder(-1, offer, trader));
    })];

    private BidLadder Ladder(int j, Offer offer, Trader trader)
    {
        int firm = Game.Owner[trader.Index], slot = Game.Slot[trader.Index];
        var bids = new CostCurve[Moves[firm].Length];
        for (int move = 0; move < bids.Length; move++)
            bids[move] = offer.Bid((offer.Kind == OfferKind.Down ? Moves[firm][move].Down : Moves[firm][move].Up)[slot]);
        return new BidLadder(j, firm, bids);
    }
}

/// <summary>What one offer bids under each of its firm's moves.</summary>
internal sealed record BidLadder(int Offer, int Firm, CostCurve[] Bids);
