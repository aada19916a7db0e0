using System.Text.Json;
using GridNash.Formats.Documents;
using GridNash.Formats.SweepFolders;
using Orleans.Concurrency;

namespace GridNash.Cluster;

/// <summary>Holds a plan and the parts under way. It keeps nothing that the client could not send again.</summary>
[Reentrant]
[CollectionAgeLimit(Minutes = 5)]
internal sealed class SessionGrain(SolverPool pool, ILocalSiloDetails silo) : Grain, ISessionGrain
{
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(2), Lease = TimeSpan.FromSeconds(45);

    private readonly Dictionary<int, (Task<PartReply> Reply, CancellationTokenSource Lease)> jobs = [];
    private SweepParts? parts;
    private TimeSpan? timeLimit;

    public async Task<OrderReceipt> Begin(SweepOrder order)
    {
        if (order.Version != SweepOrder.OwnVersion)
            return Receipt($"it runs GridNash {SweepOrder.OwnVersion}, and this is {order.Version}");
        if (await Task.Run(() => Read(order.Plan)) is not { } read || read.Fingerprint != order.Fingerprint)
            return Receipt("it reads the study differently, so it must be another build of GridNash");
        (parts, timeLimit) = (read, order.TimeLimit);
        pool.Tell($"Joined sweep {order.Fingerprint[..12]}, of {Words.Count(read.Plan.Cells, "cell")}.");
        return Receipt(null);

        OrderReceipt Receipt(string? refusal) => new(silo.SiloAddress, pool.Threads, refusal);
    }

    public async Task<PartReply> Solve(int part)
    {
        var sweep = parts ?? throw new InvalidOperationException("The session has not begun, or its worker has gone.");
        if (!jobs.TryGetValue(part, out var job))
        {
            var lease = new CancellationTokenSource();
            jobs[part] = job = (pool.Run(cancellation => sweep.Solve(part, timeLimit, 1, cancellation), lease.Token), lease);
        }

        job.Lease.CancelAfter(Lease);
        await Task.WhenAny(job.Reply.WaitAsync(Moment));
        if (!job.Reply.IsCompleted)
            return new PartReply(null, null);
        jobs.Remove(part);
        job.Lease.Dispose();

        // A part that was given up starts again with the next call.
        return job.Reply.IsCanceled ? new PartReply(null, null) : await job.Reply;
    }

    public Task End()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Task.WhenAll(jobs.Values.Select(job => job.Lease.CancelAsync()));

    private static SweepParts? Read(byte[] plan)
    {
        try
        {
            return new SweepParts(SweepJson.ReadPlan(plan));
        }
        catch (Exception error) when (error is JsonException or OverflowException)
        {
            return null;
        }
    }
}
