using GridNash.Formats;
using GridNash.Studies;

namespace GridNash.Tests.Readers;

/// <summary>The small files in <c>Inputs</c>, each with one oddity of real data.</summary>
public class AwkwardInputTests
{
    [Theory]
    [InlineData("mapped-kw", 140)]
    [InlineData("entsoe-spring-gap", 4100, "d.csv:3: Empty rows for the hour that the clock skips")]
    [InlineData("entsoe-spring-gap", 3950, "clock skips", 1)]
    [InlineData("series-times-differ", 0, "'2023-12-31 23:00' is paired with '2024-01-01 00:00'")]
    [InlineData("blank-capacity", 20, "u.csv:2: An empty capacity was read as no limit; write 'inf' if that is meant: A.")]
    [InlineData("availability-noise", 200)]
    [InlineData("negative-zero-capacity", 1000, "Investment is not modelled")]
    [InlineData("num-parallel-zero", 1000, "were left out: m.")]
    [InlineData("empty-load-series", 0, "loads-p_set.csv: Empty cells")]
    [InlineData("optimised-phase-shift", 1000, "Adjustable phase shifters")]
    [InlineData("fixed-at-zero", 5000, "held at their set point")]
    [InlineData("piecewise-cost", 1000)]
    [InlineData("load-named-total", 1000)]
    [InlineData("lossy-two-way-link", 900, "create power")]
    [InlineData("standard-transformer", 1000)]
    [InlineData("angle_zero.m", 5000)]
    [InlineData("dcline_reverse.m", 5696.84, "create power")]
    [InlineData("no_version.m", 1000)]
    public void Input_Clears(string name, double cost, string? warning = null, int hour = 0)
    {
        var file = Load(name, hour);
        Assert.Equal(cost, file.Study.Clear().ProductionCost, 0.005);
        Reading.AssertOnlyWarning(warning, file);
    }

    [Theory]
    [InlineData("ohm-and-ka", "l.csv:1: The column 'reactance' is in 'ohm'")]
    [InlineData("blank-hour", "d.csv:3: This hour has no value")]
    [InlineData("ignored-column-decides-decimal", "d.csv:2: '41.200' may mean 41.2 or 41200")]
    [InlineData("excel-error", "limit must be a finite number, but is '#N/A' in cell E2")]
    public void Input_IsRefused(string name, string cause) => Assert.Contains(cause, Reading.Refusal(() => Load(name, 0)));

    [Theory]
    [InlineData("quarter-hours", 4, 1)]
    [InlineData("entsoe-spring-gap", 2, 2)]
    public void Input_RowsAndHours(string name, int rows, double hours)
    {
        var series = Load(name, 0).Series;
        Assert.Equal((rows, hours), (series.Hours, Enumerable.Range(0, rows).Sum(series.LengthOf)));
    }

    private static StudyFile Load(string name, int hour)
    {
        string path = TestFiles.InRepository($"tests/GridNash.Tests/Readers/Inputs/{name}"), study = Path.Combine(path, "study.yaml");
        return StudyFile.Load(File.Exists(study) ? study : path, hour);
    }
}
