using GridNash.Grids;
using GridNash.Zoning.Maps;

namespace GridNash.Tests.Zoning;

public class PartitionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 2 * RandomMarket.Seeds)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Enumeration_EqualsEveryLabellingFiltered_AndDrawsStayAmongThose(int seed)
    {
        var random = new Random(seed);
        var network = RandomNetwork(random);
        int nodes = network.Nodes.Count, count = random.Next(2, 4), least = random.Next(1, 3);
        int[][] together = [.. Enumerable.Range(0, random.Next(3)).Select(_ => new[] { random.Next(nodes), random.Next(nodes) })];
        var graph = new ZoneGraph(new ZoneArea(network, null), together, least);
        var expected = Enumerable.Range(0, (int)Math.Pow(count, nodes))
            .Select(code => Partition.Of([.. Enumerable.Range(0, nodes).Select(n => code / (int)Math.Pow(count, n) % count)])).Distinct()
            .Where(map => map.Count == count && together.All(pair => map[pair[0]] == map[pair[1]])
                && network.Nodes.Index().GroupBy(node => map[node.Index], node => node.Item.Id)
                    .All(zone => zone.Count() >= least && ZoneSamples.IsConnected(network, [.. zone])));

        var enumerator = new PartitionEnumerator(graph, count);
        var listed = enumerator.List(int.MaxValue, double.PositiveInfinity, new WorkBudget());

        Assert.True(enumerator.Finished);
        Assert.Equal(expected.Select(map => map.Key).Order(StringComparer.Ordinal),
            listed.Select(map => Partition.Of([.. graph.CellOf.Select(cell => map[cell])]).Key).Order(StringComparer.Ordinal));
        var moves = new MapMoves(graph, count, [[.. graph.Hulls]], random);
        Assert.Subset(
            listed.ToHashSet(), listed.Select(moves.Near).Concat(listed.Select(_ => moves.Fresh())).OfType<Partition>().ToHashSet());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Pockets_MakeUpTheCutThatHoldsBackMost(int seed)
    {
        var random = new Random(seed);
        var graph = new ZoneGraph(new ZoneArea(RandomNetwork(random), null), [], 1);
        double[] surplus = [.. graph.Cells.Select(_ => (double)random.Next(-100, 100))];
        double HeldBack(IEnumerable<int> cells) =>
            cells.Sum(cell => surplus[cell] - 0.5 * graph.Around[cell].Where(edge => !cells.Contains(edge.To)).Sum(edge => edge.Mw));
        double most = Enumerable.Range(0, 1 << graph.Count).Max(set => HeldBack([.. graph.Cells.Where(cell => (set >> cell & 1) == 1)]));

        // Without pockets, the best side is everything or nothing.
        Assert.Equal(most, Math.Max(surplus.Sum(), Pockets.Of(graph, surplus, 0.5).Sum(pocket => Math.Max(0, HeldBack(pocket)))), 6);
    }

    [Theory]
    [InlineData(1, 2, "000001")]
    [InlineData(1, 3, "001112")]
    [InlineData(2, 2, "001111")]
    public void PriceClusters_JoinNeighboursWithLikePrices(int least, int count, string expected)
    {
        var row = new Network
        {
            Nodes = [.. Enumerable.Range(0, 6).Select(n => new Node($"{n}"))],
            Lines = [.. Enumerable.Range(1, 5).Select(n => new Line($"l{n}", $"{n - 1}", $"{n}", 1))],
        };
        double[][] prices = least == 1 ? [[10], [11], [30], [31], [32], [200]] : [[10], [11], [30], [31], [32], [40]];

        var map = new PriceClusters(new ZoneGraph(new ZoneArea(row, null), [], least), prices).Cut(count);

        Assert.Equal(expected, string.Concat(map.Value.Labels()));
    }

    private static Network RandomNetwork(Random random)
    {
        int nodes = random.Next(4, 8);
        return new Network
        {
            Nodes = [.. Enumerable.Range(0, nodes).Select(n => new Node($"{n}"))],
            Lines = [.. Enumerable.Range(1, nodes - 1)
                .Select(n => new Line($"l{n}", $"{random.Next(n)}", $"{n}", 1) { Limit = random.Next(10, 90) })],
            Links = [.. Enumerable.Range(1, nodes - 1).Where(_ => random.Next(2) == 0)
                .Select(n => new Link($"d{n}", $"{random.Next(n)}", $"{n}", -30, 30))],
        };
    }
}
