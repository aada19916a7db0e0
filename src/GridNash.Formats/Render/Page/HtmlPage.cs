using GridNash.Formats.Documents;
using GridNash.Formats.Render.Drawing;
using static GridNash.Formats.Render.Markup;

namespace GridNash.Formats.Render.Page;

/// <summary>A report as one page without scripts or links, so that it works offline, in a mail preview and on paper.</summary>
internal sealed class HtmlPage(TextWriter page, int rowLimit)
{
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
        new HtmlPage(page, rowLimit).Add(report.Blocks);
        page.WriteLine($"<footer>GridNash {Product.Version}. Money is in the study's own unit, per hour unless stated.</footer>");
        page.WriteLine("</body>\n</html>");
    }

    private void Add(IEnumerable<Block> blocks)
    {
        foreach (var block in blocks)
        {
            switch (block)
            {
                case Heading heading:
                    page.WriteLine($"<h2>{Escape(heading.Text)}</h2>");
                    break;
                case Paragraph { Text: not "" } paragraph:
                    page.WriteLine($"<p class=\"{Words.Name(paragraph.Tone)}\">{Escape(paragraph.Text)}</p>");
                    break;
                case Table { RowCount: > 0 } table:
                    Add(table, table.View(rowLimit));
                    break;
                case Chart chart:
                    Add(chart);
                    break;
                case PageOnly more:
                    Add(more.Blocks());
                    break;
            }
        }
    }

    private void Add(Table table, TableView view)
    {
        page.WriteLine($"<section class=\"table\">\n<h3>{Escape(table.Title)}</h3>\n<table>");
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
        page.WriteLine($"<h3>{Escape(chart.Title)}</h3>\n{chart.Svg}\n<ul class=\"legend\">");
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
