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
    private volatile bool turnedAway;

    public void Solve(Backlog backlog, CancellationToken cancellation) => SolveAsync(backlog, cancellation).GetAwaiter().GetResult();

    private async Task SolveAsync(Backlog backlog, CancellationToken cancellation)
    {
        var redis = await OrleansSetup.ReachRedis(settings, cancellation);
        try
        {
            var queue = new WorkQueue(backlog, tell);
            while (!queue.Ended.IsCompleted)
                await SolveAsOneClient(redis, queue, cancellation);
            await queue.Ended;
        }
        finally
        {
            await OrleansSetup.Leave(redis);
        }
    }

    /// <summary>Returns when the queue has ended, or Redis has lost the list of workers.</summary>
    private async Task SolveAsOneClient(IConnectionMultiplexer redis, WorkQueue queue, CancellationToken cancellation)
    {
        var host = Build(redis);
        var roster = new Roster(host.Services.GetRequiredService<IMembershipTable>());
        try
        {
            if (await Connect(host, roster, queue, cancellation))
                await Oversee(host.Services.GetRequiredService<IGrainFactory>(), roster, queue, cancellation);
            if (roster.WasLost)
                tell("Redis has lost the list of workers. The sweep goes on as they join again.");
        }
        finally
        {
            await Task.WhenAll(sessions.Values.Select(session => session.DisposeAsync().AsTask()));
            sessions.Clear();
            await OrleansSetup.Retire(host);
        }
    }

    private IHost Build(IConnectionMultiplexer redis)
    {
        var builder = OrleansSetup.NewHost(settings);
        builder.UseOrleansClient(client =>
        {
            client.UseRedisClustering(OrleansSetup.Through(redis))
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

    /// <summary>False if Redis failed meanwhile, so that another client has to try.</summary>
    private async Task<bool> Connect(IHost host, Roster roster, WorkQueue queue, CancellationToken cancellation)
    {
        for (bool first = true; await CountWorkers(roster, cancellation) == 0; first = false)
        {
            GiveUpIfDue(roster, queue);
            if (first)
                tell($"Waiting up to {TimeLeftEstimator.InWords(patience)} for a worker in cluster '{settings.Name}'.");
            await Task.Delay(Beat, cancellation);
        }

        turnedAway = false;
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var starting = host.StartAsync(attempt.Token);
        try
        {
            // However short the patience, the workers get one full try.
            for (bool told = false; await Task.WhenAny(starting, Task.Delay(Beat, cancellation)) != starting;)
            {
                await CountWorkers(roster, cancellation);
                if (roster.WasLost)
                    return false;
                if (!turnedAway && roster.Reachable)
                    continue;
                GiveUpIfDue(roster, queue);
                if (!told)
                    tell($"{Diagnosis(roster)} Trying for up to {TimeLeftEstimator.InWords(patience)}.");
                told = true;
            }

            if (starting.IsFaulted)
            {
                await roster.Read(cancellation);
                if (roster.WasLost || !roster.Reachable)
                    return false;
            }

            await starting;
            turnedAway = false;
            queue.Heard();
            return true;
        }
        finally
        {
            await attempt.CancelAsync();
        }
    }

    private async Task Oversee(IGrainFactory grains, Roster roster, WorkQueue queue, CancellationToken cancellation)
    {
        while (!queue.Ended.IsCompleted)
        {
            await CountWorkers(roster, cancellation);
            if (roster.WasLost)
                return;
            GiveUpIfDue(roster, queue);
            var listed = roster.Active;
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
    }

    /// <summary>Reads who is there, and refuses any to whom the study may not be sent.</summary>
    private async Task<int> CountWorkers(Roster roster, CancellationToken cancellation)
    {
        await roster.Read(cancellation);
        foreach (var worker in roster.Active)
            settings.CheckWorker(worker.Endpoint.Address);
        return roster.Active.Count;
    }

    private void GiveUpIfDue(Roster roster, WorkQueue queue)
    {
        if (queue.Silence > patience)
        {
            throw new TimeoutException($"No worker has answered for {TimeLeftEstimator.InWords(patience)}. {Diagnosis(roster)} "
                + "The same command resumes the sweep.");
        }
    }

    private string Diagnosis(Roster roster) => $"Cluster '{settings.Name}' " + (roster.Active.Count, turnedAway) switch
    {
        _ when !roster.Reachable => $"has lost its Redis server at {settings.Redis.Authority}; start it again.",
        (0, _) => "has no workers; start some with 'gridnash worker'.",
        (var listed, false) => $"lists {Words.Count(listed, "worker")}, but each is down, out of reach or left out.",
        (var listed, _) => $"lists {Words.Count(listed, "worker")}, but each is down or out of reach, or refuses "
            + (settings.Credentials is null ? "a sweep without --certificate." : "this certificate."),
    };
}
