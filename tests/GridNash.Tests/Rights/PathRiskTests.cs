using GridNash.Grids;
using GridNash.Markets;
using GridNash.Rights;
using GridNash.Studies;
using GridNash.Studies.Verifying;
using static GridNash.Tests.Rights.FiveBus;

namespace GridNash.Tests.Rights;

public class PathRiskTests
{
    [Theory]
    [InlineData("k1", "n1", new[] { .1655, .0056, -.7054, .1952, 11.4772, -6.9961, 2.2406, .5823, .2843 }, true)]
    [InlineData("k2", "n1", new[] { 35, 0, 0, 1, 19.8242, 19.8242, 19.8242, .7215, 48.5088 }, false)]
    [InlineData("k3", "n2", new[] { 23.1678, .5881, -.0254, .9989, 8.3470, 8.3292, 8.3381, .5063, 45.7564 }, false)]
    [InlineData("k4", "n2", new[] { 28.3562, .2912, -.6867, .9766, 2.0868, 1.9891, 2.0379, .7975, 35.5577 }, true)]
    [InlineData("k5", "n5", new[] { 1.8322, 1.0363, -.0689, .9765, 3.1301, 2.9833, 3.0567, .6962, 2.6317 }, true)]
    [InlineData("k6", "n4", new[] { 2.4315, .1104, -.7246, .7782, 3.1301, 1.7414, 2.4358, .6962, 3.4925 }, true)]
    public void Path_MatchesTheReference(string line, string source, double[] figures, bool floorsDropped)
    {
        var p = Result.Paths[line];
        Near(figures[..5], [p.FlowMw, p.ForwardMw, p.ReverseMw, p.KeepChance.Value, p.Spread]);
        Near(figures[5..], [p.ObligationCap, p.OptionCap, p.TransferFactor, p.OfferedMw]);
        Assert.Equal((source, floorsDropped), (p.Source, p.FloorsDropped));
    }

    [Theory]
    [InlineData("k1", new[] { 14.0348, -9.4074, -4.7259, .2640 }, new[] { .0093, 0, 0, .0275 }, new[] { -.3071, -.1680, -.1496, -.0433 })]
    [InlineData("k2", new[] { 21.1307, 9.4074, 4.7259, -.2640 }, new[] { .0001, .1680, .1496, .0433 }, new[] { -.3997, 0, 0, -.0275 })]
    [InlineData("k3", new[] { .0524, 15.6790, 7.8765, -.4401 }, new[] { .0234, .2801, .2493, .0721 }, new[] { -.0642, 0, 0, -.0459 })]
    [InlineData("k4", new[] { 13.9824, 26.2720, -12.6023, .7041 }, new[] { .0274, .4656, 0, .0734 }, new[] { -.3506, 0, -.3989, -.1154 })]
    [InlineData("k5", new[] { -8.7717, -6.96, 2.9537, 14.6102 }, new[] { .2952, .0594, .1392, .5615 }, new[] { -.0078, -.1172, -.058, 0 })]
    [InlineData("k6", new[] { -.4975, 5.1244, 13.3243, -15.5197 }, new[] { .0691, .0952, .3424, 0 }, new[] { -.0491, -.0933, 0, -.5222 })]
    public void Players_MatchTheReference(string line, double[] shares, double[] forward, double[] reverse)
    {
        var players = Result.Paths[line].Players.Values;
        Near(shares, players.Select(player => player.ShareMw));
        Near(forward, players.Select(player => player.ForwardMw));
        Near(reverse, players.Select(player => player.ReverseMw));
    }

    [Fact]
    public void LoadCases_MatchTheReference()
    {
        var loads = new LoadCases(Analysis.Model(FiveBus.Study, null));
        var cases = loads.Vary(0.1, [], new WorkBudget());

        Near([24.0662, 35.5434, 43.8904, 37.6301, 40.7603], loads.Prices);
        Near([35.1655, 51.3584, 44.0753, 39.4007], cases[0].Generation);
        double[][] rises = [[-2.1986, 1.8699, 2.6096, 3.7192], [.3116, 1.8938, 2.1815, 2.6130], [-.6438, 1.1644, 1.4932, 1.9863]];
        foreach (var (load, rise) in rises.Index())
        {
            Near(rise, cases[1 + 2 * load].Generation.Zip(cases[0].Generation, (after, before) => after - before));
            Near(rise, cases[2 + 2 * load].Generation.Zip(cases[0].Generation, (after, before) => before - after));
        }
    }

    [Fact]
    public void EvenOdds_MakeEveryPathLookSafe()
    {
        var result = With(rights => rights with { RiseProbability = 0.5 }).SolveRights();

        // The flow on k1 turns round in some cases, yet the changes still cancel.
        Assert.All(result.Paths.Values, path => Assert.Equal(1, path.KeepChance));
        Assert.Contains(result.Notes, note => note.Contains("rise_probability of 0.5", StringComparison.Ordinal));
    }

    [Fact]
    public void LineStatedBackwards_PointsAlongItsFlow()
    {
        var (market, network) = (FiveBus.Study.Market, FiveBus.Study.Market.Network);
        Line[] turned = [.. network.Lines.Select(line => line with { From = line.To, To = line.From })];

        var result = (FiveBus.Study with { Market = market with { Network = network with { Lines = turned } } }).SolveRights();

        Assert.Empty(ResultDiff.Differences("", Result, result));
    }

    [Fact]
    public void ShuffledPublicGrid_GivesTheSameAssessments()
    {
        var study = Sample.Named("ieee118-rights");

        // The weights are ratios of small changes, so rounding error must not pass for one.
        Assert.Equal("", string.Join('\n', ResultDiff.Differences("", Assess(study), Assess(new RandomMarket(1).Shuffled(study)))));

        static Dictionary<string, PathResult> Assess(Study study)
        {
            var risk = new PathRisk(Analysis.Model(study, null), study.Rights, new WorkBudget());
            return risk.Paths.Index().ToDictionary(path => path.Item, path => risk.Assess(path.Index));
        }
    }

    [Fact]
    public void IslandsIdleLinesAndUnmetLoads_AreNamed()
    {
        var result = Sample.Parse("""
            network:
              nodes: [{id: a}, {id: b, demand: 100}, {id: spur}, {id: c}, {id: d, demand: 10}]
              lines:
                - {id: ab, from: a, to: b, reactance: 1, limit: 60}
                - {id: idle, from: b, to: spur, reactance: 1}
                - {id: cd, from: c, to: d, reactance: 1}
            units:
              - {id: cheap, node: a, cost: 10}
              - {id: dear, node: b, cost: 30, capacity: 45}
              - {id: apart, node: c, cost: 5}
            """).SolveRights();

        Assert.Equal((null, "no flow"), (result.Paths["idle"].KeepChance, result.Paths["idle"].NoBids));
        Assert.Equal("no positive spread", result.Paths["cd"].NoBids);
        Assert.Equal(["cheap", "dear"], result.Paths["ab"].Players.Keys);
        Near([60, 0], result.Paths["ab"].Players.Values.Select(player => player.ShareMw));
        Assert.Contains(result.Notes, note => note.Contains("no change: a rise at node b.", StringComparison.Ordinal));
    }

    [Fact]
    public void ElasticDemand_IsVariedToo()
    {
        var market = FiveBus.Study.Market;
        Node[] nodes = [.. market.Network.Nodes.Select(node => node with { Demand = 0 })];
        var consumers = market.Network.Nodes.Skip(2).Select(node => new Consumer(node.Id, node.Id, 1000, 0) { Capacity = node.Demand });
        market = market with { Network = market.Network with { Nodes = nodes }, Consumers = [.. consumers] };

        var result = (FiveBus.Study with { Market = market }).SolveRights();

        Assert.Empty(ResultDiff.Differences("", Result, result));
    }
}
