using GridNash.Markets;
using GridNash.Solvers;

namespace GridNash.Games.Milp;

/// <summary>One draw of a stage, ready to be copied into programmes: its <see cref="Mechanism"/>, and what was derived from it.</summary>
internal sealed class MarketForm
{
    private readonly Stage stage;
    private readonly int[][] moves;
    private readonly Mechanism market;
    private readonly Workers workers;
    private readonly Dictionary<(bool Pricing, Defection? Defection), Reach> reaches = [];
    private readonly Lazy<DispatchTable>? table;

    /// <summary>Takes the firms' options, and whether a later stage depends on the dispatch.</summary>
    public MarketForm(Stage stage, int draw, int[][] moves, bool leadsOn, Workers workers)
    {
        (this.stage, this.moves, this.workers, market) = (stage, moves, workers, stage.Draws[draw]);
        table = leadsOn || IsPricedApart(market) ? new(() => new DispatchTable(stage, draw, new ProfileSpace(moves), workers)) : null;
    }

    /// <summary>Null where the dispatch is left to the programme.</summary>
    public DispatchTable? Table => table?.Value;

    /// <summary>Whether one auction's dispatch is paid another's prices, a product that duality cannot make linear.</summary>
    public static bool IsPricedApart(Mechanism market) =>
        market is { PaysBids: false, Pricing: { } pricing } && !ReferenceEquals(pricing, market.Dispatch);

    /// <summary>Adds a copy. Returns its scores and, with a <see cref="Table"/>, which of its entries is the dispatch.</summary>
    public (Tally Scores, List<Dispatched> Dispatches) Add(MixedProgramme programme, string name, Choices choices)
    {
        workers.Check();
        var copy = Copy(programme, name, market.Dispatch, choices);
        List<Dispatched> dispatches = Table is { } known ? Pin(programme, name, copy, known, choices) : [];
        Func<int, Linear> payment = market.PaysBids ? j => copy.AtBid[j] - market.Offers[j].Overhead * choices.Active
            : IsPricedApart(market) ? PaymentsApart(programme, name, choices, dispatches)
            : copy.AtPrice;
        var owned = stage.Ladders.Select(ladder => ladder.Offer).ToHashSet();
        var scores = new Tally(stage.Game);
        foreach (var (j, offer) in market.Offers.Index())
        {
            var cost = offer.Cost.Price * copy.Mw[j] + offer.Cost.Fixed * choices.Active;
            scores.Book(offer, cost, copy.AtBid[j], owned.Contains(j) ? payment(j) : default);
        }

        return (scores, dispatches);
    }

    private MarketCopy Copy(MixedProgramme programme, string name, Auction auction, Choices choices)
    {
        Bid[][] bids = Array.ConvertAll(auction.Offers, offer => new[] { new Bid(offer.Cost, choices.Active) });
        foreach (var ladder in stage.Ladders)
        {
            var levels = Options(ladder.Firm, choices.Defection).GroupBy(option => ladder.Bids[moves[ladder.Firm][option]]).ToList();
            bids[ladder.Offer] = [.. levels.Select(level => new Bid(
                level.Key, levels.Count == 1 ? choices.Active : Linear.Sum(level.Select(option => choices.Picks[ladder.Firm][option]))))];
        }

        return new MarketCopy(programme, name, auction, ReachOf(auction, choices.Defection), bids, choices.Active);
    }

    private IEnumerable<int> Options(int firm, Defection? defection) =>
        defection is { } held && held.Firm == firm ? [held.Option] : Enumerable.Range(0, moves[firm].Length);

    private Reach ReachOf(Auction auction, Defection? defection)
    {
        var key = (!ReferenceEquals(auction, market.Dispatch), defection);
        if (reaches.TryGetValue(key, out var reach))
            return reach;
        double[][] prices = Array.ConvertAll(auction.Offers, offer => new[] { offer.Cost.Price });
        foreach (var (j, firm, bids) in stage.Ladders)
            prices[j] = [.. Options(firm, defection).Select(option => bids[moves[firm][option]].Price)];
        var limits = defection is null
            ? auction.Limits.Balances.Concat(auction.Limits.All.Select(number => auction.Limits[number]))
            : ReachOf(auction, null).Limits.Select(reached => reached.Limit);
        reach = new Reach(auction, limits, prices, workers);
        foreach (var (j, _, _) in stage.Ladders)
        {
            if (double.IsInfinity(reach.Offers[j].Most - reach.Offers[j].Least))
                throw Admission.Refusal(stage.Game, $"nothing bounds what '{auction.Offers[j].Trader?.Id}' trades", "Give it a capacity");
        }

        return reaches[key] = reach;
    }

    private List<Dispatched> Pin(MixedProgramme programme, string name, MarketCopy copy, DispatchTable known, Choices choices)
    {
        List<Dispatched> dispatches = [.. choices.Leads(known.Labels).Select(lead =>
            new Dispatched(known.Entries[lead.Label], programme.Define($"{name}.dispatch{lead.Label + 1}", lead.Reached, 0, 1)))];
        foreach (var (j, _) in market.Offers.Index().Where(offer => offer.Item.Kind != OfferKind.Transfer))
        {
            var listed = Linear.Sum(dispatches.Select(dispatch => dispatch.Entry.Mw[j] * dispatch.Reached));
            programme.Require($"{name}.{copy.Labels[j]}.listed", copy.Mw[j], Relation.Equal, listed);
        }

        return dispatches;
    }

    // The price is split by dispatch, each part within the range that the table found for it. Then payment = Σ MW × part.
    private Func<int, Linear> PaymentsApart(MixedProgramme programme, string name, Choices choices, List<Dispatched> dispatches)
    {
        var pricing = Copy(programme, $"{name}.pricing", market.Pricing ?? market.Dispatch, choices);
        Dictionary<int, Linear[]> parts = [];
        foreach (int node in stage.Ladders.Select(ladder => market.Offers[ladder.Offer].Node).Distinct())
        {
            string label = $"{name}.price.{stage.Game.Setting.Market.Network.Nodes[node].Id}";
            parts[node] = [.. dispatches.Select(dispatch => programme.Switched(
                $"{label}.dispatch{dispatch.Entry.Label + 1}",
                dispatch.Reached,
                dispatch.Entry.Prices[node].Least,
                dispatch.Entry.Prices[node].Most))];
            programme.Require(label, pricing.Price(node), Relation.Equal, Linear.Sum(parts[node]));
        }

        return j => Linear.Sum(dispatches.Select((dispatch, k) => dispatch.Entry.Mw[j] * parts[market.Offers[j].Node][k]));
    }
}

/// <summary>A dispatch that a copy of a market may have, and 1 if it has.</summary>
internal sealed record Dispatched(DispatchTable.Entry Entry, Linear Reached);
