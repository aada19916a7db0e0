using System.Diagnostics;
using System.Threading.Channels;
using GridNash.Formats.SweepFolders;

namespace GridNash.Cluster;

/// <summary>The parts that wait for a worker. A part is here or with exactly one session, which saves it or puts it back.</summary>
internal sealed class WorkQueue
{
    private readonly Backlog backlog;
    private readonly Action<string> tell;
    private readonly Channel<int> waiting = Channel.CreateUnboundedPrioritized<int>();
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long lastHeard = Stopwatch.GetTimestamp();
    private int unfinished;

    public WorkQueue(Backlog backlog, Action<string> tell)
    {
        (this.backlog, this.tell, unfinished) = (backlog, tell, backlog.Pending.Count);
        Order = new SweepOrder(SweepOrder.OwnVersion, SweepJson.Write(backlog.Parts.Plan), backlog.Parts.Fingerprint, backlog.TimeLimit);
        foreach (int part in backlog.Pending)
            PutBack(part);
        if (unfinished == 0)
            ended.SetResult();
    }

    public SweepOrder Order { get; }

    /// <summary>Completes when every part is saved, and fails when one cannot be.</summary>
    public Task Ended => ended.Task;

    /// <summary>The time since any worker answered.</summary>
    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref lastHeard));

    public void Heard() => Volatile.Write(ref lastHeard, Stopwatch.GetTimestamp());

    public void Tell(string message) => tell(message);

    public ValueTask<int> Take(CancellationToken cancellation) => waiting.Reader.ReadAsync(cancellation);

    public void PutBack(int part) => waiting.Writer.TryWrite(part);

    public bool IsWhole(int part, byte[] bytes) => backlog.Parts.IsWhole(part, bytes);

    public void Save(int part, byte[] bytes)
    {
        try
        {
            backlog.Finish(part, bytes);
            if (Interlocked.Decrement(ref unfinished) == 0)
                ended.TrySetResult();
        }
        catch (Exception error)
        {
            ended.TrySetException(error);
        }
    }
}
