using System.Text;
using GridNash.Formats.Documents;

namespace GridNash.Cli.Output;

/// <summary>A report as text for a terminal or a pipe.</summary>
internal sealed class TextReport(int width, int rowLimit, bool styled)
{
    private const int LongestProse = 100;
    private const string Bold = "\e[1m";
    private const string Yellow = "\e[33m";
    private const string Reset = "\e[0m";

    private readonly StringBuilder text = new();

    public static string Render(Report report, int width, int rowLimit, bool styled)
    {
        var writer = new TextReport(width, rowLimit, styled);
        writer.Prose(report.Title, Bold);
        writer.Prose(report.Subtitle);
        foreach (var block in report.Blocks)
            writer.Add(block);
        return writer.text.ToString();
    }

    private void Add(Block block)
    {
        switch (block)
        {
            case Heading heading:
                Line("");
                Prose($"== {heading.Text} ==", Bold);
                break;
            case Paragraph { Text: not "" } paragraph:
                Line("");
                bool caveat = paragraph.Tone == Tone.Caveat;
                Prose(caveat ? $"Note: {paragraph.Text}" : paragraph.Text, caveat ? Yellow : null);
                break;
            case Table { RowCount: > 0 } table:
                Add(table, table.View(rowLimit));
                break;
        }
    }

    private void Add(Table table, TableView view)
    {
        Line("");
        Prose(table.Title, Bold);
        foreach (string line in TextTable.Lines(view, table.KeyColumns, width))
            Line(line);
        Prose(view.LeftOut is null ? null : $"{view.LeftOut} --all-rows shows all, and --out DIR saves the result in full.");
        Prose(table.Footnote);
    }

    private void Prose(string? words, string? style = null)
    {
        if (string.IsNullOrEmpty(words))
            return;
        foreach (string line in TextLayout.Wrap(Words.Visible(words), Math.Min(width, LongestProse)))
            Line(styled && style is not null ? style + line + Reset : line);
    }

    private void Line(string line) => text.Append(line).Append('\n');
}
