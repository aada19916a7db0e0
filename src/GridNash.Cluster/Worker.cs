using System.Net;
using System.Net.Sockets;
using GridNash.Formats.Documents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace GridNash.Cluster;

/// <summary>An Orleans silo that solves parts of sweeps.</summary>
internal sealed class Worker
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);

    private readonly ClusterSettings settings;
    private readonly IPAddress address;
    private readonly int? port;
    private bool everJoined;

    /// <summary>Checks the address, and opens nothing yet.</summary>
    /// <param name="settings">The cluster to join.</param>
    /// <param name="address">Where it listens, and where the others look for it.</param>
    /// <param name="port">For other workers; sweeps use the next. Null takes two that are free.</param>
    public Worker(ClusterSettings settings, IPAddress address, int? port)
    {
        settings.CheckListening(address);
        (this.settings, this.address, this.port) = (settings, address, port);
    }

    /// <summary>Serves until cancelled. If the cluster forgets or drops it, it joins again as a new silo.</summary>
    public void Serve(int threads, Action<string> tell, CancellationToken cancellation) =>
        ServeAsync(threads, tell, cancellation).GetAwaiter().GetResult();

    // Orleans' defaults suit services that rarely lose a silo. On a batch system, jobs are killed all the time.
    private static void Membership(ClusterMembershipOptions options)
    {
        options.ProbeTimeout = TimeSpan.FromSeconds(3);
        options.TableRefreshTimeout = options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
        options.MaxJoinAttemptTime = TimeSpan.FromMinutes(1);
    }

    private async Task ServeAsync(int threads, Action<string> tell, CancellationToken cancellation)
    {
        var ports = Ports();
        var redis = await OrleansSetup.ReachRedis(settings, cancellation);
        using var pool = new SolverPool(threads, tell);
        try
        {
            while (true)
            {
                tell($"{await ServeAsOneSilo(redis, ports, pool, cancellation)} Joining again.");
                do
                    await Task.Delay(Beat, cancellation);
                while (!redis.IsConnected);
            }
        }
        catch (OperationCanceledException) when (everJoined && cancellation.IsCancellationRequested)
        {
            // This is how a worker is meant to end.
        }
        finally
        {
            await OrleansSetup.Leave(redis);
        }
    }

    /// <summary>Returns why the silo had to end.</summary>
    private async Task<string> ServeAsOneSilo(
        IConnectionMultiplexer redis, (int ForWorkers, int ForSweeps) ports, SolverPool pool, CancellationToken cancellation)
    {
        var fatalError = new FatalErrorHandler();
        var host = Build(redis, ports, pool, fatalError);
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            var roster = new Roster(host.Services.GetRequiredService<IMembershipTable>());
            if (!await Join(host.StartAsync(attempt.Token), roster, cancellation))
                return $"The worker could not join cluster '{settings.Name}' this time.";
            everJoined = true;
            pool.Tell($"Ready on {new IPEndPoint(address, ports.ForWorkers)} with {Words.Count(pool.Threads, "thread")}"
                + $"{(settings.Credentials is null ? "" : " and mutual TLS")}, in cluster '{settings.Name}'.");
            var self = host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
            return await Watch(roster, self, fatalError, pool, cancellation);
        }
        finally
        {
            await attempt.CancelAsync();
            await OrleansSetup.Retire(host);
            pool.GiveUpAll();
        }
    }

    // A first failure that Redis does not explain is one of the set-up, and would only repeat itself.
    private async Task<bool> Join(Task starting, Roster roster, CancellationToken cancellation)
    {
        do
            await roster.Read(cancellation);
        while (!roster.WasLost && await Task.WhenAny(starting, Task.Delay(Beat, cancellation)) != starting);
        if (roster.WasLost)
            return false;
        try
        {
            await starting;
            return true;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            await roster.Read(cancellation);
            if (everJoined || roster.WasLost || !roster.Reachable)
                return false;
            if (error is not OrleansException)
                throw;
            throw new InputException(
                $"The worker could not join cluster '{settings.Name}'. Its workers must all reach and trust one another.");
        }
    }

    private async Task<string> Watch(
        Roster roster, SiloAddress self, FatalErrorHandler fatalError, SolverPool pool, CancellationToken cancellation)
    {
        while (true)
        {
            bool wasReachable = roster.Reachable;
            await roster.Read(cancellation);
            if (roster.WasLost)
                return "Redis has lost the list of workers.";
            if (fatalError.Happened.IsCompleted || (roster.Reachable && !roster.Active.Contains(self)))
                return "The cluster has dropped this worker.";
            if (roster.Reachable != wasReachable)
                pool.Tell(roster.Reachable ? "Redis is back." : $"Redis at {settings.Redis.Authority} is away. The work goes on.");
            await Task.WhenAny(fatalError.Happened, Task.Delay(Beat, cancellation));
        }
    }

    private IHost Build(IConnectionMultiplexer redis, (int ForWorkers, int ForSweeps) ports, SolverPool pool, FatalErrorHandler fatalError)
    {
        var builder = OrleansSetup.NewHost(settings);
        builder.UseOrleans(silo =>
        {
            silo.UseRedisClustering(OrleansSetup.Through(redis))
                .ConfigureEndpoints(address, ports.ForWorkers, ports.ForSweeps, listenOnAnyHostAddress: false)
                .Configure<SiloMessagingOptions>(OrleansSetup.Messages)
                .Configure<ClusterMembershipOptions>(Membership);
            if (settings.Credentials is { } credentials)
                silo.UseTls(OrleansSetup.MutualTls(credentials));
        });
        builder.Services.AddSingleton(pool).AddSingleton<IFatalErrorHandler>(fatalError);
        return builder.Build();
    }

    private (int ForWorkers, int ForSweeps) Ports()
    {
        try
        {
            using TcpListener first = new(address, port ?? 0), second = new(address, port + 1 ?? 0);
            first.Start();
            second.Start();
            return (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
        }
        catch (SocketException error)
        {
            string ports = port is null ? "" : $", ports {port} and {port + 1}";
            throw new InputException($"The worker cannot listen on {address}{ports} ({error.Message}). Choose another --listen or --port.");
        }
    }

    /// <summary>Orleans' own handler would abort the process with a stack trace.</summary>
    private sealed class FatalErrorHandler : IFatalErrorHandler
    {
        private readonly TaskCompletionSource happened = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Happened => happened.Task;

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => happened.TrySetResult();
    }
}
