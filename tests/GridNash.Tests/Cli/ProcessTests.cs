using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using GridNash.Cli;

namespace GridNash.Tests.Cli;

/// <summary>What shows only in a fresh process, or a fresh set of assemblies.</summary>
public class ProcessTests
{
    [Fact]
    public void ChartLibraries_AreLoadedOnlyForAPage()
    {
        using var folder = new ScratchFolder();
        var fresh = new FreshAssemblies();

        fresh.Run("solve", "two-node", "--design", "pay-as-bid", "--out", folder.Path);
        fresh.Run("compare", "two-node");
        Assert.Empty(fresh.ChartLibraries);

        fresh.Run("compare", "two-node", "--html", folder.PathOf("page.html"));
        Assert.Equal(2, fresh.ChartLibraries.Count());
    }

    [Fact]
    public async Task Signal_DuringALongSolve_EndsWith130AndNoOutput()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signal to send to one process.");
        string study = TestFiles.InRepository("benchmarks/studies/rts24-10-firms.yaml");
        string[] arguments = [typeof(App).Assembly.Location, "solve", study, "--design", "nodal", "--method", "plain", "--threads", "1"];
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var tool = Process.Start(start);
        try
        {
            Assert.Matches(@"^\[\d+ s\] ", await tool.StandardError.ReadLineAsync());

            // A shell's background jobs ignore SIGINT, so the test sends the other signal that the tool handles alike.
            using var signal = Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]);
            await tool.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));

            Assert.Equal((130, ""), (tool.ExitCode, await tool.StandardOutput.ReadToEndAsync()));
            Assert.EndsWith("error: Interrupted.\n", await tool.StandardError.ReadToEndAsync());
        }
        finally
        {
            tool.Kill();
        }
    }

    private sealed class FreshAssemblies : AssemblyLoadContext
    {
        public IEnumerable<Assembly> ChartLibraries => Assemblies.Where(loaded => loaded.GetName().Name is "OxyPlot" or "Microsoft.Msagl");

        public void Run(params string[] args) => LoadFromAssemblyName(typeof(Tool).Assembly.GetName())
            .GetType(typeof(Tool).FullName)
            .GetMethod(nameof(Tool.Succeed))
            .Invoke(null, [args]);

        protected override Assembly Load(AssemblyName assemblyName)
        {
            string path = Path.Combine(AppContext.BaseDirectory, assemblyName.Name + ".dll");
            return File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
