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
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(10);

    private readonly ClusterSettings settings;
    private readonly IPAddress address;
    private readonly int? port;

    /// <summary>Checks the address, and opens nothing yet.</summary>
    /// <param name="settings">The cluster to join.</param>
    /// <param name="address">Where it listens, and where the others look for it.</param>
    /// <param name="port">For other workers; sweeps use the next. Null takes two that are free.</param>
    public Worker(ClusterSettings settings, IPAddress address, int? port)
    {
        settings.CheckListening(address);
        (this.settings, this.address, this.port) = (settings, address, port);
    }

    /// <summary>Serves until cancelled, and then leaves the cluster in good order.</summary>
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
        var (forWorkers, forSweeps) = Ports();
        var redis = await OrleansSetup.ReachRedis(settings, cancellation);
        var fatalError = new FatalErrorHandler();
        using var host = Build(redis, forWorkers, forSweeps, new SolverPool(threads, tell), fatalError);
        try
        {
            await host.StartAsync(cancellation);
        }
        catch (OrleansException) when (!cancellation.IsCancellationRequested)
        {
            throw new InputException(
                $"The worker could not join cluster '{settings.Name}'. Its workers must all reach and trust one another.");
        }

        tell($"Ready on {new IPEndPoint(address, forWorkers)} with {Words.Count(threads, "thread")}"
            + $"{(settings.Credentials is null ? "" : " and mutual TLS")}, in cluster '{settings.Name}'.");
        await fatalError.Happened.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (fatalError.Happened.IsCompleted)
            throw new TimeoutException("The cluster has dropped this worker, which did not answer in time. Start it again.");
        using var patience = new CancellationTokenSource(Farewell);
        await host.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private IHost Build(ConfigurationOptions redis, int forWorkers, int forSweeps, SolverPool pool, FatalErrorHandler fatalError)
    {
        var builder = OrleansSetup.NewHost(settings);
        builder.UseOrleans(silo =>
        {
            silo.UseRedisClustering(options => options.ConfigurationOptions = redis)
                .ConfigureEndpoints(address, forWorkers, forSweeps, listenOnAnyHostAddress: false)
                .Configure<SiloMessagingOptions>(OrleansSetup.Messages)
                .Configure<ClusterMembershipOptions>(Membership);
            if (settings.Credentials is { } credentials)
                silo.UseTls(OrleansSetup.MutualTls(credentials));
        });
        builder.Services.AddSingleton(_ => pool).AddSingleton<IFatalErrorHandler>(fatalError);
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
