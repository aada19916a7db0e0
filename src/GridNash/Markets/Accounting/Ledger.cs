using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation;
using GridNash.Optimisation.Parametric;

namespace GridNash.Markets.Accounting;

/// <summary>Settles a play: adds up what each market accepts and pays, weighted by its probability.</summary>
internal sealed class Ledger(MarketModel model, UnitBids[] unitBids)
{
    private readonly Account[] accounts = Array.ConvertAll(model.Traders, _ => new Account());
    private readonly Dictionary<string, ScenarioSettlement> scenarios = [];
    private readonly ZoneAccounts zones = new(model);
    private readonly UnitPosition?[][] positions =
        Array.ConvertAll(model.Scenarios, _ => Array.ConvertAll(unitBids, bids => bids.Firm is null ? null : new UnitPosition()));

    private double linkCost, realTimeLinkCost, fixedLoadPayments, windRevenue, overload, counterTraded, spill, shed, turned;

    /// <summary>Clears every market at these bids, each from a cold start, and settles them.</summary>
    public static Settlement Settle(MarketModel model, UnitBids[] unitBids, Engine engine) => new Ledger(model, unitBids).Settle(engine);

    /// <summary>Once settled: what one of the firms' units traded in a scenario.</summary>
    public UnitPosition Position(int scenario, Trader unit) => positions[scenario][unit.Index] ?? new();

    public Settlement Settle(Engine engine)
    {
        return Settle((_, market, bids) => Clear(market, bids), Clear);

        Clearing Clear(Mechanism market, CostCurve[] bids)
        {
            using var clearer = market.Open(engine);
            return clearer.Clear(bids, withPrices: true);
        }
    }

    /// <summary>Settles with clearings from elsewhere, which must carry their prices.</summary>
    public Settlement Settle(DayAheadClearing dayAhead, RealTimeClearing realTime)
    {
        for (int s = 0; s < model.Scenarios.Length; s++)
            AddScenario(s, dayAhead, realTime);
        return Close();
    }

    private void AddScenario(int s, DayAheadClearing dayAhead, RealTimeClearing clear)
    {
        var (scenario, grid) = (model.Scenarios[s], model.Grid);
        var market = model.DayAhead(scenario);
        var bids = Bids(market, s);
        var clearing = dayAhead(scenario, market, bids);
        var schedule = new Schedule(market.Dispatch, clearing.Mw);
        double weight = scenario.Probability;
        var prices = clearing.Prices ?? throw new InvalidOperationException("A day-ahead clearing must carry its prices.");
        linkCost += Post(market, bids, clearing, s, 1, inRealTime: false);
        fixedLoadPayments += weight * (DenseVector.Dot(scenario.Demand, prices) - DenseVector.Dot(schedule.Shed, prices));
        zones.AddLoad(weight, scenario.Demand, schedule.Shed, prices);
        windRevenue += weight * model.System.WindRevenue(scenario, prices);
        shed += weight * schedule.Shed.Sum();

        var injections = model.ScheduledInjections(scenario, schedule);
        var (linkFlows, stranded) = LinkBalancing.Of(model, injections, schedule);
        var flows = new PhysicalFlows(model, injections, linkFlows);
        overload += weight * (flows.OverloadMw + stranded);
        var scheduled = new ScheduledFlows(schedule, linkFlows, stranded);
        var markets = model.RealTime(scenario, schedule, trader => unitBids[trader.Index].DayAhead);
        scenarios[scenario.Id] = new ScenarioSettlement
        {
            Probability = weight,
            OverloadMw = flows.OverloadMw + stranded,
            Prices = ByNode(prices),
            Flows = flows.ById(),
            Overloads = flows.Overloads,
            NetPositions = Keyed.By(model.Zones.Names, model.Zones.Sum(injections)),
            DayAheadMw = Keyed.By(model.Traders.Select(trader => trader.Id), schedule.Output),
            RealTimeBids = model.Traders.Where(trader => markets.Length > 0 && unitBids[trader.Index].Firm is not null)
                .ToDictionary(trader => trader.Id, trader => RealTimeBid(trader, s, schedule.Output[trader.Index])),
            Shocks = markets.Select((realTime, k) => KeyValuePair.Create(scenario.Shocks[k].Id, AddShock(s, k, scheduled, realTime, clear)))
                .ToDictionary(),
        };
    }

    private ShockSettlement AddShock(int s, int k, ScheduledFlows scheduled, Mechanism market, RealTimeClearing clear)
    {
        var (schedule, linkFlows, stranded) = scheduled;
        var shock = model.Scenarios[s].Shocks[k];
        double weight = model.Scenarios[s].Probability * shock.Probability, spilled = 0, moreShed = 0, lessOut = 0, lessIn = 0;
        var bids = Bids(market, s);
        var clearing = clear(market, bids);
        realTimeLinkCost += Post(market, bids, clearing, s, shock.Probability, inRealTime: true);
        double[] up = new double[accounts.Length], down = new double[accounts.Length];
        for (int j = 0; j < bids.Length; j++)
        {
            var (offer, mw) = (market.Offers[j], clearing.Mw[j]);
            if (offer.Trader is { } trader)
                (offer.Kind == OfferKind.Up ? up : down)[trader.Index] += Math.Abs(mw);
            spilled -= offer.Kind == OfferKind.Spill ? mw : 0;
            moreShed += offer.Kind == OfferKind.Shed ? mw : 0;
            if (offer.Kind == OfferKind.Turn)
                (lessIn, lessOut) = (lessIn + Math.Max(0, mw), lessOut - Math.Min(0, mw));
        }

        // What moves both ways at once is counter-traded; the rest meets the shock. It is inc-dec only where some line is full.
        double lowered = down.Sum() + spilled + lessOut, raised = up.Sum() + Math.Max(0, moreShed) + lessIn;
        double matched = Math.Min(raised, lowered);
        turned += weight * (lessIn + lessOut);
        zones.AddCounterTrade(weight, market.Offers, clearing.Mw, matched);
        var before = new PhysicalFlows(model, market.Dispatch.Injections, linkFlows);
        var after = new PhysicalFlows(
            model, market.Dispatch.InjectionsBeforeLinks(clearing.Mw), new Schedule(market.Dispatch, clearing.Mw).LinkFlows);
        bool relieves = matched > Tolerances.SameMw && (before.OverloadMw + stranded > 0 || after.IsCongested);
        var (downShare, upShare) = relieves ? (matched / lowered, matched / raised) : (0, 0);
        foreach (var trader in model.Traders)
        {
            var (account, i) = (accounts[trader.Index], trader.Index);
            account.UpMw += weight * up[i];
            account.DownMw += weight * down[i];
            account.IncDecMw += weight * down[i] * downShare;
            if (positions[s][i] is { } position)
            {
                position.BoughtBackMw += shock.Probability * down[i] * downShare;
                position.CalledUpMw += shock.Probability * up[i] * upShare;
            }

            account.EnergyCost += weight * (trader.Cost(schedule.Output[i] + up[i] - down[i]) - trader.Cost(schedule.Output[i]));
        }

        (counterTraded, spill, shed) = (counterTraded + weight * matched, spill + weight * spilled, shed + weight * moreShed);
        return new ShockSettlement
        {
            Probability = shock.Probability,
            OverloadMw = before.OverloadMw + stranded,
            CounterTradedMw = matched,
            SpillMw = spilled,
            ShedMw = schedule.Shed.Sum() + moreShed,
            FellBack = clearing.FellBack,
            Prices = clearing.Prices is { } prices ? ByNode(prices) : null,
            Flows = after.ById(),
            UpMw = Traded(up),
            DownMw = Traded(down),
        };
    }

    // Returns what the links and the turning of storage cost.
    private double Post(Mechanism market, CostCurve[] bids, Clearing clearing, int s, double probability, bool inRealTime)
    {
        double links = 0, weight = model.Scenarios[s].Probability * probability;
        for (int j = 0, link = 0; j < bids.Length; j++)
        {
            var offer = market.Offers[j];
            if (offer.IsOperatorsOwn)
            {
                double cost = weight * clearing.Trade(offer, j, bids[j]).Cost;
                links += cost;

                // In a flow-based market, a link may end at hubs that are no nodes.
                zones.AddOperatorCost(offer.Kind == OfferKind.Link ? model.Links[link++] : offer, cost, inRealTime);
            }

            if (offer.Trader is not { } trader)
                continue;
            var (account, trade) = (accounts[trader.Index], clearing.Trade(offer, j, bids[j]));
            if (offer.Kind == OfferKind.Output)
                account.DayAhead = account.DayAhead.Plus(weight, trade);
            else
                account.RealTime = account.RealTime.Plus(weight, trade);
            positions[s][trader.Index]?.Book(offer.Kind, probability, trade);
            zones.AddTrade(weight, trader, offer.Kind, trade);
        }

        return links;
    }

    private Settlement Close()
    {
        int unitCount = model.Market.Units.Count;
        Account[] units = accounts[..unitCount], consumers = accounts[unitCount..];
        double links = linkCost + realTimeLinkCost, unserved = shed * (model.Market.PriceCap ?? 0);
        double energy = units.Sum(unit => unit.EnergyCost);
        double redispatch = accounts.Sum(account => account.RealTime.Payment) + realTimeLinkCost;
        double loadPayments = fixedLoadPayments - consumers.Sum(consumer => consumer.DayAhead.Payment);

        // The accounts hold costs less premiums.
        double lateSubsidy = model.Traders.Sum(trader => trader.Premium * accounts[trader.Index].RealTime.Mw);
        double subsidy = model.Traders.Sum(trader => trader.Premium * accounts[trader.Index].DayAhead.Mw) + lateSubsidy;
        double production = units.Sum(unit => unit.Cost) + subsidy + links;
        double operatorExpense = units.Sum(unit => unit.DayAhead.Payment) + windRevenue + linkCost + redispatch - loadPayments;
        return new Settlement
        {
            ProductionCost = production,
            CostWithShedding = production + unserved,
            BidCost = units.Sum(unit => unit.BidCost) + links,
            SwitchingCost = units.Sum(unit => unit.RealTime.Cost) - energy,
            EnergyOnlyCost = energy + lateSubsidy + realTimeLinkCost,
            TotalProfit = units.Sum(unit => unit.Profit),
            OverloadMw = overload,
            LoadPayments = loadPayments,
            WindRevenue = windRevenue,
            OperatorNetExpense = operatorExpense,
            ConsumerCost = loadPayments + operatorExpense,
            RedispatchExpense = redispatch,
            RedispatchMw = counterTraded,
            SpillMw = spill,
            ShedMw = shed,
            Welfare = consumers.Length == 0 ? null : -(accounts.Sum(account => account.Cost) + subsidy + links + unserved),
            StatedWelfare = consumers.Length == 0 ? null : -(accounts.Sum(account => account.BidCost) + links + unserved),
            Subsidy = subsidy,
            ContractProfit = model.Contracts.Expected(model.Market.Network, scenarios.Values).Sum(),
            Zones = zones.Close(),
            StorageTurnedMw = model.System.Storage.Length == 0 ? null : turned,
            Storage = model.System.Storage.Length == 0
                ? null
                : model.System.Storage.ToDictionary(store => store.Id, store => store.Unit!.Storage!.Dispatch),
            Units = model.Traders[..unitCount].ToDictionary(trader => trader.Id, Unit),
            Consumers = model.Traders[unitCount..].ToDictionary(trader => trader.Id, trader => Consumer(accounts[trader.Index])),
            Scenarios = scenarios,
        };
    }

    private UnitSettlement Unit(Trader trader)
    {
        var (account, first) = (accounts[trader.Index], trader.FirstOffer());
        var bid = first.Bid(unitBids[trader.Index].DayAhead);
        var (asked, cost) = account.DayAhead.Mw > Tolerances.SameMw
            ? (account.DayAhead.BidCost - trader.Overhead, account.DayAhead.Cost - trader.Overhead)
            : (bid.Price, first.Cost.Price);
        return new UnitSettlement
        {
            Firm = unitBids[trader.Index].Firm,
            DayAheadMw = account.DayAhead.Mw,
            UpMw = account.UpMw,
            DownMw = account.DownMw,
            IncDecMw = account.IncDecMw,
            DayAheadProfit = account.DayAhead.Profit,
            RealTimeProfit = account.RealTime.Profit,
            Profit = account.Profit,
        }.Asking(bid.Price, bid.Slope, asked, cost);
    }

    private static ConsumerSettlement Consumer(Account account) =>
        new(-account.DayAhead.Mw, -(account.DayAhead.Mw + account.RealTime.Mw), account.Profit);

    private RealTimeBid RealTimeBid(Trader trader, int s, double mw)
    {
        var bids = unitBids[trader.Index];
        var up = model.Redispatch.Margin(trader, OfferKind.Up, mw, bids.DayAhead).Bid(bids.Up[s]);
        var down = model.Redispatch.Margin(trader, OfferKind.Down, mw, bids.DayAhead).Bid(bids.Down[s]);
        return new RealTimeBid(up.Price, down.Price, up.Slope == 0 ? null : up.Slope, down.Slope == 0 ? null : down.Slope);
    }

    private CostCurve[] Bids(Mechanism market, int s) =>
        Array.ConvertAll(market.Offers, offer => offer.Trader is { } trader ? offer.Bid(unitBids[trader.Index].On(offer, s)) : offer.Cost);

    private Dictionary<string, double> ByNode(double[] values) => Keyed.By(model.Market.Network.Nodes.Select(node => node.Id), values);

    private Dictionary<string, double> Traded(double[] mw) =>
        model.Traders.Where(trader => mw[trader.Index] > Tolerances.SameMw).ToDictionary(trader => trader.Id, trader => mw[trader.Index]);

    private sealed record ScheduledFlows(Schedule Schedule, double[] LinkFlows, double StrandedMw);

    private sealed class Account
    {
        public Trade DayAhead { get; set; }

        public Trade RealTime { get; set; }

        public double UpMw { get; set; }

        public double DownMw { get; set; }

        public double IncDecMw { get; set; }

        /// <summary>What regulation would cost on the day-ahead curve.</summary>
        public double EnergyCost { get; set; }

        public double Cost => DayAhead.Cost + RealTime.Cost;

        public double BidCost => DayAhead.BidCost + RealTime.BidCost;

        public double Profit => DayAhead.Profit + RealTime.Profit;
    }
}

/// <summary>Clears one scenario's day-ahead market at these bids, by offer.</summary>
internal delegate Clearing DayAheadClearing(Realisation scenario, Mechanism market, CostCurve[] bids);

/// <summary>Clears a real-time market at these bids, by offer.</summary>
internal delegate Clearing RealTimeClearing(Mechanism market, CostCurve[] bids);
