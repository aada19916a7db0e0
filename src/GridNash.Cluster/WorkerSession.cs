using System.Diagnostics;
using GridNash.Formats.Documents;
using Orleans.Runtime.Placement;

namespace GridNash.Cluster;

/// <summary>Keeps one worker busy with a part for each of its threads. However it ends, its parts go back on the queue.</summary>
internal sealed class WorkerSession : IAsyncDisposable
{
    // Calls to a sound worker fail too, while the cluster finds out that another has died.
    private static readonly TimeSpan Forbearance = TimeSpan.FromSeconds(30), Pause = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource ending = new();
    private readonly ISessionGrain grain;
    private readonly SiloAddress worker;
    private readonly WorkQueue queue;
    private readonly Task running;
    private bool joined, dismissed;

    public WorkerSession(IGrainFactory grains, SiloAddress worker, WorkQueue queue)
    {
        (grain, this.worker, this.queue) = (grains.GetGrain<ISessionGrain>(Guid.NewGuid()), worker, queue);
        running = Task.Run(Run);
    }

    /// <summary>True once it has broken off for a reason that may pass.</summary>
    public bool WantsRestart => running.IsCompleted && !dismissed;

    public async ValueTask DisposeAsync()
    {
        await ending.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ending.Dispose();

        // A courtesy: a worker that does not hear it gives its parts up when nobody asks after them.
        if (joined)
            await grain.End().WaitAsync(Pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task Run()
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, worker);

        // A call that passed through a dying worker is never answered. Past this time, which allows a megabyte a second, a new session
        // tries.
        var allowed = TimeSpan.FromSeconds(15 + queue.Order.Plan.Length / 1e6);
        var receipt = await grain.Begin(queue.Order).WaitAsync(allowed, ending.Token);

        // Orleans places the grain elsewhere if it does not know the worker yet, or no longer.
        joined = true;
        if (!receipt.Worker.Equals(worker))
            return;
        if (receipt.Refusal is { } refusal)
        {
            Dismiss(refusal);
            return;
        }

        queue.Heard();
        queue.Tell($"Worker {worker.Endpoint} joins, with {Words.Count(receipt.Threads, "thread")}.");
        await Task.WhenAll(Enumerable.Range(0, receipt.Threads).Select(_ => KeepBusy()));
    }

    private async Task KeepBusy()
    {
        var saving = Task.CompletedTask;
        try
        {
            while (true)
            {
                int part = await queue.Take(ending.Token);
                byte[] bytes = await SolveOrPutBack(part);

                // The worker need not wait for the disk.
                await saving;
                saving = Task.Run(() => queue.Save(part, bytes));
            }
        }
        finally
        {
            await ending.CancelAsync();
            await saving;
        }
    }

    private async Task<byte[]> SolveOrPutBack(int part)
    {
        try
        {
            PartReply reply;
            do
                reply = await Ask(part);
            while (reply is { Part: null, Fault: null });
            if (reply.Part is { } bytes && queue.IsWhole(part, bytes))
                return bytes;
            Dismiss(reply.Fault ?? "it sent a damaged part");
            throw new OperationCanceledException();
        }
        catch
        {
            queue.PutBack(part);
            throw;
        }
    }

    private async Task<PartReply> Ask(int part)
    {
        for (long since = Stopwatch.GetTimestamp(); ; await Task.Delay(Pause, ending.Token))
        {
            try
            {
                var reply = await grain.Solve(part).WaitAsync(ending.Token);
                queue.Heard();
                return reply;
            }
            catch (Exception error) when (error is OrleansException or TimeoutException && Stopwatch.GetElapsedTime(since) < Forbearance)
            {
                // Asking again is harmless.
            }
        }
    }

    private void Dismiss(string reason)
    {
        dismissed = true;
        queue.Tell($"Worker {worker.Endpoint} is left out: {reason}.");
    }
}
