namespace GridNash.Cluster;

/// <summary>The solving threads, which all sweeps share. They are their own, so a busy worker still answers its peers.</summary>
internal sealed class SolverPool(int threads, Action<string> tell) : IDisposable
{
    private readonly SemaphoreSlim free = new(threads);
    private CancellationTokenSource wanted = new();

    public int Threads => threads;

    public void Tell(string message) => tell(message);

    public async Task<PartReply> Run(Func<CancellationToken, byte[]> solve, CancellationToken lease)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(lease, Volatile.Read(ref wanted).Token);
        var cancellation = either.Token;
        await free.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            var solving = Task.Factory.StartNew(
                () => solve(cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return new PartReply(await solving.ConfigureAwait(false), null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return new PartReply(null, error is OutOfMemoryException ? "its memory ran out" : error.Message.TrimEnd('.'));
        }
        finally
        {
            free.Release();
        }
    }

    /// <summary>Ends the work under way, after which nobody can ask any more.</summary>
    public void GiveUpAll() => Interlocked.Exchange(ref wanted, new()).Cancel();

    public void Dispose()
    {
        wanted.Dispose();
        free.Dispose();
    }
}
