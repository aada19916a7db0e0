using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Optimisation.Milp;

namespace GridNash.Games.Methods.Milp;

/// <summary>One draw of a stage, ready to be copied into programmes: its <see cref="Mechanism"/>, and what was derived from it.</summary>
internal sealed class MarketFormulation
{
    private readonly Stage stage;
    private readonly int[][] actions;
    private readonly Mechanism market;
    private readonly WorkBudget budget;
    private readonly Dictionary<(bool Pricing, ForcedDeviation? Defection), BoundTightening> reaches = [];
    private readonly Lazy<DispatchTable>? table;

    /// <summary>Takes the firms' options, and whether a later stage depends on the dispatch.</summary>
    public MarketFormulation(Stage stage, int draw, int[][] actions, bool leadsOn, WorkBudget budget)
    {
        (this.stage, this.actions, this.budget, market) = (stage, actions, budget, stage.Draws[draw]);
        table = leadsOn || IsPricedApart(market) ? new(() => new DispatchTable(stage, draw, new ProfileSpace(actions), budget)) : null;
    }

    /// <summary>Null where the dispatch is left to the programme.</summary>
    public DispatchTable? Table => table?.Value;

    /// <summary>Whether one auction's dispatch is paid another's prices, a product that duality cannot make linear.</summary>
    public static bool IsPricedApart(Mechanism market) =>
        market is { PaysPrices: true, Pricing: { } pricing } && !ReferenceEquals(pricing, market.Dispatch);

    /// <summary>Adds a copy. Returns its scores and, with a <see cref="Table"/>, which of its entries is the dispatch.</summary>
    public (ScoreExpression Scores, List<DispatchIndicator> Dispatches) Add(MilpModel programme, string name, ActionBinaries choices)
    {
        budget.Check();
        var copy = Copy(programme, name, market.Dispatch, choices);
        List<DispatchIndicator> dispatches = Table is { } known ? Pin(programme, name, copy, known, choices) : [];
        Func<int, LinearExpression> atPrice = IsPricedApart(market) ? PaymentsApart(programme, name, choices, dispatches) : copy.AtPrice;
        var owned = stage.StrategicOffers.Select(strategic => strategic.Offer).ToHashSet();
        var scores = new ScoreExpression(stage.Game);
        foreach (var (j, offer) in market.Offers.Index())
        {
            var cost = offer.Cost.Price * copy.Mw[j] + offer.Cost.Fixed * choices.Active;
            scores.Book(market.Payment, offer, new Accepted(AtCost: 1), cost);
            if (offer.Penalty != 0 || offer.Trader is { Premium: not 0 })
                scores.Book(market.Payment, offer, new Accepted(Mw: 1), copy.Mw[j]);
            scores.Book(market.Payment, offer, new Accepted(AtBid: 1), copy.AtBid[j]);
            scores.Book(market.Payment, offer, new Accepted(Overhead: offer.Overhead), choices.Active);
            if (owned.Contains(j))
                scores.Book(market.Payment, offer, new Accepted(AtPrice: 1), atPrice(j));
        }

        return (scores, dispatches);
    }

    private OptimalityConditions Copy(MilpModel programme, string name, Auction auction, ActionBinaries choices)
    {
        BidOption[][] bids = Array.ConvertAll(auction.Offers, offer => new[] { new BidOption(offer.Cost, choices.Active) });
        foreach (var strategic in stage.StrategicOffers)
        {
            var levels = Options(strategic.Firm, choices.Forced).GroupBy(option => strategic.Bids[actions[strategic.Firm][option]])
                .ToList();
            bids[strategic.Offer] = [.. levels.Select(level => new BidOption(
                level.Key, levels.Count == 1
                    ? choices.Active : LinearExpression.Sum(level.Select(option => choices.Picks[strategic.Firm][option]))))];
        }

        return new OptimalityConditions(programme, name, auction, ReachOf(auction, choices.Forced), bids, choices.Active);
    }

    private IEnumerable<int> Options(int firm, ForcedDeviation? forced) =>
        forced is { } held && held.Firm == firm ? [held.Option] : Enumerable.Range(0, actions[firm].Length);

    private BoundTightening ReachOf(Auction auction, ForcedDeviation? forced)
    {
        var key = (!ReferenceEquals(auction, market.Dispatch), forced);
        if (reaches.TryGetValue(key, out var reach))
            return reach;
        double[][] prices = Array.ConvertAll(auction.Offers, offer => new[] { offer.Cost.Price });
        foreach (var (j, firm, bids) in stage.StrategicOffers)
            prices[j] = [.. Options(firm, forced).Select(option => bids[actions[firm][option]].Price)];
        var limits = forced is null
            ? auction.Limits.Balances.Concat(auction.Limits.All.Select(number => auction.Limits[number]))
            : ReachOf(auction, null).Limits.Select(reached => reached.Limit);
        reach = new BoundTightening(auction, limits, prices, budget);
        foreach (var (j, _, _) in stage.StrategicOffers)
        {
            if (double.IsInfinity(reach.Offers[j].Most - reach.Offers[j].Least))
                throw MilpAdmission.Refusal(
                    stage.Game, $"nothing bounds what '{auction.Offers[j].Trader?.Id}' trades", "Give it a capacity");
        }

        return reaches[key] = reach;
    }

    private List<DispatchIndicator> Pin(
        MilpModel programme, string name, OptimalityConditions copy, DispatchTable known, ActionBinaries choices)
    {
        List<DispatchIndicator> dispatches = [.. choices.Leads(known.Labels).Select(lead =>
            new DispatchIndicator(known.Entries[lead.Label], programme.Define($"{name}.dispatch{lead.Label + 1}", lead.Reached, 0, 1)))];
        foreach (var (j, _) in market.Offers.Index().Where(offer => offer.Item.Kind != OfferKind.Transfer))
        {
            var listed = LinearExpression.Sum(dispatches.Select(dispatch => dispatch.Entry.Mw[j] * dispatch.Reached));
            programme.Require($"{name}.{copy.Labels[j]}.listed", copy.Mw[j], Relation.Equal, listed);
        }

        return dispatches;
    }

    // The price is split by dispatch, each part within the range that the table found for it. Then payment = Σ MW × part.
    private Func<int, LinearExpression> PaymentsApart(
        MilpModel programme, string name, ActionBinaries choices, List<DispatchIndicator> dispatches)
    {
        var pricing = Copy(programme, $"{name}.pricing", market.Pricing ?? market.Dispatch, choices);
        Dictionary<int, LinearExpression[]> parts = [];
        foreach (int node in stage.StrategicOffers.Select(strategic => market.Offers[strategic.Offer].Node).Distinct())
        {
            string label = $"{name}.price.{stage.Game.Model.Market.Network.Nodes[node].Id}";
            parts[node] = [.. dispatches.Select(dispatch => programme.Switched(
                $"{label}.dispatch{dispatch.Entry.Label + 1}",
                dispatch.Reached,
                dispatch.Entry.Prices[node].Least,
                dispatch.Entry.Prices[node].Most))];
            programme.Require(label, pricing.Price(node), Relation.Equal, LinearExpression.Sum(parts[node]));
        }

        return j => LinearExpression.Sum(dispatches.Select((dispatch, k) => dispatch.Entry.Mw[j] * parts[market.Offers[j].Node][k]));
    }
}

/// <summary>A dispatch that a copy of a market may have, and 1 if it has.</summary>
internal sealed record DispatchIndicator(DispatchTable.ListedDispatch Entry, LinearExpression Reached);
