using System.Diagnostics;
using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>
/// The equilibrium of a continuum of producers, read off the efficient dispatch (Holmberg and Lazarczyk 2015, Propositions 1 to 5).
/// Output is efficient in every design; only offers and payments differ.
/// </summary>
internal sealed class ContinuumEquilibrium : IPriceTakingEquilibrium
{
    private readonly MarketModel model;
    private readonly bool zonal;

    // By node, and by unit.
    private readonly double[] nodalPrices, dayAheadPrices, output, sales;
    private readonly Dictionary<string, LargeGameZone> zones = [];
    private readonly double[] salesByOffer;
    private readonly Auction dayAheadAuction;
    private List<SliverGain>? slivers;

    public ContinuumEquilibrium(MarketModel model)
    {
        (this.model, zonal) = (model, model.Design.DayAhead != RuleNames.Nodal);
        var efficient = model.Efficient;
        (nodalPrices, dayAheadPrices) = (efficient.Prices, [.. efficient.Prices]);
        output = new Schedule(efficient.Auction, efficient.Mw).Output;
        dayAheadAuction = model.DayAhead(model.Scenarios[0]).Dispatch;
        salesByOffer = zonal ? ZonalSales(dayAheadAuction) : efficient.Mw;
        sales = new Schedule(dayAheadAuction, salesByOffer).Output;
        Details = Describe();
    }

    public LargeGame Details { get; }

    public Settlement Settle()
    {
        // Equilibrium offers are flat at the prices, so paying bids and paying prices come to the same.
        var settlement = new Ledger(model, UnitBids.Truthful(model)).Settle(
            (_, _, _) => new Clearing(salesByOffer, dayAheadPrices, PaymentRule.AtPrices),
            (market, _) => new Clearing(CounterTrades(market.Offers), nodalPrices, PaymentRule.AtPrices));
        double links = settlement.ProductionCost - settlement.Subsidy - model.Traders.Sum(trader => trader.Cost(output[trader.Index]));
        return settlement with
        {
            BidCost = links + model.Traders.Sum(trader => Asked(trader, output[trader.Index])),
            Units = model.Traders.ToDictionary(trader => trader.Id, trader => WithOffers(trader, settlement.Units[trader.Id])),
        };
    }

    /// <summary>The benchmark in which everyone offers cost.</summary>
    public Settlement SettleTruthful() => model.RealTimeRule is not null
        ? Ledger.Settle(model, UnitBids.Truthful(model), Engine.ActiveSet)
        : new Ledger(model, UnitBids.Truthful(model)).Settle(
            (_, market, _) => new Clearing(salesByOffer, nodalPrices, market.Payment), (_, _) => throw new UnreachableException());

    public IEnumerable<(string Where, ClearedMarket Market)> Markets(LargeGame claim) => ZonalMarket(claim) is { } first
        ? [("in the zonal market, ", first), ("in counter-trading, ", FinalMarket(claim))]
        : [("", FinalMarket(claim))];

    public IEnumerable<string> Notes(Market original, WorkBudget budget) =>
    [
        "This equilibrium of price takers is read off the efficient dispatch (Holmberg and Lazarczyk 2015), and verify checks it. "
        + "Offers that are never marginal are not unique.",
        .. Reservations(original, budget),
        .. ContinuumMarket.Notes(original, model),
    ];

    public IEnumerable<string> Reservations(Market original, WorkBudget budget)
    {
        slivers ??= SliverGains.Of(model, ZonalMarket(Details), FinalMarket(Details), original.PriceCap, budget);
        return SliverGains.Note(model, slivers) is { } note ? [note] : [];
    }

    /// <summary>The first stage of a zonal design, with these sales at the offers and prices that are claimed. Otherwise null.</summary>
    public ClearedMarket? ZonalMarket(LargeGame claim)
    {
        if (!zonal)
            return null;

        // A MW that is sold forgoes the nodal price if it runs, and pays it to buy back if it does not.
        var nodal = NodalPrices(claim);
        double[] prices =
            [.. model.Zones.ZoneOf.Select((zone, n) => claim.Zones.GetValueOrDefault(model.Zones.Names[zone])?.Price ?? dayAheadPrices[n])];
        return new ClearedMarket(dayAheadAuction, salesByOffer, prices, Array.ConvertAll(model.Traders, trader => new TraderPosition(
            trader,
            FloorMw: ContinuumMarket.Committed(trader),
            BeforeMw: ContinuumMarket.Committed(trader),
            AfterMw: sales[trader.Index],
            claim.Offers.GetValueOrDefault(trader.Id) ?? [],
            [new OfferSegment(trader.Min, trader.Max, nodal[trader.Node], nodal[trader.Node])],
            PaidAsBid: false)));
    }

    /// <summary>The market that decides output, with this output at the offers and prices that are claimed.</summary>
    public ClearedMarket FinalMarket(LargeGame claim) => new(
        model.Efficient.Auction, model.Efficient.Mw, NodalPrices(claim), Array.ConvertAll(model.Traders, trader => new TraderPosition(
            trader,
            FloorMw: trader.Min,
            BeforeMw: zonal ? sales[trader.Index] : ContinuumMarket.Committed(trader),
            AfterMw: output[trader.Index],
            claim.Offers.GetValueOrDefault(trader.Id) ?? [],
            [.. trader.Steps.Select(
                step => new OfferSegment(step.From, step.To, step.Curve.Marginal(step.From), step.Curve.Marginal(step.To)))],
            PaidAsBid: zonal || model.Design.Pricing == Pricing.PayAsBid)));

    private double[] NodalPrices(LargeGame claim) =>
        [.. model.Market.Network.Nodes.Select((node, n) => claim.Nodes.GetValueOrDefault(node.Id)?.NodalPrice ?? nodalPrices[n])];

    // In each zone, nodes sell all their capacity in order of nodal price, until the zone's efficient output is sold.
    private double[] ZonalSales(Auction dayAhead)
    {
        var (grid, nodes) = (model.Grid, model.Market.Network.Nodes);
        double[] room = new double[grid.NodeCount], wanted = new double[grid.NodeCount];
        foreach (var trader in model.Traders)
        {
            room[trader.Node] += trader.Max - ContinuumMarket.Committed(trader);
            wanted[trader.Node] += output[trader.Index] - ContinuumMarket.Committed(trader);
        }

        var place = new int[grid.NodeCount];
        double[] shedInTheEnd = new Schedule(model.Efficient.Auction, model.Efficient.Mw).Shed, shed = new double[grid.NodeCount];
        DenseVector.AddScaled(wanted, 1, shedInTheEnd);
        double[] left = model.Zones.Sum(wanted),
            exports = model.Zones.Sum(model.Efficient.Auction.InjectionsBeforeLinks(model.Efficient.Mw));
        for (int z = 0; z < left.Length; z++)
        {
            var order = ByNodalPrice(z);
            if (model.Market.PriceCap is { } cap)
            {
                // Shedding stands in the order at the cap, behind the nodes whose price is no higher.
                var affordable = order.ToLookup(n => nodalPrices[n] <= cap + Tolerances.SamePrice);
                double lacking = left[z] - affordable[true].Sum(n => room[n]);
                double given = Shed(order, Math.Max(0, lacking), shedInTheEnd, dayAhead.Demand, shed);
                bool reachesTheCap = lacking > (affordable[false].Any(n => room[n] > 0) ? -Tolerances.AtBoundMw : Tolerances.AtBoundMw);
                if (reachesTheCap && lacking - given <= Tolerances.AtBoundMw)
                {
                    foreach (int n in order)
                        (place[n], dayAheadPrices[n]) = (nodalPrices[n] <= cap + Tolerances.SamePrice ? -1 : 1, cap);
                    zones[model.Zones.Names[z]] = new LargeGameZone(cap, nodes[order.MaxBy(n => shed[n])].Id, -exports[z]);
                    continue;
                }

                left[z] -= given;
            }

            int marginal = MarginalPlace(order, room, left[z]);
            for (int i = 0; i < order.Count; i++)
                (place[order[i]], dayAheadPrices[order[i]]) = (i.CompareTo(marginal), nodalPrices[order[marginal]]);
            zones[model.Zones.Names[z]] = new LargeGameZone(nodalPrices[order[marginal]], nodes[order[marginal]].Id, -exports[z]);
        }

        // The marginal node's share goes to its cheapest producers, which is what clearing at cost does once the others are fixed.
        Offer[] offers = [.. model.Traders.SelectMany(trader => trader.DayAheadOffers().Zip(trader.Steps, (offer, step) =>
        {
            double least = offer.Lower + Math.Clamp(ContinuumMarket.Committed(trader), step.From, step.To) - step.From;
            return offer with
            {
                Lower = place[offer.Node] < 0 ? offer.Upper : Math.Min(least, offer.Upper),
                Upper = place[offer.Node] > 0 ? least : offer.Upper,
            };
        })),
        .. dayAhead.Offers.Where(offer => offer.Kind == OfferKind.Shed)
            .Select(offer => offer with { Lower = shed[offer.Node], Upper = shed[offer.Node] })];
        using var solver = new DispatchSolver(dayAhead with { Offers = offers }, Engine.ActiveSet);
        return solver.Dispatch(dayAhead.Costs()).Values;
    }

    // Sheds up to these MW among some nodes: pro rata to what they lose in the end, and beyond that to the demand that is left.
    private static double Shed(List<int> nodes, double mw, double[] inTheEnd, double[] demand, double[] shed)
    {
        double given = 0;
        foreach (var most in (double[][])[inTheEnd, demand])
        {
            double room = nodes.Sum(n => Math.Max(0, most[n] - shed[n])), share = room > 0 ? Math.Clamp((mw - given) / room, 0, 1) : 0;
            nodes.ForEach(n => shed[n] += share * Math.Max(0, most[n] - shed[n]));
            given += share * room;
        }

        return given;
    }

    // Where in the order the MW run out; if they never do, the last node with anything to sell.
    private static int MarginalPlace(List<int> order, double[] room, double mw)
    {
        int last = order.Count - 1;
        foreach (var (place, node) in order.Index().Where(entry => room[entry.Item] > 0))
        {
            (last, mw) = (place, mw - room[node]);
            if (mw < -Tolerances.AtBoundMw)
                break;
        }

        return last;
    }

    // Prices that differ by rounding alone count as equal, and their nodes keep the study's order.
    private List<int> ByNodalPrice(int zone)
    {
        List<int> order = [.. Enumerable.Range(0, nodalPrices.Length).Where(n => model.Zones.ZoneOf[n] == zone)
            .OrderBy(n => nodalPrices[n])];
        for (int first = 0, end; first < order.Count; first = end)
        {
            for (end = first; end < order.Count && nodalPrices[order[end]] - nodalPrices[order[first]] <= Tolerances.SamePrice;)
                end++;
            order.Sort(first, end - first, null);
        }

        return order;
    }

    // Each unit moves from its sales to its efficient output, through the steps that are nearest.
    private double[] CounterTrades(Offer[] offers)
    {
        double[] left = [.. output.Zip(sales, (final, sold) => final - sold)], mw = new double[offers.Length];
        Schedule before = new(dayAheadAuction, salesByOffer), after = new(model.Efficient.Auction, model.Efficient.Mw);
        var linkFlows = new Queue<double>(after.LinkFlows);
        foreach (int j in Enumerable.Range(0, offers.Length).OrderBy(j => offers[j].Kind == OfferKind.Down ? -j : j))
        {
            if (offers[j].Trader is { } trader)
            {
                mw[j] = Math.Clamp(left[trader.Index], offers[j].Lower, offers[j].Upper);
                left[trader.Index] -= mw[j];
            }
            else if (offers[j].Kind == OfferKind.Link)
            {
                mw[j] = linkFlows.Dequeue();
            }
            else if (offers[j].Kind == OfferKind.Shed)
            {
                mw[j] = after.Shed[offers[j].Node] - before.Shed[offers[j].Node];
            }
        }

        return mw;
    }

    private LargeGame Describe()
    {
        var units = model.Traders.ToLookup(trader => trader.Node);
        var nodes = model.Market.Network.Nodes.Select((node, n) =>
        {
            double made = units[n].Sum(trader => output[trader.Index]), sold = units[n].Sum(trader => sales[trader.Index]);
            double premium = Role(n) == NodeRole.Marginal ? 0 : dayAheadPrices[n] - nodalPrices[n];
            return KeyValuePair.Create(node.Id, new LargeGameNode
            {
                Role = zonal ? Role(n) : null,
                NodalPrice = nodalPrices[n],
                OutputMw = made,
                ForwardMw = units[n].Sum(trader => Math.Min(trader.Unit?.ForwardMw ?? 0, Math.Max(0, trader.Max))),
                DayAheadMw = sold,
                CounterTradeMw = made - sold,
                ExtraPayoff = sold == 0 ? 0 : premium * sold,
                RunningMwEarns = nodalPrices[n] + Math.Max(0, premium),
                IdleMwEarns = Math.Max(0, premium),
            });
        }).ToDictionary();
        return new LargeGame
        {
            ExtraPayoff = nodes.Values.Sum(node => node.ExtraPayoff),
            Zones = zones,
            Nodes = nodes,
            Offers = model.Traders.ToDictionary<Trader, string, IReadOnlyList<OfferSegment>>(
                trader => trader.Id, trader => [.. Offers(trader)]),
        };
    }

    private NodeRole Role(int node) => Math.Abs(nodalPrices[node] - dayAheadPrices[node]) <= Tolerances.SamePrice ? NodeRole.Marginal
        : nodalPrices[node] < dayAheadPrices[node] ? NodeRole.ExportConstrained : NodeRole.ImportConstrained;

    private IEnumerable<OfferSegment> Offers(Trader trader)
    {
        double price = nodalPrices[trader.Node], made = output[trader.Index], sold = sales[trader.Index],
            committed = ContinuumMarket.Committed(trader);
        foreach (var (from, to, cost) in trader.Steps)
        {
            for (double start = from, end; start < to; start = end)
            {
                end = new[] { made, sold, committed }.Where(cut => cut > start + Tolerances.AtBoundMw && cut < to - Tolerances.AtBoundMw)
                    .DefaultIfEmpty(to).Min();
                yield return AsksNodalPrice((start + end) / 2)
                    ? new OfferSegment(start, end, price, price)
                    : new OfferSegment(start, end, cost.Marginal(start), cost.Marginal(end));
            }
        }

        // Whoever has sold, and does not run, bids the nodal price to buy back; whoever runs, and has not sold, asks it.
        // With new offers, a seller at the marginal node could raise the zonal price and still buy back cheaply,
        // unless the rejected offers there stand at that price too (the proof of Proposition 5).
        bool AsksNodalPrice(double mw) => (zonal, Role(trader.Node)) switch
        {
            (false, _) when model.Design.Pricing == Pricing.Marginal => false,
            (true, NodeRole.Marginal) => mw < Math.Max(sold, made) || model.Design.NewOffers,
            (true, NodeRole.ExportConstrained) => mw > made,
            _ => (mw < committed) != (mw < made),
        };
    }

    private double Asked(Trader trader, double mw) => OfferCurves.Asked(trader, Details.Offers[trader.Id], mw);

    private UnitSettlement WithOffers(Trader trader, UnitSettlement unit) =>
        OfferCurves.Describe(unit, trader, Details.Offers[trader.Id], sales[trader.Index]);
}
