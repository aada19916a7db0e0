using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;

namespace GridNash.Rights;

/// <summary>Settles the awards of a network auction at the day-ahead nodal prices of an outcome.</summary>
internal sealed class RightsLedger(MarketModel model, IReadOnlyList<RightBid> bids, AuctionResult auction)
{
    private const double RelativeRounding = 1e-8;

    private readonly ILookup<string, RightBid> holders = bids.ToLookup(bid => bid.Holder ?? bid.Id);
    private readonly Dictionary<string, Trader> traders = model.Traders.ToDictionary(trader => trader.Id);

    public RightsSettlement Settle(Settlement outcome)
    {
        var scenarios = model.Scenarios.Select(realisation =>
        {
            var settled = outcome.Scenarios[realisation.Id];
            return (realisation.Probability, Market: settled, Hubs: HubPrices(realisation, settled));
        }).ToList();
        return new RightsSettlement
        {
            CongestionRent = scenarios.Sum(scenario => scenario.Probability * Rent(scenario.Market)),
            Payments = Received(bids),
            Shortfall = scenarios.Max(scenario => Shortfall(scenario.Market)),
            Holders = holders.ToDictionary(holder => holder.Key, Holder),
        };

        double Received(IEnumerable<RightBid> held) => scenarios.Sum(scenario => scenario.Probability * Payments(held, scenario.Market));

        HolderSettlement Holder(IGrouping<string, RightBid> held)
        {
            double received = Received(held), cost = scenarios.Sum(s => s.Probability * CongestionCost(held, s.Market, s.Hubs));
            double paid = held.Sum(bid => auction.Bids[bid.Id].AwardMw * auction.Bids[bid.Id].Price);
            return new HolderSettlement(paid, received, cost, cost > Money.Tolerance(0) ? received / cost : null);
        }
    }

    private static double Spread(RightBid bid, ScenarioSettlement market) => market.Prices[bid.Sink] - market.Prices[bid.Source];

    private double Payments(IEnumerable<RightBid> held, ScenarioSettlement market) =>
        held.Sum(bid => auction.Bids[bid.Id].AwardMw * bid.Counted(Spread(bid, market)));

    // Flows may pass their limits by the solver's tolerance, and dear limits magnify that.
    private double Shortfall(ScenarioSettlement market)
    {
        double rent = Rent(market), shortfall = Money.Gain(rent, Payments(bids, market));
        return shortfall > RelativeRounding * Math.Abs(rent) ? shortfall : 0;
    }

    // Every node balances, so what demand pays less what supply earns is what the branches buy and sell.
    private double Rent(ScenarioSettlement market)
    {
        var (network, prices, flows) = (model.Market.Network, market.Prices, market.Flows);
        return network.Lines.Sum(line => flows[line.Id] * (prices[line.To] - prices[line.From]))
            + network.Links.Sum(link =>
                prices[link.To] * (link.Efficiency * flows[link.Id] - link.FixedLossMw) - prices[link.From] * flows[link.Id]);
    }

    private double CongestionCost(IGrouping<string, RightBid> held, ScenarioSettlement market, double[] hubs)
    {
        var units = model.Market.Firms.FirstOrDefault(firm => firm.Id == held.Key)?.Units
            ?? (traders.GetValueOrDefault(held.Key)?.Unit is null ? null : [held.Key]);
        return units?.Sum(id => market.DayAheadMw[id] * (hubs[Island(traders[id].Node)] - Price(market, traders[id].Node)))
            ?? held.Sum(bid => bid.MaxMw * Spread(bid, market));
    }

    // By island: the price weighted by demand or, where there is none, evenly.
    private double[] HubPrices(Realisation realisation, ScenarioSettlement market)
    {
        var demand = Array.ConvertAll(realisation.Demand, mw => Math.Max(0, mw));
        foreach (var consumer in model.Traders.Where(trader => trader.Unit is null))
            demand[consumer.Node] -= market.DayAheadMw[consumer.Id];
        return [.. Enumerable.Range(0, demand.Length).GroupBy(Island).OrderBy(island => island.Key).Select(island =>
            island.Sum(n => demand[n]) is > 0 and double total
                ? island.Sum(n => demand[n] * Price(market, n)) / total
                : island.Average(n => Price(market, n)))];
    }

    private int Island(int node) => model.Grid.IslandOf[node];

    private double Price(ScenarioSettlement market, int node) => market.Prices[model.Market.Network.Nodes[node].Id];
}
