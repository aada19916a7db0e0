using GridNash.Grids;
using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;
using static System.FormattableString;

namespace GridNash.Games.Methods.PriceTaking;

/// <summary>The equilibrium of price takers who foresee redispatch after a zonal market (Hirth and Schlecht 2020).</summary>
internal sealed class AnticipationEquilibrium : IPriceTakingEquilibrium
{
    private readonly MarketModel model;
    private readonly AnticipatedOffers offers;
    private readonly AnticipatedPlay play;
    private readonly Dictionary<string, IReadOnlyList<OfferSegment>> curves;
    private readonly Settlement settlement;

    /// <summary>
    /// With <paramref name="iterates"/>, it takes the fixed point even where two clearings would do, as their plain twin.
    /// </summary>
    public AnticipationEquilibrium(MarketModel model, bool iterates = false)
    {
        (this.model, offers) = (model, new AnticipatedOffers(model));
        var solver = new AnticipationSolver(model, offers);
        IsUnique = offers.PricesIgnoreSchedule && !iterates;
        play = IsUnique ? solver.Direct() : solver.Iterated();
        var (zonal, prices) = (play.Zonal(model, offers, null), play.RealTimePrices);
        RegretPerMw = play.Redispatch(model, offers).Append(zonal).Max(PriceTakingCheck.Regret);
        curves = zonal.Positions.ToDictionary(position => position.Trader.Id, position => position.Offers);
        settlement = Account();
        Details = Describe([.. prices[0].Select((_, n) => offers.Expected(prices, n))]);
    }

    public LargeGame Details { get; }

    public bool IsUnique { get; }

    public double RegretPerMw { get; }

    public static bool Applies(Design design) => design.DayAhead is RuleNames.Atc or RuleNames.FlowBased;

    /// <summary>The study's market without its firms. What lies outside this model is refused.</summary>
    public static MarketModel ModelOf(Market market, Design design, DcGrid grid)
    {
        string? obstacle = design switch
        {
            { RealTime: not (RuleNames.Nodal or RuleNames.PayAsBid) } =>
                "its producers need 'real_time: nodal' or 'real_time: pay-as-bid' to foresee",
            { RealTime: RuleNames.PayAsBid } when market.Shocks.Count > 0 =>
                "under pay-as-bid its producers bid the real-time price, which shocks leave open, so use 'real_time: nodal'",
            { Pricing: Pricing.PayAsBid } => "its zonal market pays the marginal price, so remove 'pricing'",
            _ when market.Scenarios.Count > 1 => "its producers know the day-ahead market, so give one scenario at most, and use shocks",
            _ when market.Consumers.Count > 0 => "its demand is fixed, so remove the consumers",
            _ when market.UnitFlexibility != 1 && market.Units.Any(unit => unit.CostSlope != 0) =>
                "each MW has a regulation cost of its own, so remove 'flexibility'",
            _ => null,
        };
        return obstacle is null
            ? new MarketModel(new PowerSystem(market with { Firms = [], Contracts = [] }, grid), design)
            : throw new InputException($"Design '{design.Name}' is a large game: {obstacle}.", $"designs/{design.Name}");
    }

    public Settlement Settle() => settlement;

    public Settlement SettleTruthful() => Ledger.Settle(model, UnitBids.Truthful(model), Engine.ActiveSet);

    public IEnumerable<(string Where, ClearedMarket Market)> Markets(LargeGame claim)
    {
        var nodes = model.Market.Network.Nodes;
        double[] zonal = [.. play.DayAhead.Prices.Select(
            (price, n) => n < nodes.Count ? claim.Zones.GetValueOrDefault(nodes[n].Zone)?.Price ?? price : price)];
        var claimed = play with { DayAhead = play.DayAhead with { Prices = zonal } };

        // With shocks, the claim holds only the mean of the real-time prices.
        if (play.RealTime is [var only])
        {
            double[] prices = [.. nodes.Select((node, n) => claim.Nodes.GetValueOrDefault(node.Id)?.NodalPrice ?? only.Prices[n])];
            claimed = claimed with { RealTime = [only with { Prices = prices }] };
        }

        return claimed.Redispatch(model, offers)
            .Zip(model.Scenarios[0].Shocks, (market, shock) =>
            (play.RealTime.Length > 1 ? $"after shock '{shock.Id}', " : "in redispatch, ", market))
            .Prepend(("in the zonal market, ", claimed.Zonal(model, offers, claim.Offers)));
    }

    public IEnumerable<string> Notes(Market original, WorkBudget budget)
    {
        yield return "These price takers foresee redispatch (Hirth and Schlecht 2020), and verify checks their offers. "
            + (IsUnique
                ? "Moving a unit costs nothing extra, so final output is that of nodal pricing, and only payments differ."
                : "Real-time prices depend on the schedule, so this is one fixed point, found by iteration.");
        if (original.Units.Any(unit => unit.ForwardMw > 0))
            yield return "forward_mw plays no part where producers foresee redispatch.";
    }

    public IEnumerable<string> Reservations(Market original, WorkBudget budget) =>
        RegretPerMw > 0 ? [Invariant($"The result is approximate: a producer could still gain up to {RegretPerMw:G3} per MWh.")] : [];

    private Settlement Account()
    {
        // Under pay-as-bid each MW bids the price at its node, so it is paid the same.
        var later = new Queue<PricedDispatch>(play.RealTime);
        var settled = new Ledger(model, UnitBids.Truthful(model)).Settle(
            (_, _, _) => AtPrices(play.DayAhead), (_, _) => AtPrices(later.Dequeue()));
        var sales = play.Sales;
        double markups = model.Traders.Sum(trader => Asked(trader, sales[trader.Index]) - trader.Cost(sales[trader.Index]));
        return settled with
        {
            BidCost = settled.BidCost + markups
                + (model.Design.RealTime == RuleNames.PayAsBid ? settled.Units.Values.Sum(unit => unit.RealTimeProfit) : 0),
            Units = model.Traders.ToDictionary(
                trader =>
                    trader.Id, trader => OfferCurves.Describe(settled.Units[trader.Id], trader, curves[trader.Id], sales[trader.Index])),
        };

        static Clearing AtPrices(PricedDispatch market) => new(market.Mw, market.Prices, PaymentRule.AtPrices);

        double Asked(Trader trader, double mw) => OfferCurves.Asked(trader, curves[trader.Id], mw);
    }

    private LargeGame Describe(double[] expected)
    {
        var (nodes, zonal, units) = (model.Market.Network.Nodes, play.DayAhead.Prices, model.Traders.ToLookup(trader => trader.Node));
        var extra = ExtraPayoffs(expected);
        HashSet<int> open = [.. model.Traders.Where(model.Redispatch.MayBid).Select(trader => model.Zones.ZoneOf[trader.Node])];
        var described = nodes.Index().ToDictionary(node => node.Item.Id, node =>
        {
            var (n, here) = (node.Index, units[node.Index].Select(trader => settlement.Units[trader.Id]).ToList());
            double spread = Math.Abs(zonal[n] - expected[n]) <= Tolerances.BetweenSolvers(zonal[n]) ? 0 : zonal[n] - expected[n];
            return new LargeGameNode
            {
                Role = spread == 0 ? NodeRole.Marginal : spread > 0 ? NodeRole.ExportConstrained : NodeRole.ImportConstrained,
                NodalPrice = expected[n],
                OutputMw = here.Sum(unit => unit.DayAheadMw + unit.UpMw - unit.DownMw),
                DayAheadMw = here.Sum(unit => unit.DayAheadMw),
                CounterTradeMw = here.Sum(unit => unit.UpMw - unit.DownMw),
                ExtraPayoff = units[n].Sum(trader => extra[trader.Index]),
                RunningMwEarns = InRedispatchMarket(n) ? expected[n] + Math.Max(0, spread) : zonal[n],
                IdleMwEarns = InRedispatchMarket(n) ? Math.Max(0, spread) : 0,
            };
        });
        var exports = settlement.Scenarios.Values.Single().NetPositions;
        return new LargeGame
        {
            ExtraPayoff = extra.Sum(),
            Zones = Enumerable.Range(0, nodes.Count).GroupBy(n => nodes[n].Zone).ToDictionary(zone => zone.Key, zone =>
            {
                int nearest = zone.OrderBy(n => Math.Round(Math.Abs(zonal[n] - expected[n]), 6))
                    .ThenBy(n => nodes[n].Id, StringComparer.Ordinal).First();
                return new LargeGameZone(zonal[nearest], nodes[nearest].Id, -exports[zone.Key]);
            }),
            Nodes = described,
            Offers = curves,
        };

        // A new MW is treated as the units at its node are, or else as those of its zone.
        bool InRedispatchMarket(int node) =>
            units[node].Any() ? units[node].Any(model.Redispatch.MayBid) : open.Contains(model.Zones.ZoneOf[node]);
    }

    // By trader: its profit beyond that under nodal pricing in both stages.
    private double[] ExtraPayoffs(double[] expected)
    {
        // Where real time is the nodal market, that market need not be cleared again.
        if (IsUnique && model.Market.Shocks.Count == 0 && model.Design.Regulated.Count == 0)
            return [.. model.Traders.Zip(play.Sales, (trader, sold) => (play.DayAhead.Prices[trader.Node] - expected[trader.Node]) * sold)];
        var design = Design.Nodal with
        {
            RealTime = model.Market.Shocks.Count > 0 ? RuleNames.Nodal : null,
            Outages = model.Design.Outages,
            AllOutages = model.Design.AllOutages,
        };
        var nodal = new MarketModel(model.System, design) { StartsWarm = false };
        var benchmark = Ledger.Settle(nodal, UnitBids.Truthful(nodal), Engine.ActiveSet);
        return Array.ConvertAll(model.Traders, trader => settlement.Units[trader.Id].Profit - benchmark.Units[trader.Id].Profit);
    }
}
