using System.Text;
using CsCheck;
using GridNash.Cli.Output;
using GridNash.Formats.Documents;
using GridNash.Games;

namespace GridNash.Tests.Cli;

public class TextTests
{
    [Fact]
    public void Table_OfAnyWidth_KeepsEveryNumberWholeAndWithinTheLine() =>
        Gen.Select(Gen.Double[-1e9, 1e9].Array[1, 30], Gen.Int[40, 120]).Sample(
            (values, width) =>
            {
                var table = Table.Of("t", ["key"]).Text("Name", key => key)
                    .Each(values, (t, value) => t.Number("A long header", _ => value));
                string[] lines = [.. TextTable.Lines(table.View(1), table.KeyColumns, width)];

                Assert.All(lines, line => Assert.True(line.Length <= width, line));
                Assert.Equal(
                    table.View(1).Columns.Skip(1).Select(column => column.Cells[0]),
                    lines.Where(line => line.StartsWith("key", StringComparison.Ordinal))
                        .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1)));
            },
            seed: "0N0XIzNsQ0O2",
            threads: 1);

    [Fact]
    public void Table_TooLong_KeepsWhatMattersAndSaysSo()
    {
        var table = Table.Of("t", Enumerable.Range(1, 2000)).Number("MW", mw => mw, Quantity.Count).Prefer("largest", mw => mw);

        string text = TextReport.Render(new Report("", "", [table]), 200, rowLimit: 2, styled: false);

        Assert.Contains("-----\n2,000\n1,999\nOf 2,000 rows, these are the 2 largest. --all-rows", text);
    }

    [Fact]
    public void Table_WideLetters_StayAligned()
    {
        var table = Table.Of("t", ["東京", "Oslo"]).Text("City", city => city).Number("n", _ => 1, Quantity.Count);

        Assert.Equal(["東京  1", "Oslo  1"], TextTable.Lines(table.View(2), 1, 80).TakeLast(2));
    }

    [Theory]
    [InlineData(14317.24, "14,317.2")]
    [InlineData(35651412.4, "35,651,412")]
    [InlineData(0.0032, "0.0032")]
    [InlineData(-1e-9, "0.0")]
    [InlineData(3e20, "3e20")]
    public void Money_IsRoundedToItsSize(double value, string text) => Assert.Equal(text, Numbers.Money(value));

    [Theory]
    [InlineData("Bjørndal [red]<b>", "Bjørndal [red]<b>")]
    [InlineData("a\e[2J\r\n", @"a\u001b[2J\u000d\u000a")]
    [InlineData("\u009b1m\u202eabc", @"\u009b1m\u202eabc")]
    public void Visible_SpellsOutWhatWouldSteerATerminal(string text, string shown) => Assert.Equal(shown, Words.Visible(text));

    [Fact]
    public void Progress_InALog_GrowsRare()
    {
        string[] lines = Progress(live: false, seconds: 300).Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal("[2 s] atc: 2 of 300", lines[0]);
        Assert.InRange(lines.Length, 5, 10);
    }

    [Fact]
    public void Progress_OnATerminal_RedrawsOneLineAndClearsItForAMessage() =>
        Assert.Equal($"\r\r[1 s] atc: 1 of 1\r{new string(' ', 17)}\rwarning: w\n", Progress(live: true, seconds: 1, then: "w"));

    private static string Progress(bool live, int seconds, string then = null)
    {
        using var error = new MemoryStream();
        var (terminal, clock) = (new Terminal(Stream.Null, error) { Live = live }, new Clock());
        var progress = new ProgressLine(terminal, clock);
        for (; clock.Seconds <= seconds; clock.Seconds++)
            progress.Report(new WorkProgress("atc", clock.Seconds, seconds));
        if (then is not null)
            terminal.Warn(then);
        return Encoding.UTF8.GetString(error.ToArray());
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
