using GridNash.Cli;
using GridNash.Cli.Output;
using GridNash.Formats;

namespace GridNash.Benchmarks;

/// <summary>Whole runs of <c>gridnash sweep</c> in this process, over the demand of a bundled example, each into a new folder.</summary>
internal sealed class SweepRuns(string example) : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("gridnash-").FullName;

    /// <summary>However many cells there are, they span the same demands.</summary>
    public void Run(int cells, params string[] flags)
    {
        string study = Path.Combine(folder, "study.yaml");
        var factors = Enumerable.Range(0, cells).Select(cell => 0.8 + 0.2 * (cell + 0.5) / cells);
        File.WriteAllText(study, $"{Examples.Text(example)}\nsweep: {{demand_factor: [{string.Join(", ", factors)}]}}\n");
        using var error = new MemoryStream();
        string[] command = ["sweep", study, "--out", Path.Combine(folder, Path.GetRandomFileName()), .. flags];
        if (App.Run(command, new Terminal(Stream.Null, error)) != ExitCode.Done)
            throw new InvalidOperationException(System.Text.Encoding.UTF8.GetString(error.ToArray()));
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
