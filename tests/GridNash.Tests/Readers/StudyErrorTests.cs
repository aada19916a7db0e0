using GridNash.Formats;
using GridNash.Markets;
using GridNash.Studies.Validation;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

public class StudyErrorTests
{
    [Theory]
    [InlineData("format: 1", "format: 2\nnovelty: 1", 1, "Update GridNash")]
    [InlineData("capacity: 100", "capcity: 100", 13, "Did you mean 'capacity'?")]
    [InlineData("capacity: 100", "capacity: -5", 13, "capacity is -5, but must be 0 or more")]
    [InlineData("capacity: 100", "capacity: .nan", 13, "must be a finite number")]
    [InlineData("capacity: 100", "capacity: 100,5", 13, "decimal point")]
    [InlineData("capacity: 100", "capacity: 100\n    capacity: 9", 14, "given twice (first on line 13)")]
    [InlineData("    capacity: 100", "\tcapacity: 100", 13, "indented with a tab")]
    [InlineData("cost: 20,", "cost: 20,5,", 23, "decimal point")]
    [InlineData("[1, 1.1]", "[0,9, 1,1]", 30, "decimal comma")]
    [InlineData("[1, 1.1]", "[1, 1.0]", 30, "lists 1 twice")]
    [InlineData("    node: n1", "    node: n11", 12, "no node 'n11'. Did you mean 'n1'?")]
    [InlineData("{id: u2,", "{id: u1,", 23, "used twice in units (first on line 11)")]
    [InlineData("{id: d1,", "{id: u1,", 24, "unique among units, consumers, wind farms and storage")]
    [InlineData("cost: 20, ", "", 23, "'cost' is missing from 'u2'")]
    [InlineData("minimum_output: 10", "minimum_output: 101", 14, "above its capacity")]
    [InlineData("availability: 0.5", "availability: 50", 15, "share from 0 to 1")]
    [InlineData("cost: 12}", "cost: 9}", 17, "marginal cost falls")]
    [InlineData("reactance: 0.1, limit", "reactance: 0, limit", 7, "phase shift needs a reactance")]
    [InlineData("reverse_limit: 40", "reverse_limit: -70", 7, "no flow is at most 60 and at least 70")]
    [InlineData("demand: 100}", "demand: 100}, {id: n3, demand: 4}", 5, "Node 'n3': it has 4 MW of demand, but no line in service")]
    [InlineData("probability: 0.25", "probability: 1", 26, "leaves nothing")]
    [InlineData("id: gale,", "id: gale, probability: 0.5,", 26, "sum to 0.75, not 1")]
    [InlineData("probability: 0.25", "probability: 0", 27, "must be above 0")]
    [InlineData("{w1: 5}", "{w2: 5}", 27, "no wind farm 'w2'")]
    [InlineData("{w1: -0.1}", "{w1: -2}", 29, "-1 or more")]
    [InlineData("price_cap: 500", "firms: {f: [u1]}", 23, "bid_slopes, but is in no firm")]
    [InlineData("price_cap: 500", "firms: {f: [u1], g: [u2, u1]}", 33, "already in firm 'f'")]
    [InlineData("price_cap: 500", "zones: {all: [n1]}", 33, "Node 'n2' is in no zone")]
    [InlineData("price_cap: 500", "hour: 3", 33, "there are no series")]
    [InlineData("day_ahead: fbmc", "day_ahead: fmbc", 39, "Did you mean 'fbmc'?")]
    [InlineData("day_ahead: fbmc", "day_ahead: nodal", 42, "shift_keys has no effect without 'day_ahead: fbmc'")]
    [InlineData("shift_keys: capacity", "shift_keys: capacty", 42, "Did you mean 'capacity'?")]
    [InlineData("to: b, share", "to: c, share", 51, "no zone 'c'")]
    [InlineData("share: 0.5", "share: 0.5, limit: 9", 51, "either limit")]
    [InlineData("outages: [k1]", "outages: [k2]", 50, "no line 'k2'")]
    [InlineData("competition: large-game, ", "", 52, "Add 'competition: large-game'")]
    public void Study_Fault(string good, string bad, int line, string cause)
    {
        string message = Refusal(() => StudyFile.Parse(StudyReaderTests.EveryKey.With(good, bad)));
        Assert.Contains(cause, message);
        Assert.StartsWith($"study.yaml:{line}: ", message);
    }

    [Theory]
    [InlineData("", "not a study")]
    [InlineData("network: {nodes: [{id: n1}]}", "Add 'format: 1'")]
    [InlineData("format: 1\nnetwork: [", "not valid YAML")]
    [InlineData("format: 1\nnetwork: &a [*a]", "no complete anchor")]
    [InlineData("format: 1\nnetwork: nowhere.m", "There is no file 'nowhere.m'")]
    [InlineData("format: 1\n---\nformat: 1", "second document")]
    public void Document_Fault(string text, string cause) => Assert.Contains(cause, Refusal(() => StudyFile.Parse(text)));

    [Fact]
    public void Limit_Nesting() =>
        Assert.Contains("nested deeper than the limit", Refusal(() => StudyFile.Parse($"name: {new string('[', 100_000)}")));

    [Fact]
    public void Limit_Aliases()
    {
        var levels = Enumerable.Range(1, 30).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n");
        Assert.Contains("aliases expanded", Refusal(() => StudyFile.Parse($"a0: &a0 [1]\n{string.Concat(levels)}")));
    }

    [Fact]
    public void Limit_FileSize()
    {
        using var folder = new ScratchFolder();
        using (var stream = File.Create(folder.PathOf("big.yaml")))
            stream.SetLength(17 << 20);
        Assert.Contains("larger than the limit of 16 MB", Refusal(() => StudyFile.Load(folder.PathOf("big.yaml"))));
    }

    [Fact]
    public void Rules_StudyBuiltInCode()
    {
        var study = StudyFile.Load("six-node").Study;
        string PlaceOf(Market market) => Assert.Throws<InputException>(() => StudyValidator.Check(study with { Market = market })).Place;

        Assert.Equal("units/u/node", PlaceOf(study.Market with { Units = [new("u", "n9", 1)] }));
        Assert.Equal("units/u/cost", PlaceOf(study.Market with { Units = [new("u", "n1", double.NaN)] }));
        Assert.Equal("firms/f/u9", PlaceOf(study.Market with { Firms = [new("f", ["u9"])] }));
        Assert.Equal("price_rule", PlaceOf(study.Market with { PriceRule = (PriceRule)7 }));
        Assert.Equal(
            "shocks", PlaceOf(study.Market with { Shocks = [.. Enumerable.Repeat(new Shock(), StudyValidator.MaxScenarios + 1)] }));
    }
}
