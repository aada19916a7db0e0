using GridNash.Games.NormalForm;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.TwoStage;

/// <summary>A simultaneous choice of actions, followed by a draw among markets: a day-ahead scenario, or a real-time subgame.</summary>
internal sealed class Stage
{
    /// <summary>How many profiles fit in memory if each is cleared by itself, and so keeps some 300 bytes.</summary>
    public const double MostKept = 1e7;

    // Within a critical region, a profile takes 4 bytes for each draw.
    private const double MostLabelled = 2e8;

    private readonly Schedule? schedule;

    // By strategic unit, then direction and action: what it asks for its first MW.
    private CostCurve[][]?[]? margins;

    public Stage(BiddingGame game, FirmAction[][] actions, Mechanism[] draws, double[] probabilities, Schedule? schedule)
    {
        (Game, Actions, Draws, Probabilities, this.schedule) = (game, actions, draws, probabilities, schedule);

        // Traders' offers come first and are the same in every draw.
        var offers = draws.Length > 0 ? draws[0].Offers : [];
        for (int j = 0; j < offers.Length; j++)
        {
            if (offers[j].Trader is { } trader && game.Owner[trader.Index] >= 0)
                StrategicOffers.Add(Strategic(j, offers[j], trader));
        }
    }

    private Stage(Stage whole, List<StrategicOffer> strategicOffers) =>
        (Game, Actions, Draws, Probabilities, schedule, DayAheadScenario, StrategicOffers) =
            (whole.Game, whole.Actions, whole.Draws, whole.Probabilities, whole.schedule, whole.DayAheadScenario, strategicOffers);

    public BiddingGame Game { get; }

    /// <summary>By firm.</summary>
    public FirmAction[][] Actions { get; }

    /// <summary>Null in real time.</summary>
    public Realisation? DayAheadScenario { get; init; }

    /// <summary>Load and wind settle at the day-ahead prices, whatever the units are paid.</summary>
    public bool NeedsPrices => DayAheadScenario is not null;

    public Mechanism[] Draws { get; }

    public double[] Probabilities { get; }

    /// <summary>The offers that belong to firms, with their bids.</summary>
    public List<StrategicOffer> StrategicOffers { get; } = [];

    public double Profiles => ProfileSpace.Count<FirmAction>(Actions);

    /// <summary>How many of its profiles would fit in memory.</summary>
    public double MostProfiles => (HasRegions ? MostLabelled : MostKept) / Math.Max(1, Draws.Length);

    /// <summary>
    /// Whether one clearing answers for a whole critical region of bids: every draw is a linear programme, no later stage reads the
    /// bids, and no firm holds an option.
    /// </summary>
    public bool HasRegions =>
        !(schedule is null && (Game.Model.SubgamesDependOn(SubgameInputs.DayAheadBids) || !Game.Model.Contracts.IsLinear))
        && StrategicOffers.TrueForAll(strategic => Array.TrueForAll(strategic.Bids, bid => bid.Slope == 0))
        && Array.TrueForAll(Draws, draw => draw.IsProgramme && Array.TrueForAll(draw.Offers, offer => offer.Cost.Slope == 0));

    /// <summary>What clears a draw for its scores. No score depends on how links share a flow, but a schedule does.</summary>
    public MarketClearer Open(int draw, Engine engine)
    {
        var clearer = Draws[draw].Open(engine);
        clearer.Dispatcher.IgnoresLinks = DayAheadScenario is null || !Game.HasRealTime;
        return clearer;
    }

    public ProfileSpace AllProfiles() => ProfileSpace.Of(Actions.Select(actions => actions.Length));

    public BidProfile BidsOf(int[] profile) => new([.. profile.Select((action, firm) => Actions[firm][action])]);

    /// <summary>The same stage with other bids for its offers.</summary>
    public Stage With(List<StrategicOffer> strategicOffers) => new(this, strategicOffers);

    /// <summary>Writes the firms' bids over a draw's costs.</summary>
    public CostCurve[] Bids(ReadOnlySpan<int> profile, CostCurve[] costs)
    {
        foreach (var (offer, firm, bids) in StrategicOffers)
            costs[offer] = bids[profile[firm]];
        return costs;
    }

    /// <summary>The same for actions that need not be listed.</summary>
    public CostCurve[] Bids(FirmAction[] profile, CostCurve[] costs)
    {
        foreach (var (offer, firm, _) in StrategicOffers)
            costs[offer] = Bid(Draws[0].Offers[offer], profile[firm]);
        return costs;
    }

    /// <summary>What an offer asks under an action of its firm.</summary>
    public CostCurve Bid(Offer offer, FirmAction action) =>
        offer.Bid((offer.Kind == OfferKind.Down ? action.Down : action.Up)[Game.Slot[offer.Trader!.Index]]);

    /// <summary>Equal for actions of a firm that bid alike on the offers that exist.</summary>
    public string Signature(int firm, FirmAction action) => string.Join(
        ' ', StrategicOffers.Where(own => own.Firm == firm).Select(own => Bid(Draws[0].Offers[own.Offer], action))
            .Select(bid => (bid.Price, bid.Slope)));

    public List<List<int>>[] AlikeActions() => [.. Actions.Select((_, firm) => AlikeActions(firm))];

    /// <summary>A firm's actions, grouped by what they bid on the offers that exist: an idle unit's down bid changes nothing.</summary>
    public List<List<int>> AlikeActions(int firm)
    {
        List<List<int>> groups = [[.. Enumerable.Range(0, Actions[firm].Length)]];
        foreach (var own in StrategicOffers)
        {
            for (int g = 0; own.Firm == firm && g < groups.Count; g++)
            {
                if (!own.BidsAlike(groups[g]))
                    groups.Add(SplitOff(groups[g], own.Bids));
            }
        }

        groups.Sort((a, b) => a[0] - b[0]);
        return groups;

        static List<int> SplitOff(List<int> group, CostCurve[] bids)
        {
            var first = bids[group[0]];
            var others = group.FindAll(action => bids[action] != first);
            group.RemoveAll(action => bids[action] != first);
            return others;
        }
    }

    /// <summary>Orders profiles by their bids, in order of unit id.</summary>
    public int CompareBids(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        margins ??= new CostCurve[Game.Strategic.Length][][];
        for (int i = 0; i < margins.Length; i++)
        {
            int firm = Game.Owner[Game.Strategic[i].Index];
            if (a[firm] == b[firm])
                continue;
            foreach (var bids in margins[i] ??= Margins(Game.Strategic[i]))
            {
                CostCurve left = bids[a[firm]], right = bids[b[firm]];
                if (left.Price != right.Price)
                    return left.Price.CompareTo(right.Price);
                if (left.Slope != right.Slope)
                    return left.Slope.CompareTo(right.Slope);
            }
        }

        return a.SequenceCompareTo(b);
    }

    private CostCurve[][] Margins(Trader trader)
    {
        double mw = schedule?.Output[trader.Index] ?? 0;
        Offer[] first = schedule is null ? [trader.FirstOffer()] : [trader.Margin(OfferKind.Up, mw), trader.Margin(OfferKind.Down, mw)];
        return Array.ConvertAll(first, offer => BidsByAction(offer, Actions[Game.Owner[trader.Index]]));
    }

    private StrategicOffer Strategic(int j, Offer offer, Trader trader)
    {
        int firm = Game.Owner[trader.Index];
        ref var last = ref Game.LastBids[2 * trader.Index + (offer.Kind == OfferKind.Down ? 1 : 0)];
        if (last is not { } known || !ReferenceEquals(known.Offer, offer) || known.Actions != Actions[firm])
            last = known = new OfferBids(offer, Actions[firm], BidsByAction(offer, Actions[firm]));
        return new StrategicOffer(j, firm, known.Bids);
    }

    private CostCurve[] BidsByAction(Offer offer, FirmAction[] actions)
    {
        var bids = new CostCurve[actions.Length];
        for (int action = 0; action < bids.Length; action++)
            bids[action] = Bid(offer, actions[action]);
        return bids;
    }
}

/// <summary>What an offer bids under each of some actions.</summary>
internal sealed record OfferBids(Offer Offer, FirmAction[] Actions, CostCurve[] Bids);

/// <summary>What one offer bids under each of its firm's actions.</summary>
internal sealed record StrategicOffer(int Offer, int Firm, CostCurve[] Bids)
{
    public bool BidsAlike(List<int> actions)
    {
        foreach (int action in actions)
        {
            if (Bids[action] != Bids[actions[0]])
                return false;
        }

        return true;
    }
}
