using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using static GridNash.Formats.Render.Markup;

namespace GridNash.Formats.Render.Page;

/// <summary>A report as one page without scripts or outside links, so that it works offline, in a mail preview and on paper.</summary>
internal sealed class HtmlPage(TextWriter page, int rowLimit)
{
    // From this many tables and charts on, a page is long.
    private const int ManyParts = 6;

    private readonly Dictionary<Block, int> anchors = new(ReferenceEqualityComparer.Instance);

    public static void Write(TextWriter page, Report report, int rowLimit)
    {
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!);
        page.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Escape(report.Title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Escape(report.Title)}</h1>
            <p class="subtitle">{Escape(report.Subtitle)}</p>
            """);
        List<Block> blocks = [.. Shown(report.Blocks)];
        var writer = new HtmlPage(page, rowLimit);
        writer.AddContents(blocks);
        writer.Add(blocks);
        page.WriteLine($"<footer>GridNash {Product.Version}. Money is in the study's own unit, per hour unless stated.</footer>");
        page.WriteLine("</body>\n</html>");
    }

    private static IEnumerable<Block> Shown(IEnumerable<Block> blocks) => blocks
        .SelectMany(block => block is PageOnly more ? Shown(more.Blocks()) : [block])
        .Where(block => block is not Table { RowCount: 0 });

    private static string? TitleOf(Block block) => (block as Heading)?.Text ?? (block as Table)?.Title ?? (block as Chart)?.Title;

    // The headings, and the tables and charts above the first of them. Where there are few headings, every table and chart.
    private void AddContents(List<Block> blocks)
    {
        if (blocks.Count(block => block is Table or Chart) < ManyParts)
            return;
        int first = blocks.Count(block => block is Heading) > 2 ? blocks.FindIndex(block => block is Heading) : blocks.Count;
        page.WriteLine("<nav aria-label=\"Contents\"><ul>");
        foreach (var block in blocks.Where((block, i) => block is Heading || (i < first && block is Table or Chart)))
        {
            anchors.TryAdd(block, anchors.Count + 1);
            page.WriteLine($"<li><a href=\"#part{anchors[block]}\">{Escape(TitleOf(block) ?? "")}</a></li>");
        }

        page.WriteLine("</ul></nav>");
    }

    private string Anchor(Block block) => anchors.TryGetValue(block, out int number) ? $" id=\"part{number}\"" : "";

    private void Add(IEnumerable<Block> blocks)
    {
        foreach (var block in blocks)
        {
            switch (block)
            {
                case Heading heading:
                    page.WriteLine($"<h2{Anchor(heading)}>{Escape(heading.Text)}</h2>");
                    break;
                case Paragraph { Text: not "" } paragraph:
                    page.WriteLine($"<p class=\"{Words.Name(paragraph.Tone)}\">{Escape(paragraph.Text)}</p>");
                    break;
                case Table table:
                    Add(table, table.View(rowLimit));
                    break;
                case Chart chart:
                    Add(chart);
                    break;
            }
        }
    }

    private void Add(Table table, TableView view)
    {
        page.WriteLine($"<section class=\"table\">\n<h3{Anchor(table)}>{Escape(table.Title)}</h3>\n<table>");
        page.WriteLine($"<thead>{Row("th", column => column.Header)}</thead>\n<tbody>");
        for (int row = 0; row < view.Columns[0].Cells.Count; row++)
            page.WriteLine(Row("td", column => column.Cells[row]));
        page.WriteLine("</tbody>\n</table>");
        Note($"{view.LeftOut} {(view.LeftOut is null ? "" : "A page made with --all-rows has them all.")} {table.Footnote}");
        page.WriteLine("</section>");

        string Row(string tag, Func<ColumnView, string> cell) =>
            $"<tr>{string.Concat(view.Columns.Select(c => $"<{tag}{(c.IsNumber ? " class=\"n\"" : "")}>{Escape(cell(c))}</{tag}>"))}</tr>";
    }

    private void Add(Chart chart)
    {
        page.WriteLine($"<figure{(chart.Half ? " class=\"half\"" : "")}>");
        page.WriteLine($"<h3{Anchor(chart)}>{Escape(chart.Title)}</h3>\n{chart.Svg}\n<ul class=\"legend\">");
        foreach (var mark in chart.Legend.Where(mark => mark.Name != "").Distinct())
            page.WriteLine($"<li>{MarkDrawing.Swatch(mark)}{Escape(mark.Name)}</li>");
        page.WriteLine("</ul>");
        Note(chart.Caption);
        page.WriteLine("</figure>");
    }

    private void Note(string? text)
    {
        if (!string.IsNullOrWhiteSpace(text))
            page.WriteLine($"<p class=\"note\">{Escape(text.Trim())}</p>");
    }
}
