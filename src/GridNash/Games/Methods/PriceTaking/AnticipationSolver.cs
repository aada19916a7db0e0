using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>Finds the play of price takers who foresee redispatch.</summary>
internal sealed class AnticipationSolver(MarketModel model, AnticipatedOffers offers)
{
    // Against ±1 for a unit's MW, so that shedding never stands in for a sale.
    private const double SheddingCost = 2;

    private readonly Auction dayAhead = model.DayAhead(model.Scenarios[0]).Dispatch;

    /// <summary>Where <see cref="AnticipatedOffers.PricesIgnoreSchedule"/>: any schedule shows the prices, and so the offers.</summary>
    public AnticipatedPlay Direct()
    {
        var truthful = Truthful();
        double[][] prices = truthful.RealTimePrices, outputs = Array.ConvertAll(truthful.RealTime, market =>
            new Schedule(market.Auction, market.Mw).Output.Zip(truthful.Sales, (moved, sold) => sold + moved).ToArray());
        var (auction, levels) = Offered(prices, outputs);
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        var optimum = solver.Optimise(auction.Costs());

        // Among equal offers, the schedule nearest to final output: a MW that will run saves a move, and one that will not costs one.
        using var nearest = new DispatchSolver(OptimalFace.Of(solver, auction.Costs(), optimum), Engine.ActiveSet);
        var mw = nearest.Dispatch([.. auction.Offers.Select((offer, j) => new CostCurve(offer.Trader is { } trader
            ? outputs.Zip(offers.Probabilities, (output, chance) => levels[j] < output[trader.Index] ? -chance : chance).Sum()
            : offer.Kind == OfferKind.Shed ? SheddingCost : 0))]).Values;
        var sold = PricedDispatch.Of(
            dayAhead, new Schedule(auction, mw).Output, mw.Where((_, j) => auction.Offers[j].Trader is null),
            solver.NodePrices(solver.Priced(optimum)));
        return new AnticipatedPlay(sold, [.. Redispatch(sold).Zip(prices, (market, price) => market with { Prices = price })]);
    }

    /// <summary>Under any regulation costs. It takes the tie and price rules' answers wherever they are in equilibrium too.</summary>
    public AnticipatedPlay Iterated()
    {
        var search = new AnticipationFixedPoint(model, offers, dayAhead);
        var joint = search.Solve(StartingPrices());
        var sold = PricedDispatch.Of(dayAhead, joint.Markets[0].Output, joint.Markets[0].Passive, joint.Markets[0].Prices);
        var ruled = new AnticipatedPlay(sold, Redispatch(sold));
        if (Repriced(ruled) is { } exact)
            return exact;

        var found =
            ruled with { RealTime = [.. ruled.RealTime.Zip(joint.RealTimePrices, (market, prices) => market with { Prices = prices })] };
        if (!found.Redispatch(model, offers).All(Holds))
            found = found with
            {
                RealTime = [.. found.RealTime.Select(
                (market, k) => AsFound(market.Auction, search.IdleRealTime[k], joint, k))]
            };
        return Repriced(found) ?? found;

        PricedDispatch AsFound(Auction auction, Auction idle, JointOptimum optimum, int shock)
        {
            var (market, shed) = (optimum.Markets[shock + 1], new Schedule(dayAhead, sold.Mw).Shed);
            var passive = idle.Offers.Where(offer => offer.Trader is null).Zip(market.Passive)
                .ToLookup(pair => pair.First.Kind == OfferKind.Shed);
            var finallyShed = passive[true].ToDictionary(pair => pair.First.Node, pair => pair.Second);
            var moreShed = auction.Offers.Where(offer => offer.Kind == OfferKind.Shed)
                .Select(offer => finallyShed.GetValueOrDefault(offer.Node) - shed[offer.Node]);
            double[] moved = [.. market.Output.Zip(optimum.Markets[0].Output, (after, before) => after - before)];
            return PricedDispatch.Of(auction, moved, passive[false].Select(pair => pair.Second).Concat(moreShed), market.Prices);
        }
    }

    private static bool Holds(ClearedMarket market) =>
        PriceTakingCheck.Regret(market) == 0 && PriceTakingCheck.Faults(market, WorkBudget.Current ?? new()).Count == 0;

    private static PricedDispatch Clear(Auction auction)
    {
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        var optimum = solver.Dispatch(auction.Costs());
        return new PricedDispatch(auction, optimum.Values, solver.NodePrices(solver.Priced(optimum)));
    }

    // There may be several fixed points, and the start decides which is found: the nodal prices, where a nodal market can clear.
    private double[][] StartingPrices()
    {
        var truthful = Truthful().RealTimePrices;
        var auction = model.NodalAuction(model.Scenarios[0]) with { Start = model.StartsWarm ? model.NodalStart : null };
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        var nodal = solver.TryDispatch(auction.Costs()) is { } optimum ? solver.NodePrices(solver.Priced(optimum)) : null;
        return Array.ConvertAll(truthful, prices => nodal ?? prices);
    }

    private AnticipatedPlay Truthful()
    {
        var sold = Clear(dayAhead);
        return new AnticipatedPlay(sold, Redispatch(sold));
    }

    private PricedDispatch[] Redispatch(PricedDispatch sold) =>
        Array.ConvertAll(model.RedispatchAuctions(model.Scenarios[0], new Schedule(dayAhead, sold.Mw), _ => BidAdjustment.Truthful), Clear);

    // The play at the zonal prices that the price rule gives for its offers, if its schedule clears at those.
    private AnticipatedPlay? Repriced(AnticipatedPlay play)
    {
        var repriced = play with { DayAhead = play.DayAhead with { Prices = Clear(Offered(play.RealTimePrices, []).Auction).Prices } };
        return Holds(repriced.Zonal(model, offers, null)) ? repriced : null;
    }

    // The day-ahead auction on the offers that these prices call for, cut at these outputs, and the middle level of each trader's offer.
    private (Auction Auction, List<double> Levels) Offered(double[][] prices, double[][] outputs)
    {
        List<Offer> all = [];
        List<double> levels = [];
        foreach (var trader in model.Traders)
        {
            if (trader.Min != 0)
                Add(trader, trader.Min, trader.Min, default, trader.Min);
            foreach (var (from, to, first, last) in offers.Curve(trader, prices, Array.ConvertAll(outputs, output => output[trader.Index])))
            {
                // Offers that fall with output stand at their mean, since an auction cannot take them as they are.
                var bid = last - first > Tolerances.SameBid ? new CostCurve(first, (last - first) / (to - from)) : new((first + last) / 2);
                Add(trader, 0, to - from, bid, (from + to) / 2);
            }
        }

        return (dayAhead with { Offers = [.. all, .. dayAhead.Offers.Where(offer => offer.Trader is null)], Start = null }, levels);

        void Add(Trader trader, double lower, double upper, CostCurve bid, double level)
        {
            all.Add(new Offer(OfferKind.Output, trader.Node, lower, upper, bid) { Trader = trader });
            levels.Add(level);
        }
    }
}
