using PuppeteerSharp;

namespace GridNash.Tests.Pages;

/// <summary>A headless Chromium from the path or from <c>GRIDNASH_CHROMIUM</c>, started when a test first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string Program = Environment.GetEnvironmentVariable("GRIDNASH_CHROMIUM")
        ?? Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(dir => Path.Combine(dir, "chromium"))
            .FirstOrDefault(File.Exists);

    // Chromium will not start as root with its sandbox on.
    private static readonly string[] Sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];

    private IBrowser browser;

    /// <summary>Opens a file, and fails the test if it logs anything or asks for anything else.</summary>
    public async Task<IPage> Open(string path)
    {
        Assert.SkipWhen(Program is null, "Install chromium, or set GRIDNASH_CHROMIUM, to run this test.");
        browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Program,
            Timeout = 120_000,
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. Sandbox],
        });
        var page = await browser.NewPageAsync();
        string address = new Uri(path).AbsoluteUri;
        List<string> events = [];
        page.Console += (_, e) => events.Add($"console: {e.Message.Text}");
        page.PageError += (_, e) => events.Add($"error: {e.Message}");
        page.Request += (_, e) => events.Add(e.Request.Url);
        await page.SetViewportAsync(new ViewPortOptions { Width = 1000, Height = 800 });
        await page.GoToAsync(address, WaitUntilNavigation.Load);

        Assert.Equal([address], events.Where(seen => seen != "data:,"));
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
    }
}
