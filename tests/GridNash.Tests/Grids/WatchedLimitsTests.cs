using GridNash.Grids;
using GridNash.Markets.Auctions;
using GridNash.Markets.Model;
using GridNash.Markets.Rules;
using GridNash.Optimisation.Parametric;

namespace GridNash.Tests.Grids;

/// <summary>Tracked flows, and one limit for parallel circuits, against fresh flows and every limit.</summary>
public class WatchedLimitsTests
{
    [Fact]
    public void TrackedFlows_EqualFreshOnes()
    {
        var (grid, random) = (new DcGrid(Sample.Named("rts24").Market.Network), new Random(1));
        var (tracker, injections) = (new FlowTracker(grid), new double[grid.NodeCount]);

        for (int step = 0; step < 300; step++)
        {
            for (int changes = random.Next(5); changes > 0; changes--)
                injections[random.Next(injections.Length)] = 2000 * (random.NextDouble() - 0.5);
            Close.Equal(grid.Flows(injections), tracker.Flows(injections), 1e-9);
        }
    }

    [Fact]
    public void EveryLimitLeftOut_RepeatsOneThatIsKept()
    {
        int leftOut = 0;
        for (int seed = 0; seed < 5 * RandomMarket.Seeds; seed++)
        {
            var random = new Random(seed);
            var network = WithCircuits(new RandomMarket(seed).Study("nodal", null).Market.Network, random);
            int[] outages = [.. Enumerable.Range(0, network.Lines.Count).Where(_ => random.Next(3) < seed % 4)];
            var limits = new LineLimits(new DcGrid(network), network, outages);
            double[] injections = [.. network.Nodes.Select(_ => 600 * (random.NextDouble() - 0.5))];

            var (all, kept) = (limits.Reached(injections), limits.Watch()(injections));

            Assert.All(all, reached => Assert.Contains(kept, other => Math.Abs(other.ExcessMw - reached.ExcessMw) < 1e-8
                && limits[other.Number].PerNode.Zip(limits[reached.Number].PerNode).All(p => Math.Abs(p.First - p.Second) < 1e-9)));
            leftOut += all.Count - kept.Count;
        }

        Assert.True(leftOut > 5 * RandomMarket.Seeds);
    }

    [Fact]
    public void ParallelCircuits_AllBind_AndShareTheirShadowPrice()
    {
        var study = Sample.Named("rts24");
        var network = study.Market.Network;
        network = network with
        {
            Lines = [.. network.Lines.SelectMany(line => Enumerable.Range(0, 2).Select(circuit =>
                line with { Id = $"{line.Id}/{circuit}", Reactance = 2 * line.Reactance, Limit = line.Limit / 2 }))],
        };
        var model = new MarketModel(new PowerSystem(study.Market with { Network = network }), new("nodal"));
        var auction = model.NodalAuction(model.Scenarios[0]);

        var (fast, plain) = (Bottlenecks(Engine.ActiveSet), Bottlenecks(Engine.Plain));

        Assert.Contains(fast, bottleneck => bottleneck.Name.EndsWith("/1", StringComparison.Ordinal) && bottleneck.ShadowPrice > 0);
        Assert.Equal(plain.Select(bottleneck => bottleneck.Name), fast.Select(bottleneck => bottleneck.Name));
        Close.Equal(plain.Select(bottleneck => bottleneck.ShadowPrice), fast.Select(bottleneck => bottleneck.ShadowPrice));

        List<Bottleneck> Bottlenecks(Engine engine)
        {
            using var solver = new DispatchSolver(auction, engine);
            return solver.Bottlenecks(solver.Priced(solver.Dispatch(auction.Costs())));
        }
    }

    // Some of the added circuits are the same, and some only look it.
    private static Network WithCircuits(Network network, Random random) => network with
    {
        Lines = [.. network.Lines.SelectMany(line => Enumerable.Range(0, random.Next(1, 4)).Select(circuit => line with
        {
            Id = $"{line.Id}/{circuit}",
            Limit = random.Next(6) == 0 ? line.Limit / 2 : line.Limit,
            PhaseShift = random.Next(8) == 0 ? 5 : 0,
        }))],
    };
}
