using GridNash.Tests.Cli;

namespace GridNash.Tests.Sweeps;

/// <summary>A study and the folder of its undisturbed run, for the tests that disturb others.</summary>
public sealed class LongSweep : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public LongSweep()
    {
        Study = scratch.Write("study.yaml", Sweeping.SixNode(Sweeping.Long));
        Tool.Succeed("sweep", Study, "--out", Undisturbed);
    }

    public string Study { get; }

    public string Undisturbed => scratch.PathOf("undisturbed");

    public int Parts => Sweeping.PartFiles(Undisturbed).Length;

    /// <summary>The path of a folder that does not exist yet.</summary>
    public string NewFolder() => scratch.PathOf(Path.GetRandomFileName());

    public void Dispose() => scratch.Dispose();
}
