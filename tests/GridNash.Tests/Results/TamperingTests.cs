using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using GridNash.Formats.Json;
using GridNash.Games;
using GridNash.Studies;
using GridNash.Tests.Cli;
using static GridNash.Tests.Results.SavedResults;

namespace GridNash.Tests.Results;

/// <summary>Changes, nulls and removes each key of a saved result in turn. Verify must object, or list the key as unchecked.</summary>
public sealed class TamperingTests : IDisposable
{
    private const string Duopoly = """
        network:
          nodes: [{id: n1, zone: A}, {id: n2, zone: A, demand: 90}, {id: n3, zone: B, demand: 20}]
          lines: [{id: k1, from: n1, to: n2, reactance: 1, limit: 50}, {id: k2, from: n2, to: n3, reactance: 1, limit: 60}]
        units:
          - {id: a, node: n1, capacity: 100, cost: 10, bid_prices: {day_ahead: [9, 14], down: [6, 8]}}
          - {id: b, node: n2, capacity: 100, cost: 12, bid_prices: {day_ahead: [11, 13], up: [15, 16]}}
          - {id: c, node: n3, capacity: 100, cost: 20}
        price_cap: 100

        """;

    private const string Circling = """
        network:
          nodes: [{id: n1, zone: z}, {id: n2, zone: z, demand: 150}]
          lines: [{id: k, from: n1, to: n2, reactance: 1, limit: 50}]
        units:
          - {id: g, node: n1, capacity: 200, cost: 5}
          - {id: a, node: n2, capacity: 80, cost: 10, bid_prices: {STAGE: [16, 18, 30]}}
          - {id: b, node: n2, capacity: 80, cost: 10, bid_prices: {STAGE: [17, 19, 31]}}

        """;

    private static readonly Dictionary<string, (string Study, string[] Flags)> Cases = new()
    {
        ["uncertain"] = (Duopoly + """
            wind: [{id: w, node: n1}]
            scenarios: [{wind: 0}, {wind: 10}]
            designs: {d: {day_ahead: fbmc, real_time: nodal, shift_keys: flat}}
            """, ["--band", "0.01"]),
        ["sloped"] = ("""
            network: {nodes: [{id: n}]}
            units: [{id: a, node: n, cost: 10, cost_slope: 0.1, bid_slopes: [0.1, 0.2]}]
            consumers: [{id: c, node: n, value: 50, value_slope: 0.5}]
            designs: {d: {day_ahead: nodal, real_time: nodal}}
            """, []),
        ["searched"] = (Duopoly + "designs: {d: {day_ahead: nodal}}", ["--method", "search"]),
        ["no equilibrium"] = (Circling.Replace("STAGE", "day_ahead") + "designs: {d: {day_ahead: nodal, pricing: pay-as-bid}}", []),
        ["approximate"] =
            (Circling.Replace("STAGE", "up") + "designs: {d: {day_ahead: atc, real_time: pay-as-bid, continuation: least-regret}}", []),
        ["remedies"] = (Duopoly.Replace("cost: 20}", "cost: 20, premium: 15}")
            .Replace("  lines:", "  links: [{id: dc, from: n1, to: n3, max_mw: 5}]\n  lines:") + """
            contracts: [{firm: a, node: n1, mw: 30, strike: 20}, {firm: b, from: n1, to: n3, mw: 10, option: true}]
            designs: {d: {day_ahead: fbmc, preset: core, real_time: pay-as-bid, regulated: [b], redispatch: {penalty: inf}}}
            """, []),
        ["anticipation"] = (Duopoly + """
            regulation: {up: 1.2, down: 0.8}
            designs: {d: {competition: large-game, day_ahead: fbmc, shift_keys: flat, real_time: nodal}}
            """, []),
        ["mixed"] =
            (Circling.Replace("STAGE", "up") + "designs: {d: {day_ahead: atc, real_time: pay-as-bid, equilibria: mixed}}", ["--bounds"]),
        ["ranges"] = (Circling.Replace("STAGE", "day_ahead") + """
            bids: {tolerance: 30%}
            designs: {d: {day_ahead: nodal, pricing: pay-as-bid}}
            """, ["--bids", "range"]),
        ["storage"] = (Duopoly + """
            storage: [{id: s, node: n2, capacity: 10, energy: 20, charge_efficiency: 0.9, cyclic: true}]
            series: {demand_factor: [1.3, 0.5]}
            horizon: 2
            hour: 0
            designs: {d: {day_ahead: atc, real_time: pay-as-bid, equilibria: mixed}}
            """, []),
        ["large game"] = (Duopoly + "designs: {d: {competition: large-game, day_ahead: fixed-exchange, real_time: pay-as-bid}}", []),
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Names => [.. Cases.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryKey_IsCheckedOrListed(string name)
    {
        var (study, result) = Solve(name);

        AssertNoticed(study, result);
    }

    [Theory]
    [InlineData("link-flows.compare")]
    [InlineData("blackout-is-best.compare")]
    public void EveryKeyOfReleaseOne_IsCheckedOrListed(string name) =>
        AssertNoticed(StudyOf(name), JsonNode.Parse(File.ReadAllText(Fixture(name))));

    // A key that no case fills would only ever be tampered with as null.
    [Fact]
    public void Cases_HoldEveryKindOfObject()
    {
        var filled = Cases.Keys.SelectMany(name => Places(Solve(name).Result)).Select(place => place.Owner).ToHashSet();
        List<Type> types = [typeof(Comparison)];
        for (int i = 0; i < types.Count; i++)
        {
            var shape = ResultContext.Settings.GetTypeInfo(types[i]);
            Assert.True(shape.Kind != JsonTypeInfoKind.Object || filled.Contains(types[i]), $"No case has a {types[i].Name}.");
            types.AddRange([.. shape.Properties.Select(key => key.PropertyType).Append(shape.ElementType ?? types[i]).Except(types)]);
        }
    }

    private (string Study, JsonNode Result) Solve(string name)
    {
        string study = folder.Write("study.yaml", "format: 1\n" + Cases[name].Study);
        return (study, Tool.Succeed(["compare", study, "--json", .. Cases[name].Flags]).Json);
    }

    // --full only adds checks, so it is tried on the keys that are listed without it.
    private void AssertNoticed(string study, JsonNode result)
    {
        var places = Places(result).DistinctBy(place => place.Pattern).ToList();
        Assert.True(places.Count > 100, $"Only {places.Count} keys were found.");
        List<string> unnoticed = [];
        foreach (string[] flags in (string[][])[[], ["--full"]])
        {
            var honest = Verify(result, flags);
            Assert.True(honest.Code == 0, honest.Output + honest.Error);
            var listed = Listed(honest.Json);
            var excused = places.ToLookup(place => listed.Exists(key => key.IsMatch(place.Key)));

            // The reader deals with a gap alike wherever its type stands.
            var changes = excused[false].SelectMany(place => Changes(place).Select(change => (Place: place, Change: change)))
                .DistinctBy(entry => entry.Change.MustSay is null ? (object)entry : (entry.Place.Owner, entry.Place.Steps[^1]));
            foreach (var (place, change) in changes)
            {
                var copy = result.DeepClone();
                change.Apply(place.Steps.SkipLast(1).Aggregate(copy, (node, step) => step is int i ? node[i] : node[(string)step]));
                var run = Verify(copy, flags);
                if (run.Code is not (1 or 2) || (change.MustSay is { } words && !run.Error.Contains(words)))
                    unnoticed.Add($"{place.Pattern} {change.Name}: exit {run.Code} {string.Concat(flags)} {run.Error}");
            }

            places = [.. excused[true]];
        }

        Assert.True(unnoticed.Count == 0, string.Join('\n', unnoticed));

        Tool Verify(JsonNode saved, string[] flags) =>
            Tool.Run(["verify", study, folder.Write("r.json", saved.ToJsonString()), "--json", "--threads", "1", .. flags]);
    }

    private static List<Regex> Listed(JsonNode verdict) =>
    [
        .. verdict["designs"].AsArray().SelectMany(design => design["unchecked"].AsArray().Select(key => $"designs.*.{key}"))
            .Concat(verdict["unchecked"].AsArray().Select(key => (string)key))
            .Select(key => new Regex($"^{Regex.Escape(key).Replace(@"\*\*", ".+").Replace(@"\*", "[^.]+")}$")),
    ];

    private static IEnumerable<Change> Changes(Place place)
    {
        var (value, step) = (place.Value, place.Steps[^1]);
        JsonNode[] others = value?.GetValueKind() switch
        {
            null => [1],

            // Ranges and counts have checks that hold them from one side only.
            JsonValueKind.Number when place.Owner == typeof(ValueRange) || place.Owner == typeof(DesignResult) =>
                [value.GetValue<double>() + 1, value.GetValue<double>() - 1],
            JsonValueKind.Number => [value.GetValue<double>() + 1],
            JsonValueKind.String => [$"{value}?"],
            JsonValueKind.True or JsonValueKind.False => [!value.GetValue<bool>()],
            _ => [],
        };
        foreach (var other in others)
            yield return new Change($"set to {other}", parent => Set(parent, other));

        // A result without one of these parts claims nothing about it, and a draw's prices may be enough without its name.
        if (value is null || place.Pattern is "designs.*.band" or "designs.*.mixed" or "designs.*.bounds" or "designs.*"
            || (place.Owner == typeof(DrawnBids) && step is "action"))
            yield break;
        if (value is JsonObject or JsonArray)
            yield return new Change("set to null", parent => Set(parent, null));
        yield return step is int index
            ? new Change("removed", parent => parent.AsArray().RemoveAt(index))
            : new Change("removed", parent => parent.AsObject().Remove((string)step), place.IsRequiredNumber ? "missing" : null);

        void Set(JsonNode parent, JsonNode to) => _ = step is int i ? parent[i] = to : parent[(string)step] = to;
    }

    private static IEnumerable<Place> Places(JsonNode result) => Places(result, typeof(Comparison), [], "");

    private static IEnumerable<Place> Places(JsonNode node, Type type, object[] steps, string pattern)
    {
        var shape = ResultContext.Settings.GetTypeInfo(type);
        IEnumerable<(object Step, JsonNode Value, Type Type, string Pattern)> children = node switch
        {
            JsonArray list => list.Select((item, i) => ((object)i, item, shape.ElementType, $"{pattern}[]")),
            JsonObject map when shape.Kind == JsonTypeInfoKind.Dictionary =>
                map.Select(entry => ((object)entry.Key, entry.Value, shape.ElementType, $"{pattern}.*")),
            JsonObject keys => keys.Select(key => (
                (object)key.Key, key.Value, shape.Properties.Single(known => known.Name == key.Key).PropertyType,
                $"{pattern}.{key.Key}".TrimStart('.'))),
            _ => [],
        };
        return children.SelectMany(child => Places(child.Value, child.Type, [.. steps, child.Step], child.Pattern)
            .Prepend(new Place([.. steps, child.Step], child.Pattern, child.Value, type)
            {
                // A list answers for its entries, and a range for its ends.
                Key = node is JsonArray || type == typeof(ValueRange) ? pattern : child.Pattern,
                IsRequiredNumber = shape.Kind == JsonTypeInfoKind.Object && child.Type == typeof(double),
            }));
    }

    private sealed record Place(object[] Steps, string Pattern, JsonNode Value, Type Owner)
    {
        public string Key { get; init; }

        public bool IsRequiredNumber { get; init; }
    }

    private sealed record Change(string Name, Action<JsonNode> Apply, string MustSay = null);
}
