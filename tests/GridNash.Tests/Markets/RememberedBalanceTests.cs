using GridNash.Markets;
using GridNash.Markets.Accounting;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;

namespace GridNash.Tests.Markets;

public class RememberedBalanceTests
{
    [Fact]
    public void RememberedLinkFlows_EqualFreshOnes()
    {
        var market = Sample.Named("rts24").Market;
        var nodes = market.Network.Nodes;
        market = market with
        {
            Network = market.Network with
            {
                Nodes = [.. nodes.Select(node => node with { Zone = "all" })],
                Links = [new("dc", nodes[0].Id, nodes[^1].Id, -500, 500)],
            },
        };
        var (shared, seen) = (Model(), new HashSet<double>());
        var auction = shared.DayAhead(shared.Scenarios[0]).Dispatch;
        using var solver = new DispatchSolver(auction, Engine.ActiveSet);
        var schedule = new Schedule(auction, solver.Dispatch(auction.Costs()).Values);

        // There are more schedules than are remembered, and most come again.
        foreach (int moved in Enumerable.Range(0, 200).Select(i => i * i % 151))
        {
            var injections = new double[nodes.Count];
            (injections[0], injections[^1]) = (400 + moved, -400 - moved);
            var flows = LinkBalancing.Of(shared, injections, schedule).Flows;

            Assert.Equal(LinkBalancing.Of(Model(), injections, schedule).Flows, flows);
            Assert.Same(flows, LinkBalancing.Of(shared, injections, schedule).Flows);
            seen.Add(flows[0]);
        }

        Assert.True(seen.Count > 10);

        MarketModel Model() => new(new PowerSystem(market), new Design("d") { DayAhead = "atc", RealTime = "cost-based" });
    }
}
