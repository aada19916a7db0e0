using GridNash.Formats;
using GridNash.Tests.Cli;
using PuppeteerSharp;

namespace GridNash.Tests.Pages;

public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    // The labels that reach beyond their chart or lie on another label.
    private const string MisplacedLabels = """
        [...document.querySelectorAll('figure > svg')].flatMap(svg => {
          const frame = svg.getBoundingClientRect();
          const labels = [...svg.querySelectorAll('text')].filter(t => t.textContent).map(t => [t.textContent, t.getBoundingClientRect()]);
          const overlap = (a, b) => a.left + 2 < b.right && b.left + 2 < a.right && a.top + 4 < b.bottom && b.top + 4 < a.bottom;
          return labels.filter(([, box], i) =>
            box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1
            || labels.slice(0, i).some(([, other]) => overlap(box, other))).map(([text]) => text);
        })
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("compare six-node", "Production cost in equilibrium|Who pays and who gains|Bids against costs|beside the ATC box")]
    [InlineData("compare three-bus", "Welfare in equilibrium|Who pays and who gains")]
    [InlineData("compare two-node-large-game", "Regulation in real time|one more running MW")]
    [InlineData("solve two-node-large-game --design zonal", "offer curve|one more running MW")]
    [InlineData("solve six-node --design atc --band 0.01", "equilibrium band|offer curve|Regulation in real time|What other bids")]
    [InlineData("solve three-bus --design atc-0", "What each offer earns G6")]
    [InlineData("solve six-node-wind --design optimal-zonal", "Day-ahead prices and overloads")]
    [InlineData("ftr five-bus-rights", "Bids against clearing prices")]
    [InlineData("zones six-node --design atc --count 2..3", "against the number of zones|Map 3-1|best under honest bids|Today's zones")]
    [InlineData("clear rts24 --design fbmc", "Day-ahead prices and overloads|flow-based domain")]
    public async Task Page_OpensWithTheFindingAndDrawsItsCharts(string line, string charts)
    {
        var (run, page) = await Open(line.Split(' '));

        Assert.Contains(Assert.Single(await Texts(page, ".subtitle + .finding, .subtitle + nav + .finding")), run.Prose);
        string[] drawn = await Texts(page, "figure:has(> svg > *) > h3");
        Assert.All(charts.Split('|'), chart => Assert.Contains(drawn, title => title.Contains(chart, StringComparison.Ordinal)));
        await AssertLegible(page);
    }

    [Fact]
    public async Task Page_GermanGrid_ShowsEveryNodeAndFewLabels()
    {
        var (_, page) = await Open("clear", TestFiles.Data("pypsa/scigrid-de"), "--hour", "12");

        Assert.Equal(585, (await Texts(page, "figure:first-of-type > svg circle > title")).Length);
        Assert.InRange((await Texts(page, "figure:first-of-type > svg text")).Length, 1, 10);
        await AssertLegible(page);
    }

    [Theory]
    [InlineData("compare")]
    [InlineData("solve")]
    [InlineData("clear")]
    public async Task Page_NamesWithMarkup_ShowAsText(string command)
    {
        const string Markup = "</title><i x='\">&lt;_{2}";
        string study = folder.Write("s.yaml", SampleStudies.Named(Markup));

        var (_, page) = await Open([command, study, .. command == "compare" ? [] : new[] { "--design", Markup + "atc" }]);

        Assert.Empty(await Texts(page, "i, script, [x]:not(text)"));
        Assert.Equal(Markup + "study", await page.GetTitleAsync());
        Assert.Contains(Markup + "u1", await Texts(page, "td"));
        Assert.Contains(await Texts(page, "svg text"), label => label.Replace("\u200b", "").StartsWith(Markup, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Page_OfASweep_DrawsItsCurves()
    {
        string study = folder.Write("s.yaml", Examples.Text("two-node") + "sweep: {demand_factor: [0.9, 0.95, 1]}");

        var (_, page) = await Open("sweep", study, "--out", folder.PathOf("swept"));

        Assert.NotEmpty(await Texts(page, "figure > svg polyline > title"));
        await AssertLegible(page);
    }

    [Fact]
    public async Task Page_OnPaper_FitsTheSheet()
    {
        var (_, page) = await Open("solve", "six-node", "--design", "fbmc");

        await page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Print);
        await page.SetViewportAsync(new ViewPortOptions { Width = 673, Height = 1000 }); // A4 within its margins.

        await AssertLegible(page);
    }

    private static async Task AssertLegible(IPage page)
    {
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(MisplacedLabels));
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, page.Viewport.Width);
        Assert.DoesNotMatch("NaN|Infinity", await page.GetContentAsync());
    }

    private static Task<string[]> Texts(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(e => e.textContent)", selector);

    private async Task<(Tool Run, IPage Page)> Open(params string[] args)
    {
        string path = folder.PathOf("page.html");
        return (Tool.Succeed([.. args, "--html", path]), await chromium.Open(path));
    }
}
