using GridNash.Games;
using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;

namespace GridNash.Studies.Solving;

/// <summary>Clears a design at true cost, and reports it by node, unit and line.</summary>
internal static class TruthfulClearing
{
    public static ClearingResult Of(Study study, Design design, PreparedHour hour, Method method) => Of(
        study,
        new MarketModel(hour.Under(design), design) { StartsWarm = false },
        method is Method.Plain or Method.Milp ? Engine.Plain : Engine.ActiveSet);

    public static ClearingResult Of(Study study, MarketModel model, Engine engine)
    {
        List<Bottleneck> bottlenecks = [];
        var settlement = new Ledger(model, UnitBids.Truthful(model)).Settle(Clear, (market, bids) => Clear(null, market, bids));
        var expected = bottlenecks
            .GroupBy(bottleneck => bottleneck.Name)
            .Select(group => group.First() with { ShadowPrice = group.Sum(bottleneck => bottleneck.ShadowPrice) })
            .ToList();
        return new ClearingResult
        {
            Study = study.Name,
            Design = model.Design.Name,
            ProductionCost = settlement.ProductionCost,
            Nodes = Prices(model, settlement),
            Units = settlement.Units.ToDictionary(unit => unit.Key, unit => Dispatch(unit.Value)),
            Lines = Flows(model, settlement, expected),
            Binding = expected.ConvertAll(bottleneck => new BindingLimit(bottleneck.Name, bottleneck.ShadowPrice)),
            Settlement = settlement,
            FlowBased = model.FlowBased,
            Notes = [.. ResultNotes.On(model, [settlement])],
        };

        Clearing Clear(Realisation? dayAhead, Mechanism market, CostCurve[] bids)
        {
            using var clearer = market.Open(engine);
            var clearing = clearer.Clear(bids, withPrices: true);
            if (dayAhead is not null && clearer is { Pricer: { } pricer, Priced: { } priced })
            {
                bottlenecks.AddRange(pricer.Bottlenecks(priced)
                    .Select(bottleneck => bottleneck with { ShadowPrice = dayAhead.Probability * bottleneck.ShadowPrice }));
            }

            return clearing;
        }
    }

    private static UnitDispatch Dispatch(UnitSettlement unit) => new(unit.DayAheadMw + unit.UpMw - unit.DownMw, unit.DayAheadMw);

    private static Dictionary<string, NodePrice> Prices(MarketModel model, Settlement settlement)
    {
        var (grid, nodes, demand) = (model.Grid, model.Market.Network.Nodes, Realisation.Mean(model.Scenarios).Demand);
        foreach (var trader in model.Traders.Where(trader => trader.Unit is null))
            demand[trader.Node] += settlement.Consumers[trader.Id].DayAheadMw;
        double[] prices = [.. nodes.Select(node => Expected(settlement, scenario => scenario.Prices[node.Id]))];

        // An island without demand weighs its nodes equally.
        var energy = Enumerable.Range(0, nodes.Count).GroupBy(n => grid.IslandOf[n]).ToDictionary(island => island.Key, island =>
            island.Sum(n => Math.Max(0, demand[n])) is > 0 and double total
                ? island.Sum(n => Math.Max(0, demand[n]) * prices[n]) / total
                : island.Average(n => prices[n]));
        return Keyed.By<NodePrice>(
            nodes.Select(node => node.Id),
            [.. prices.Select((price, n) => new NodePrice(price, energy[grid.IslandOf[n]], price - energy[grid.IslandOf[n]]))]);
    }

    private static Dictionary<string, LineFlow> Flows(MarketModel model, Settlement settlement, List<Bottleneck> bottlenecks)
    {
        var network = model.Market.Network;
        var byLine = bottlenecks.ToLookup(bottleneck => bottleneck.Line);
        Dictionary<string, LineFlow> flows = [];
        for (int l = 0; l < network.Lines.Count; l++)
            Add(network.Lines[l].Id, model.Market.Network.Lines[l].Range, byLine[l]);
        foreach (var link in network.Links)
            Add(link.Id, (link.MinMw, link.MaxMw), byLine[-1].Where(bottleneck => bottleneck.Name == link.Id));
        return flows;

        void Add(string id, (double Lower, double Upper) range, IEnumerable<Bottleneck> binding)
        {
            double final = Expected(settlement, scenario =>
                scenario.Shocks.Count == 0 ? scenario.Flows[id] : scenario.Shocks.Values.Sum(shock => shock.Probability * shock.Flows[id]));
            double limit = final >= 0 ? range.Upper : -range.Lower;
            flows[id] = new LineFlow(
                final, Expected(settlement, scenario => scenario.Flows[id]), double.IsFinite(limit) ? limit : null,
                binding.Sum(bottleneck => bottleneck.ShadowPrice));
        }
    }

    private static double Expected(Settlement settlement, Func<ScenarioSettlement, double> figure) =>
        settlement.Scenarios.Values.Sum(scenario => scenario.Probability * figure(scenario));
}
