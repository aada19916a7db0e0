using System.Text.Json;

namespace GridNash.Tests.Cli;

/// <summary>Small studies that show one thing each.</summary>
internal static class SampleStudies
{
    /// <summary>An inc-dec game over two zones, in which every name begins with <paramref name="text"/>.</summary>
    public static string Named(string text)
    {
        string N(string name) => JsonSerializer.Serialize(text + name);
        return $$$"""
            format: 1
            name: {{{N("study")}}}
            network:
              nodes:
                - {id: {{{N("a")}}}, zone: {{{N("north")}}}}
                - {id: {{{N("b")}}}, zone: {{{N("south")}}}, demand: 150}
              lines:
                - {id: {{{N("line")}}}, from: {{{N("a")}}}, to: {{{N("b")}}}, reactance: 1, limit: 60}
            units:
              - {id: {{{N("u1")}}}, node: {{{N("a")}}}, capacity: 100, cost: 12, bid_prices: {day_ahead: [10, 12], down: [8, 12]}}
              - {id: {{{N("u2")}}}, node: {{{N("b")}}}, capacity: 200, cost: 11, bid_prices: {day_ahead: [11, 11.5], up: [11, 13]}}
            designs:
              {{{N("nodal")}}}: {day_ahead: nodal}
              {{{N("atc")}}}: {day_ahead: atc, real_time: pay-as-bid,
                  interfaces: [{from: {{{N("north")}}}, to: {{{N("south")}}}, limit: 100}]}
              {{{N("fbmc")}}}: {day_ahead: fbmc, real_time: pay-as-bid, shift_keys: flat}
            """;
    }

    /// <summary>Two firms that undercut each other until one would rather serve the rest of demand at the top price.</summary>
    public const string WithoutEquilibrium = """
        format: 1
        network:
          nodes: [{id: n, demand: 150}]
        units:
          - {id: a, node: n, capacity: 100, cost: 10, bid_prices: {day_ahead: [14, 16, 18, 20]}}
          - {id: b, node: n, capacity: 100, cost: 10, bid_prices: {day_ahead: [15, 17, 19, 21]}}
        designs:
          as-bid: {day_ahead: nodal, pricing: pay-as-bid}
        """;

    public const string ShortOfPower = """
        format: 1
        network:
          nodes: [{id: n, demand: 150}]
        units: [{id: a, node: n, capacity: 100, cost: 10}]
        designs:
          nodal: {day_ahead: nodal}
        """;
}
