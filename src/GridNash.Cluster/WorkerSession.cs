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
    private readonly WorkQueue board;
    private readonly Task running;
    private bool joined, dismissed;

    public WorkerSession(IGrainFactory grains, SiloAddress worker, WorkQueue board)
    {
        (grain, this.worker, this.board) = (grains.GetGrain<ISessionGrain>(Guid.NewGuid()), worker, board);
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
        var allowed = TimeSpan.FromSeconds(15 + board.Order.Plan.Length / 1e6);
        var greeting = await grain.Begin(board.Order).WaitAsync(allowed, ending.Token);

        // Orleans places the grain elsewhere if it does not know the worker yet, or no longer.
        joined = true;
        if (!greeting.Worker.Equals(worker))
            return;
        if (greeting.Refusal is { } refusal)
        {
            Dismiss(refusal);
            return;
        }

        board.Heard();
        board.Tell($"Worker {worker.Endpoint} joins, with {Words.Count(greeting.Threads, "thread")}.");
        await Task.WhenAll(Enumerable.Range(0, greeting.Threads).Select(_ => KeepBusy()));
    }

    private async Task KeepBusy()
    {
        var saving = Task.CompletedTask;
        try
        {
            while (true)
            {
                int part = await board.Take(ending.Token);
                byte[] bytes = await SolveOrPutBack(part);

                // The worker need not wait for the disk.
                await saving;
                saving = Task.Run(() => board.Save(part, bytes));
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
            PartReply answer;
            do
                answer = await Ask(part);
            while (answer is { Part: null, Fault: null });
            if (answer.Part is { } bytes && board.IsWhole(part, bytes))
                return bytes;
            Dismiss(answer.Fault ?? "it sent a damaged part");
            throw new OperationCanceledException();
        }
        catch
        {
            board.PutBack(part);
            throw;
        }
    }

    private async Task<PartReply> Ask(int part)
    {
        for (long since = Stopwatch.GetTimestamp(); ; await Task.Delay(Pause, ending.Token))
        {
            try
            {
                var answer = await grain.Solve(part).WaitAsync(ending.Token);
                board.Heard();
                return answer;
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
        board.Tell($"Worker {worker.Endpoint} is left out: {reason}.");
    }
}
