using GridNash.Formats;

namespace GridNash.Tests.Readers;

public class ExampleTests
{
    public static TheoryData<string> Names => [.. Examples.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Example_LoadsWithoutWarnings(string name)
    {
        var file = StudyFile.Load(name);
        Assert.NotEmpty(file.Study.Market.Units);

        // An example with a series rightly says which hour it takes, unless it is told.
        Assert.Empty((file.Series.Hours > 0 ? StudyFile.Load(name, 0) : file).Warnings);
    }

    [Fact]
    public void Ieee118_HasFourFirmsInThreeZones()
    {
        var market = Sample.Named("ieee118-four-firms").Market;
        Assert.Equal(["alpha", "beta", "gamma", "delta"], market.Firms.Select(firm => firm.Id));
        Assert.Equal(3, market.Network.Nodes.DistinctBy(node => node.Zone).Count());
    }
}
