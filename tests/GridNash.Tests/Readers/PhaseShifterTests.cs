using GridNash.Formats;
using GridNash.Studies;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>A shifter of 100 MW beside a line of 20 MW with the same reactance, between cheap power and 100 MW of demand.</summary>
public class PhaseShifterTests
{
    private const string Zonal = "zones: {north: [a], south: [b]}\ndesigns:\n  d: ";

    [Theory]
    [InlineData(-20, 20, -4)]
    [InlineData(-2, 1, -2)]
    [InlineData(-1, 2, -1)]
    [InlineData(0.5, 1, 0.5)]
    public void Range_CostsWhatItsBestFixedShiftDoes(double least, double most, double best)
    {
        double Cost(string network) => Read($"network: {network}", $"{least},{most}").Clear().ProductionCost;
        Assert.Equal(Cost($"{{file: grid, lines: [{{id: t, phase_shift: {best}}}]}}"), Cost("grid"), 1e-6);
    }

    [Theory]
    [InlineData("{day_ahead: atc, interfaces: [{from: north, to: south, share: 50%}], real_time: none}", 60 * 10 + 40 * 50)]
    [InlineData("{day_ahead: atc, interfaces: [{from: north, to: south, share: 100%}], real_time: cost-based}", 1000)]
    [InlineData("{day_ahead: fbmc, shift_keys: capacity, real_time: pay-as-bid}", 1000)]
    [InlineData("{day_ahead: nodal, outages: all}", 20 * 10 + 80 * 50)]
    public void Designs_SeeOneTransformer(string design, double cost)
    {
        var study = Read($"network: grid\nfirms: {{f: [cheap]}}\nbids: {{day_ahead: [1, 1.2]}}\n{Zonal}{design}");
        Assert.Equal(cost, study.Clear("d").ProductionCost, 1e-6);
        Assert.Equal(cost, study.Solve("d").Worst.ProductionCost, 1e-6);
    }

    [Fact]
    public void AllOutages_AreThoseOfRealBranches() =>
        Assert.Equal(["l", "t"], Read($"network: grid\n{Zonal}{{day_ahead: nodal, outages: all}}").Designs[0].Outages);

    [Fact]
    public void Rights_AreRefusedByName() =>
        Assert.Contains("adjustable phase shifter, such as 't'", Refusal(() => Load("network: grid\nrights: {paths: all}")));

    private static Study Read(string sections, string range = "-20,20") => Load(sections, range).Study;

    private static StudyFile Load(string sections, string range = "-20,20") => Reading.Load(
        ("s.yaml", $"format: 1\n{sections}"),
        ("grid/buses.csv", "name,v_nom\na,380\nb,380"),
        ("grid/generators.csv", "name,bus,p_nom,marginal_cost\ncheap,a,200,10\ndear,b,200,50"),
        ("grid/loads.csv", "name,bus,p_set\nd,b,100"),
        ("grid/lines.csv", "name,bus0,bus1,x,s_nom\nl,a,b,144.4,20"),
        ("grid/transformers.csv", $"name,bus0,bus1,x,s_nom,phase_shift_min,phase_shift_max\nt,a,b,0.1,100,{range}"));
}
