using GridNash.Formats;
using GridNash.Grids;
using GridNash.Studies;
using GridNash.Zoning;

namespace GridNash.Tests.Zoning;

/// <summary>Small studies for the search of zones, and the plain way to judge a map.</summary>
internal static class ZoneSamples
{
    /// <summary>Three nodes of zone A in a row, with the wind behind a weak line, and a neighbour that is tied to both ends.</summary>
    public const string Corridor = """
        format: 1
        network:
          nodes: [{id: a1, zone: A}, {id: a2, zone: A, demand: 40}, {id: a3, zone: A, demand: 160}, {id: b, zone: B, demand: 30}]
          lines:
            - {id: weak, from: a1, to: a2, reactance: 1, limit: 80}
            - {id: strong, from: a2, to: a3, reactance: 1, limit: 200}
          links: [{id: west, from: a1, to: b, max_mw: 10}, {id: east, from: a3, to: b, max_mw: 30}]
        units:
          - {id: wind, node: a1, capacity: 200, cost: 5}
          - {id: coal, node: a2, capacity: 150, cost: 30}
          - {id: gas, node: a3, capacity: 200, cost: 50}
          - {id: hydro, node: b, capacity: 100, cost: 20}
        firms: {w: [wind], c: [coal]}
        bids: {day_ahead: [0.8, 1, 1.2], up: [1, 1.2], down: [0.8, 1]}
        regulation: {up: 1.2, down: 0.8}
        price_cap: 500
        series: {demand_factor: [1, 0.5, 1.2, 0.8]}
        designs:
          atc: {day_ahead: atc, real_time: pay-as-bid, interfaces: [{from: B, to: A, limit: 32, reverse_limit: 16}]}
          coupled: {day_ahead: fbmc, real_time: pay-as-bid, shift_keys: flat, region: [A], interfaces: [{from: A, to: B, limit: 32}]}
          outside: {day_ahead: fbmc, real_time: cost-based, shift_keys: flat, region: [B], interfaces: [{from: A, to: B, share: 0.5}]}
          takers: {day_ahead: atc, real_time: nodal, competition: large-game, interfaces: [{from: A, to: B, limit: 32}]}
          nodal: {day_ahead: nodal}

        """;

    public static Study Load(string name) =>
        StudyFile.Load(name == "six-node" ? name : TestFiles.InRepository($"benchmarks/studies/{name}.yaml")).Study;

    /// <summary>The study as a user would edit it to take a map.</summary>
    public static Study Taking(Study study, string design, JudgedMap map, int hour = 0)
    {
        var (market, old) = (study.MarketAt(hour), Analysis.Find(study, design));
        Node[] nodes =
            [.. market.Network.Nodes.Select(node => node with { Zone = map.Zones.Single(zone => zone.Value.Contains(node.Id)).Key })];
        return new Study
        {
            Market = market with { Network = market.Network with { Nodes = nodes } },
            Designs = [old with { Interfaces = map.Interfaces, FlowBased = old.FlowBased with { Region = map.Region } }],
        };
    }

    public static bool IsConnected(Network network, IReadOnlyCollection<string> nodes)
    {
        var ends = network.Lines.Select(line => (line.From, line.To)).Concat(network.Links.Select(link => (link.From, link.To)))
            .Where(pair => nodes.Contains(pair.From) && nodes.Contains(pair.To)).ToList();
        HashSet<string> reached = [nodes.First()];
        while (ends.FindIndex(pair => reached.Contains(pair.From) != reached.Contains(pair.To)) is >= 0 and int next)
            reached.UnionWith([ends[next].From, ends[next].To]);
        return reached.Count == nodes.Count;
    }

    public static string Json(ZoneSearchResult result)
    {
        using var stream = new MemoryStream();
        ResultJson.Write(stream, result);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }
}
