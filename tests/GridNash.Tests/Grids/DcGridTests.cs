using GridNash.Grids;

namespace GridNash.Tests.Grids;

public class DcGridTests
{
    private static readonly double[] Injections = [70, -20, 30, -45, -35];

    [Fact]
    public void Flows_PhaseShifterBesideAPlainLine()
    {
        var grid = Grid(2, new Line("k1", "n0", "n1", 0.1), new Line("k2", "n0", "n1", 0.1) { PhaseShift = 10 });

        Close.Equal([137.27, -37.27], grid.Flows([100, -100]), 0.005);
    }

    [Fact]
    public void Flows_ZeroReactanceIsTheLimitOfASmallOne() =>
        Close.Equal(Meshed(1e-8).Flows(Injections), Meshed(0).Flows(Injections), 1e-4);

    [Theory]
    [InlineData(0)]
    [InlineData(-0.3)]
    public void Ptdf_GivesTheSameFlowsAsAPowerFlow(double reactance)
    {
        var grid = Meshed(reactance);
        double[] unbalanced = [5, 0, -1, 7, 2];

        Close.Equal(
            grid.Response(unbalanced), Enumerable.Range(0, grid.LineCount).Select(l => grid.Ptdf(l).Zip(unbalanced, (a, b) => a * b).Sum()),
            1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void Outages_EqualThePowerFlowWithoutTheLine(double reactance)
    {
        var network = MeshedNetwork(reactance);
        var grid = new DcGrid(network);
        var limits = new LineLimits(grid, network, [.. Enumerable.Range(0, grid.LineCount)]);

        Assert.Equal(["spur"], limits.Splitting);
        Assert.All(limits.All.Where(number => limits.OutageOf(number) >= 0), number =>
        {
            var without = new DcGrid(network with { Lines = [.. network.Lines.Where((_, l) => l != limits.OutageOf(number))] });
            double flow = without.Flows(Injections)[without.Line(network.Lines[limits.LineOf(number)].Id)];
            Assert.Equal(flow, limits.Watched(number, grid.Flows(Injections)), 1e-8);
            Assert.Equal(100 - flow, limits[number].Upper - limits[number].PerNode.Zip(Injections, (a, b) => a * b).Sum(), 1e-8);
        });
    }

    [Fact]
    public void Construction_ReactancesThatCancel() =>
        Assert.Contains(
            "cancel", Assert.Throws<InputException>(() => Grid(2, new Line("a", "n0", "n1", 1), new Line("b", "n0", "n1", -1))).Message);

    [Fact]
    public void Outages_Screened_ReachWhatCheckingAllPairsDoes()
    {
        var (network, random, reached) = (Sample.Named("rts24").Market.Network, new Random(1), 0);
        var grid = new DcGrid(network);
        int[] all = [.. Enumerable.Range(0, grid.LineCount)];
        LineLimits screened = new(grid, network, all), plain = new(grid, network, all, screens: false);

        for (int scale = 10; scale < 1000; scale += 10)
        {
            double[] injections = [.. network.Nodes.Select(_ => scale * (random.NextDouble() - 0.5))];
            var expected = plain.Reached(injections);
            Assert.Equal(expected.OrderBy(limit => limit.Number), screened.Reached(injections).OrderBy(limit => limit.Number));
            Close.Equal(
                expected.GroupBy(limit => plain.LineOf(limit.Number)).OrderBy(line => line.Key).Select(line => line.Max(l => l.ExcessMw)),
                screened.Overloaded(injections).Select(line => line.ExcessMw));
            reached += expected.Count;
        }

        Assert.True(reached > 100);
    }

    private static DcGrid Meshed(double reactance) => new(MeshedNetwork(reactance));

    private static Network MeshedNetwork(double reactance) => NetworkOf(
        5,
        new Line("a", "n0", "n1", 1) { PhaseShift = 3 },
        new Line("b", "n1", "n2", reactance),
        new Line("c", "n2", "n3", 2),
        new Line("d", "n3", "n0", 1),
        new Line("e", "n0", "n2", 3),
        new Line("beside", "n1", "n2", 2) { PhaseShift = 1 },
        new Line("spur", "n3", "n4", 1));

    private static DcGrid Grid(int nodes, params Line[] lines) => new(NetworkOf(nodes, lines));

    private static Network NetworkOf(int nodes, params Line[] lines) =>
        new Network
        {
            Nodes = [.. Enumerable.Range(0, nodes).Select(n => new Node($"n{n}"))],
            Lines = [.. lines.Select(line => line with { Limit = 100 })]
        };
}
