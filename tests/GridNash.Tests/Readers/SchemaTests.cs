using System.Text.Json;
using System.Text.Json.Nodes;
using GridNash.Formats;
using GridNash.Formats.Read.Input;
using GridNash.Formats.Read.Studies;
using GridNash.Formats.Read.Sweeps;
using GridNash.Formats.Read.Tables;
using GridNash.Markets;
using GridNash.Markets.Rules;
using Json.Schema;

namespace GridNash.Tests.Readers;

/// <summary>Holds the JSON Schema, and the manual, to the reader.</summary>
public class SchemaTests
{
    private static readonly JsonNode Root = JsonNode.Parse(StudySchema.Text);
    private static readonly JsonSchema Schema = JsonSchema.FromText(StudySchema.Text);

    private static readonly Dictionary<string, string[]> OwnKeys = typeof(StudyKeys).GetFields()
        .ToDictionary(field => JsonNamingPolicy.CamelCase.ConvertName(field.Name), field => (string[])field.GetValue(null));

    public static TheoryData<string> ExampleNames => [.. Examples.Names];

    [Fact]
    public void Keys_AreTheReaders()
    {
        var expected = new Dictionary<string, string[]>(OwnKeys)
        {
            ["tableFile"] = TableFile.Keys,
            ["rights"] = RightsSection.Keys,
            ["rightsBid"] = RightsSection.BidKeys,
            ["sweep"] = SweepKeys.Sweep,
            ["sweepRange"] = SweepKeys.Range,
            ["sweepUnit"] = SweepKeys.Unit,
            ["sweepLine"] = SweepKeys.Line,
            ["sweepDesign"] = SweepKeys.Design,
            ["sweepZoneMap"] = SweepKeys.ZoneMap,
            ["sweepInterface"] = StudyKeys.Interface,
            ["sweepRegulation"] = StudyKeys.Regulation,
            ["sweepRedispatch"] = StudyKeys.Redispatch,
            ["sweepFlexibility"] = StudyKeys.Flexibility,
        };
        var defined = Root["$defs"].AsObject().Append(new("study", Root)).Where(part => part.Value["properties"] is not null);
        Assert.Equal(
            expected.SelectMany(part => part.Value.Select(key => $"{part.Key}.{key}")).Order(),
            defined.SelectMany(part => part.Value["properties"].AsObject().Select(key => $"{part.Key}.{key.Key}")).Order());
    }

    [Fact]
    public void Words_AreTheReaders()
    {
        var design = Root["$defs"]["design"];
        void Same(IEnumerable<string> words, JsonNode part, string key) =>
            Assert.Equal(words.Order(), part["properties"][key]["enum"].AsArray().GetValues<string>().Order());

        Same(RuleCatalogue.DayAheadNames, design, "day_ahead");
        Same(RuleCatalogue.RealTimeNames.Append("none"), design, "real_time");
        Same(InputValue.WordsOf<Pricing>(), design, "pricing");
        Same(InputValue.WordsOf<ShiftKeys>(), design, "shift_keys");
        Assert.Equal(
            InputValue.WordsOf<CriticalBranchRule>(),
            design["properties"]["critical_branches"]["anyOf"][0]["enum"].AsArray().GetValues<string>());
        Same(InputValue.WordsOf<FlowBasedPreset>(), design, "preset");
        Same(InputValue.WordsOf<RealTimeBidding>(), design, "real_time_bids");
        Same(InputValue.WordsOf<StrategicStage>(), design, "strategic_in");
        Same(InputValue.WordsOf<Competition>(), design, "competition");
        Same(InputValue.WordsOf<Continuation>(), design, "continuation");
        Same(InputValue.WordsOf<Continuation>(), Root, "continuation");
        Same(InputValue.WordsOf<PriceRule>(), Root, "price_rule");
    }

    [Fact]
    public void Manual_NamesEveryKey()
    {
        string manual = File.ReadAllText(
            TestFiles.InRepository("docs/studies.md")) + File.ReadAllText(TestFiles.InRepository("docs/grids.md"))
            + File.ReadAllText(TestFiles.InRepository("docs/remedies.md")) + File.ReadAllText(TestFiles.InRepository("docs/storage.md"));
        var keys = OwnKeys.Values.SelectMany(list => list).Concat(TableFile.Keys).Except(["$schema"]);
        Assert.All(keys, key => Assert.Matches($@"[`{{ ]{key}[`:]", manual));
    }

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void Example_IsValid(string name) => Assert.True(IsValid(Examples.Text(name)));

    [Fact]
    public void Study_ValidUntilAKeyIsMistyped()
    {
        Assert.True(IsValid(StudyReaderTests.EveryKey));
        Assert.True(IsValid(MutationTests.OnAGrid));
        Assert.True(
            IsValid(Reading.TwoNodes + "sweep: {hours: all, min_ram: {from: 0, to: 70%, step: 0.1}, lines: {k1: {limit: [9, inf]}}}"));
        Assert.False(IsValid(StudyReaderTests.EveryKey.With("min_ram", "minram")));
    }

    private static bool IsValid(string yaml) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(ToJson(YamlReader.Read(yaml, "study.yaml")))).IsValid;

    private static JsonNode ToJson(InputValue entry) => entry switch
    {
        { Members: { } members } => new JsonObject(members.Select(member => KeyValuePair.Create(member.Name, ToJson(member)))),
        { Items: { } items } => new JsonArray([.. items.Select(ToJson)]),
        { Scalar: "true" or "false" } => entry.Flag(),
        { Scalar: { } text } when NumberNotation.Plain(text) is { } number && double.IsFinite(number) => number,
        _ => entry.Scalar,
    };
}
