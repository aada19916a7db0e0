using GridNash.Formats.Documents;
using GridNash.Formats.SweepFolders;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace GridNash.Cluster;

/// <summary>Spreads a backlog over whichever workers the cluster has at the time. Only this process writes files.</summary>
/// <param name="settings">The cluster.</param>
/// <param name="patience">How long to go on without an answer from any worker.</param>
/// <param name="tell">Hears who comes and goes.</param>
internal sealed class Dispatcher(ClusterSettings settings, TimeSpan patience, Action<string> tell)
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1), CallTimeout = TimeSpan.FromSeconds(10);

    private readonly Dictionary<SiloAddress, WorkerSession> sessions = [];
    private HashSet<SiloAddress> listed = [];
    private volatile bool turnedAway;

    public void Solve(Backlog backlog, CancellationToken cancellation) => SolveAsync(backlog, cancellation).GetAwaiter().GetResult();

    private async Task SolveAsync(Backlog backlog, CancellationToken cancellation)
    {
        var redis = await OrleansSetup.ReachRedis(settings, cancellation);
        var queue = new WorkQueue(backlog, tell);
        using var host = Build(redis);
        var table = host.Services.GetRequiredService<IMembershipTable>();
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellation);
        try
        {
            await Connect(host, table, queue, cancellation);
            await Oversee(host.Services.GetRequiredService<IGrainFactory>(), table, queue, cancellation);
        }
        finally
        {
            await Task.WhenAll(sessions.Values.Select(session => session.DisposeAsync().AsTask()));
            using var haste = new CancellationTokenSource(Beat);
            await host.StopAsync(haste.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private IHost Build(ConfigurationOptions redis)
    {
        var builder = OrleansSetup.NewHost(settings);
        builder.UseOrleansClient(client =>
        {
            client.UseRedisClustering(options => options.ConfigurationOptions = redis)
                .Configure<ClientMessagingOptions>(OrleansSetup.Messages)
                .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = CallTimeout)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = 2 * Beat)
                .UseConnectionRetryFilter(async (_, cancellation) =>
                {
                    turnedAway = true;
                    await Task.Delay(Beat, cancellation);
                    return true;
                });
            if (settings.Credentials is { } credentials)
                client.UseTls(OrleansSetup.MutualTls(credentials));
        });
        return builder.Build();
    }

    private async Task Connect(IHost host, IMembershipTable table, WorkQueue queue, CancellationToken cancellation)
    {
        for (bool first = true; await ListWorkers(table, cancellation) == 0; first = false)
        {
            GiveUpIfDue(queue);
            if (first)
                tell($"Waiting up to {TimeLeftEstimator.InWords(patience)} for a worker in cluster '{settings.Name}'.");
            await Task.Delay(Beat, cancellation);
        }

        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var starting = host.StartAsync(attempt.Token);
        try
        {
            // However short the patience, the workers get one full try.
            for (bool told = false; await Task.WhenAny(starting, Task.Delay(Beat, cancellation)) != starting;)
            {
                await ListWorkers(table, cancellation);
                if (!turnedAway)
                    continue;
                GiveUpIfDue(queue);
                if (!told)
                    tell($"{Diagnosis()} Trying for up to {TimeLeftEstimator.InWords(patience)}.");
                told = true;
            }

            await starting;
            turnedAway = false;
            queue.Heard();
        }
        finally
        {
            await attempt.CancelAsync();
        }
    }

    private async Task Oversee(IGrainFactory grains, IMembershipTable table, WorkQueue queue, CancellationToken cancellation)
    {
        while (!queue.Ended.IsCompleted)
        {
            await ListWorkers(table, cancellation);
            GiveUpIfDue(queue);
            foreach (var (worker, session) in sessions.Where(pair => !listed.Contains(pair.Key) || pair.Value.WantsRestart).ToList())
            {
                if (!listed.Contains(worker))
                    tell($"Worker {worker.Endpoint} has gone. What it had under way goes to the others.");
                sessions.Remove(worker);
                await session.DisposeAsync();
            }

            foreach (var worker in listed.Where(worker => !sessions.ContainsKey(worker)))
                sessions[worker] = new WorkerSession(grains, worker, queue);
            await Task.WhenAny(queue.Ended, Task.Delay(Beat, cancellation));
        }

        await queue.Ended;
    }

    /// <summary>Reads who is there, and counts them.</summary>
    private async Task<int> ListWorkers(IMembershipTable table, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            var members = (await table.ReadAllAsync(cancellation)).Members.Select(member => member.Item1);
            listed = [.. members.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress)];
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The workers that are known can carry on while Redis is away.
        }

        foreach (var worker in listed)
            settings.CheckWorker(worker.Endpoint.Address);
        return listed.Count;
    }

    private void GiveUpIfDue(WorkQueue queue)
    {
        if (queue.Silence > patience)
        {
            throw new TimeoutException(
                $"No worker has answered for {TimeLeftEstimator.InWords(patience)}. {Diagnosis()} The same command resumes the sweep.");
        }
    }

    private string Diagnosis() => $"Cluster '{settings.Name}' " + (listed.Count, turnedAway) switch
    {
        (0, _) => "has no workers; start some with 'gridnash worker'.",
        (_, false) => $"lists {Words.Count(listed.Count, "worker")}, but each is down, out of reach or left out.",
        _ => $"lists {Words.Count(listed.Count, "worker")}, but each is down or out of reach, or refuses "
            + (settings.Credentials is null ? "a sweep without --certificate." : "this certificate."),
    };
}
