using GridNash.Games;

namespace GridNash.Formats.SweepFolders;

/// <summary>The parts that a run has to solve, on this machine or elsewhere, and how far it is with them.</summary>
internal sealed class Backlog
{
    private readonly SweepFolder folder;
    private readonly IProgress<WorkProgress>? progress;
    private readonly List<int> pending = [];
    private readonly Lock gate = new();
    private readonly TimeLeftEstimator pace = new(TimeProvider.System);
    private int solvedCells;

    /// <summary>Looks through the folder for what is done.</summary>
    public Backlog(SweepFolder folder, SolveOptions options, CancellationToken cancellation)
    {
        (this.folder, progress, TimeLimit) = (folder, options.Progress, options.TimeLimit);
        foreach (int part in Enumerable.Range(0, Parts.Count).Where(part => folder.Shard?.Has(part) != false))
        {
            cancellation.ThrowIfCancellationRequested();
            Cells += Parts.CellsIn(part);
            var saved = folder.Read(part);
            DamagedParts += saved is null && folder.Has(part) ? 1 : 0;
            if (saved is null || saved.DeservesAnotherTry(TimeLimit))
                pending.Add(part);
            else
                KeptCells += Parts.CellsIn(part);
        }
    }

    public SweepParts Parts => folder.Parts;

    public TimeSpan? TimeLimit { get; }

    public IReadOnlyList<int> Pending => pending;

    /// <summary>The cells of this run's slice, done or not.</summary>
    public int Cells { get; }

    /// <summary>Those that earlier runs solved.</summary>
    public int KeptCells { get; }

    public int DamagedParts { get; }

    /// <summary>Solves every pending part in this process. A cell gets several threads only if there are threads to spare.</summary>
    public void SolveHere(int threads, CancellationToken cancellation)
    {
        int each = Math.Max(1, threads / Math.Max(1, pending.Count));
        new WorkBudget(threads, null, null, cancellation)
            .Run("", pending.Count, i => Finish(pending[i], Parts.Solve(pending[i], TimeLimit, each, cancellation)));
    }

    /// <summary>Saves a solved part. Any thread may call this, once for each pending part.</summary>
    public void Finish(int part, byte[] bytes)
    {
        folder.Save(part, bytes);
        lock (gate)
        {
            solvedCells += Parts.CellsIn(part);
            int done = KeptCells + solvedCells;
            string task = pace.Left(done, Cells) is { } left ? $"About {TimeLeftEstimator.InWords(left)} left. Cells" : "Cells";
            progress?.Report(new WorkProgress(task, done, Cells));
        }
    }
}
