using System.Text.Json;
using System.Text.Json.Nodes;
using GridNash.Games;
using GridNash.Studies;

namespace GridNash.Tests.Games;

/// <summary>The files in Expected come from independent solvers, rounded to the digits that they show.</summary>
public class ExpectedResultTests
{
    [Theory]
    [InlineData("two-node", Method.Exact, 0)]
    [InlineData("two-node", Method.Plain, 0)]
    [InlineData("six-node", Method.Exact, 0.001)]
    [InlineData("six-node", Method.Plain, 0.001)]
    [InlineData("six-node-wind", Method.Exact, 0.001)]
    [InlineData("rts24", Method.Exact, 0.001)]
    [InlineData("rts24-wind", Method.Exact, 0.001)]
    [InlineData("rts24-6-firms", Method.Exact, 0.001)]
    [InlineData("ieee118-four-firms", Method.Auto, 0.001)]
    [InlineData("remedies-1", Method.Exact, 0.001)]
    [InlineData("remedies-1", Method.Plain, 0.001)]
    [InlineData("remedies-2", Method.Exact, 0.001)]
    [InlineData("three-bus", Method.Exact, 0.51)]
    [InlineData("two-node-large-game", Method.Auto, 1e-6)]
    public void Compare_AgreesWithIndependentSolvers(string name, Method method, double tolerance)
    {
        var designs = Sample.Named(name).Compare(new SolveOptions { Method = method }).Designs;

        var expected = JsonNode.Parse(File.ReadAllText(TestFiles.InRepository($"tests/GridNash.Tests/Expected/{name}.json")));
        Assert.Equal(
            "", string.Join('\n',
            Differences("", expected, JsonSerializer.SerializeToNode(designs, JsonSerializerOptions.Web), tolerance)));
        Assert.All(designs.Values, design => Assert.True(design.Complete));
    }

    private static IEnumerable<string> Differences(string path, JsonNode expected, JsonNode actual, double tolerance) =>
        expected is JsonObject parts
        ? parts.SelectMany(part => Differences($"{path}.{part.Key}", part.Value, actual?[part.Key], tolerance))
        : actual is not null && Math.Abs(expected.GetValue<double>() - actual.Deserialize<double>()) <= tolerance ? []
        : [$"{path}: {actual}, not {expected}"];
}
