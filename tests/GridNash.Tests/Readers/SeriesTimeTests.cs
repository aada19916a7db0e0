using GridNash.Formats;
using GridNash.Formats.SweepFolders;
using GridNash.Sweeps;
using static GridNash.Tests.Readers.Reading;

namespace GridNash.Tests.Readers;

/// <summary>The times of a series' rows: their lengths, their gaps, and their agreement between files. A bar parts the rows.</summary>
public class SeriesTimeTests
{
    private const string Start = TwoNodes + "units: [{id: u, node: n2, capacity: 500, cost: 10}]\nhour: 0\n";

    [Theory]
    [InlineData("time", "2024-01-01 00:00|2024-01-01 01:00", "1 1")]
    [InlineData("time", "2024-01-01T23:30:00Z|2024-01-02T00:00:00Z", "0.5 0.5")]
    [InlineData("time", "2024-01-01 00:00-05:00|2024-01-01 00:15-05:00", "0.25 0.25")]
    [InlineData("time", "2024-10-27 02:00:00+02:00|2024-10-27 02:00:00+01:00|2024-10-27 03:00:00+01:00", "1 1 1")]
    [InlineData("time", "2024-10-27 01:00|2024-10-27 02:00|2024-10-27 02:00|2024-10-27 03:00", "1 1 1 1")]
    [InlineData("time", "2024-10-27 02:30|2024-10-27 02:45|2024-10-27 02:00|2024-10-27 02:15", "0.25 0.25 0.25 0.25")]
    [InlineData("time", "2024-03-31 01:00|2024-03-31 03:00", "1 1")]
    [InlineData("time", "2024-03-31 01:30|2024-03-31 01:45|2024-03-31 03:00|2024-03-31 03:15", "0.25 0.25 0.25 0.25")]
    [InlineData("time", "2025-09-30 23:00|2025-10-01 00:00|2025-10-01 00:15", "1 0.25 0.25")]
    [InlineData("time", "2024-01-01 00:30|2024-01-01 00:15|2024-01-01 00:00", "0.25 0.25 0.25")]
    [InlineData("time", "2024-01-01 23:00:00|2024-01-01 00:00:00|2024-01-02 01:00:00", "1 1 1")]
    [InlineData("time", "45292.98958|45293|45293.01042", "0.25 0.25 0.25")]
    [InlineData("timestamp", "1704067200|1704069000", "0.5 0.5")]
    [InlineData("time", "2024010100|2024010101", "1 1")]
    [InlineData("time", "1/2/2024 11:30 PM|1/3/2024 12:00 AM", "0.5 0.5")]
    [InlineData("time", "01/02/24 23:30|02/02/24 00:00", "0.5 0.5")]
    [InlineData("time", "1 Jan 2024 00:00|1 Jan 2024 00:30", "0.5 0.5")]
    [InlineData("time", "202401010000|202401010015", "0.25 0.25")]
    [InlineData("time", "23:30|23:45|00:00", "0.25 0.25 0.25")]
    [InlineData("time", "23:30-23:45|23:45-24:00", "0.25 0.25")]
    [InlineData("MTU (CET/CEST)", "01.10.2025 00:00 - 01.10.2025 00:15", "0.25")]
    [InlineData("MTU", "31/03/2024 01:00:00 (CET) - 31/03/2024 03:00:00 (CEST)", "1")]
    [InlineData("Datum,Anfang,Ende", "01.01.2024,00:00,00:15|01.01.2024,00:15,00:30", "0.25 0.25")]
    [InlineData(",time", "0,2024-01-01 00:00|1,2024-01-01 00:30", "0.5 0.5")]
    [InlineData("year,month,day,period", "2020,1,11,1|2020,1,11,2", "1 1")]
    [InlineData("date,period", "2020-01-01,47|2020-01-01,48|2020-01-02,1", "0.5 0.5 0.5")]
    [InlineData("year,month,day,hour,minute", "2020,1,1,0,0|2020,1,1,0,30", "0.5 0.5")]
    [InlineData("date", "2020-01-01|2020-01-01|2020-01-01|2020-01-01", "1 1 1 1")]
    [InlineData("hour", "0|3|6", "1 1 1")]
    [InlineData("time", "2024-01-01 00:00|2024-01-01 03:00|2024-01-01 06:00", "3 3 3", "counts as 3 hours")]
    [InlineData("time", "2024-01-15 18:00|2024-07-03 12:00", "1 1", "from '2024-01-15 18:00' to '2024-07-03 12:00'")]
    [InlineData("time", "00:00|00:15|00:45|01:00", "0.25 0.25 0.25 0.25", "d.csv:4: The time stamps jump")]
    public void Lengths_FromStamps(string heading, string times, string lengths, string? warning = null)
    {
        var file = Read($"{heading},n2|{times.Replace("|", ",1|", StringComparison.Ordinal)},1");
        Assert.Equal(lengths, Lengths(file));
        AssertOnlyWarning(warning, file);
    }

    [Theory]
    [InlineData("period_hours: 2\nseries: {demand: d.csv}", "2 2")]
    [InlineData("series: {demand: d.csv, period_hours: [1, 3]}", "1 3")]
    [InlineData("series: {demand_factor: [1, 1], cost: {u: [1, 2]}}", "1 1")]
    public void Lengths_StatedComeFirst(string section, string lengths) =>
        Assert.Equal(lengths, Lengths(Read("time,n2|00:00,1|00:15,1", section)));

    [Theory]
    [InlineData("period_hours: 0\nseries: {demand: d.csv}", "must be above 0")]
    [InlineData("period_hours: [1, 1, 1]\nseries: {demand: d.csv}", "has 3 values, but the series have 2 rows")]
    [InlineData("period_hours: 1\nseries: {demand: d.csv, period_hours: 1}", "Keep one")]
    [InlineData("period_hours: 1", "there are none")]
    public void Lengths_Fault(string section, string cause) => Assert.Contains(cause, Refusal(() => Read("n2|1|1", section)));

    [Fact]
    public void Fingerprint_ChangesOnlyWithLengthsOtherThanAnHour()
    {
        var file = Read("time,n2|00:00,1|01:00,1");
        string Of(Studies.HourlySeries series) =>
            SweepJson.Fingerprint(new SweepPlan { Market = file.Study.Market, Designs = [], Series = series });
        Assert.Equal(Of(new(file.Series.Labels, file.Series.Columns)), Of(file.Series));
        Assert.NotEqual(Of(file.Series.WithLengths([1, 2])), Of(file.Series));
    }

    [Fact]
    public void Energy_IsSpreadOverItsPeriod() =>
        Assert.Equal(100, Read("time,n2 [kWh]|00:00,25000|00:15,1").Study.Market.Network.Nodes[1].Demand);

    [Theory]
    [InlineData("n1,n2|,|1,1", 2)]
    [InlineData("n2||1|1", 2)]
    [InlineData("n1,n2|1,1||1,1|1,1", 3)]
    [InlineData("hour,n2|0,1|,|2,1", 3)]
    [InlineData("time,n2|00:00,1|00:15,1|,|00:45,1", 4)]
    public void EmptyRow_IsAnError(string csv, int line) =>
        Assert.Contains($"d.csv:{line}: This hour has no value", Refusal(() => Read(csv)));

    [Theory]
    [InlineData("n1,n2||1,1|1,1|,|,")]
    [InlineData("n1,n2||1,1||1,1|")]
    [InlineData("time,n2|,|2024-01-01 23:00,1|,|2024-01-02 00:00,1")]
    public void EmptyRow_AsLayout(string csv) => Assert.Equal("1 1", Lengths(Read(csv)));

    [Theory]
    [InlineData("time,n2|2024-03-10 01:00,1|2024-03-10 02:00,|2024-03-10 03:00,1", "1 1")]
    [InlineData("Time (EET/EEST),n2|2024-03-31 02:00,1|2024-03-31 03:00,N/A|2024-03-31 04:00,1", "1 1")]
    [InlineData("date,time,n2|30.03.2025,01:30,1|30.03.2025,02:00,-|30.03.2025,02:30,-|30.03.2025,03:00,1", "0.5 0.5")]
    public void SkippedHour_IsLeftOut(string csv, string lengths)
    {
        var file = Read(csv);
        Assert.Equal(lengths, Lengths(file));
        Assert.Contains("clock skips", Assert.Single(file.Warnings));
    }

    [Theory]
    [InlineData("time,n2|2024-03-24 01:00,1|2024-03-24 02:00,")]
    [InlineData("time,n2|2024-03-31 04:00,1|2024-03-31 05:00,")]
    [InlineData("time,n2|2024-03-31 02:00,1|2024-03-31 02:15,")]
    [InlineData("time,n2|2024-03-31 02:00,|2024-03-31 03:00,|2024-03-31 04:00,1")]
    [InlineData("Time (UTC),n2|2024-03-31 01:00,1|2024-03-31 02:00,")]
    [InlineData("Time (CET),n2|2024-03-31 02:00,1|2024-03-31 03:00,")]
    public void EmptyHour_ElsewhereIsAnError(string csv) =>
        Assert.Contains("d.csv:3: n2 must be a finite number, but is empty", Refusal(() => Read(csv)));

    [Theory]
    [InlineData("time,u|01.02.2024 00:00,1|01.02.2024 01:00,1", null)]
    [InlineData("time,u|2/1/2024 0:00,1|2/1/2024 1:00,1", null)]
    [InlineData("time,u|2024-02-01T01:00+01:00,1|2024-02-01T02:00+01:00,1", null)]
    [InlineData("hour,u|1,1|2,1", null)]
    [InlineData("time,u|2024-02-01 00:00,1|2024-02-01 00:15,1", "w.csv:3: The row '2024-02-01 00:15' is paired with '2024-02-01 01:00'")]
    [InlineData("Zeit,u|2019-02-01 00:00,1|2019-02-01 01:00,1", "w.csv:2: The row '2019-02-01 00:00' is paired with '2024-02-01 00:00'")]
    public void Stamps_OfTwoFiles(string other, string? warning)
    {
        var file = Read("time,n2|2024-02-01 00:00,1|2024-02-01 01:00,1", "series: {demand: d.csv, availability: w.csv}", other);
        AssertOnlyWarning(warning, file);
    }

    [Theory]
    [InlineData("1.0000001", 1, null)]
    [InlineData("-1e-12", 0, null)]
    [InlineData("1.04", 1.04, "above 1 were kept, so these units can exceed their capacity: u.")]
    [InlineData("-0.002", 0, "below 0 were read as 0: u.")]
    public void Availability_NearItsBounds(string cell, double share, string? warning)
    {
        var file = Read($"u|{cell}|{cell}", "series: {availability: d.csv}");
        Assert.Equal(share, file.Study.Market.Units[0].Availability);
        AssertOnlyWarning(warning, file);
    }

    private static string Lengths(StudyFile file) => string.Join(' ', Enumerable.Range(0, file.Series.Hours).Select(file.Series.LengthOf));

    private static StudyFile Read(string csv, string section = "series: {demand: d.csv}", string other = "") =>
        Load(("s.yaml", Start + section), ("d.csv", csv.Replace('|', '\n')), ("w.csv", other.Replace('|', '\n')));
}
