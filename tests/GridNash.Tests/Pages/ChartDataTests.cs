using GridNash.Formats.Render.Drawing;
using GridNash.Formats.Reports.Charts;
using GridNash.Grids;
using GridNash.Markets;

namespace GridNash.Tests.Pages;

public class ChartDataTests
{
    [Fact]
    public void SupplyCurve_FlatAndSlopedUnits_AddAtEachPrice()
    {
        Unit sloped = new("a", "n", 0) { Capacity = 100 }, flat = new("b", "n", 5) { Capacity = 40, Availability = 0.5 };

        var corners = SupplyCurve.Of([.. SupplyCurve.Pieces(sloped, 0, 0.1, 110), .. SupplyCurve.Pieces(flat, 5, 0, 110)], reach: 110);

        Assert.Equal([(0, 0), (50, 5), (70, 5), (110, 9)], corners.Distinct());
    }

    [Fact]
    public void SupplyCurve_Steps_ScaleWithTheBid()
    {
        var unit = new Unit("a", "n", 10) { Capacity = 100, CostSteps = [new(60, 20)] };

        Assert.Equal([new(60, 15, 15), new(40, 30, 30)], SupplyCurve.Pieces(unit, 15, 0, 1000));
    }

    [Fact]
    public void TradeRegion_ChainOfZones_IsTheAtcParallelogram()
    {
        ZoneInterface[] chain = [new("a", "b") { Limit = 100, ReverseLimit = 40 }, new("b", "c") { Limit = 50 }];
        var network = new Network { Nodes = [.. "abc".Select(zone => new Node($"{zone}1") { Zone = $"{zone}" })] };

        var corners = TradeRegion.Of(new Design("atc") { Interfaces = chain }, network)
            .Slice("a", "b", "c", new Dictionary<string, double>(), 999);

        Assert.Equal(
            [(-40, -10), (-40, 90), (100, -150), (100, -50)],
            corners.Select(c => (Math.Round(c.X), Math.Round(c.Y))).Distinct().Order());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    public void Layout_IslandsAndLoneNodes_AllGetAPlaceOfTheirOwn(int count)
    {
        var network = new Network
        {
            Nodes = [.. Enumerable.Range(0, count).Select(i => new Node($"{i}"))],
            Lines = [.. Enumerable.Range(1, count - 1).Where(i => i % 4 != 0).Select(i => new Line($"l{i}", $"{i - 1}", $"{i}", 1))],
        };

        var places = NetworkLayout.Of(network).Places.Values.ToList();

        Assert.All(places, place => Assert.True(double.IsFinite(place.X + place.Y)));
        Assert.Equal(count, places.DistinctBy(place => (Math.Round(place.X), Math.Round(place.Y))).Count());
    }
}
