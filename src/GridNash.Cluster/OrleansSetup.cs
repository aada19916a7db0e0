using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Serialization;
using StackExchange.Redis;

namespace GridNash.Cluster;

/// <summary>What workers and sweeps must set alike in Orleans.</summary>
internal static class OrleansSetup
{
    private const string Service = "gridnash";
    private const int RedisPort = 6379, ReconnectMilliseconds = 1000;

    // A year of series for a national grid is some hundred megabytes.
    private const int LargestMessage = 1 << 30;

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

    /// <summary>A host that reads no settings from files or the environment, logs nothing, and leaves signals to the tool.</summary>
    public static HostApplicationBuilder NewHost(ClusterSettings settings)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services
            .AddSingleton<IHostLifetime, NoSignals>()
            .AddSerializer(serializer => serializer.AddAssembly(typeof(OrleansSetup).Assembly))
            .Configure<ClusterOptions>(options => (options.ServiceId, options.ClusterId) = (Service, settings.Name));
        return builder;
    }

    public static void Messages(MessagingOptions options) => options.MaxMessageBodySize = LargestMessage;

    /// <summary>
    /// The process's one connection, which mends itself. It is tried here, since Orleans would wait for minutes on a wrong address.
    /// </summary>
    public static async Task<IConnectionMultiplexer> ReachRedis(ClusterSettings settings, CancellationToken cancellation)
    {
        var address = settings.Redis;
        var options = new ConfigurationOptions
        {
            EndPoints = { { address.IdnHost, address.Port > 0 ? address.Port : RedisPort } },
            Ssl = address.Scheme == "rediss",
            Password = Environment.GetEnvironmentVariable(ClusterSettings.PasswordVariable),
            ConnectRetry = 1,
            ReconnectRetryPolicy = new LinearRetry(ReconnectMilliseconds),
            BacklogPolicy = BacklogPolicy.FailFast,
        };
        ConnectionMultiplexer? redis = null;
        try
        {
            redis = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(cancellation);
            await redis.GetDatabase().PingAsync().WaitAsync(cancellation);
            return redis;
        }
        catch (Exception error) when (error is RedisException or RedisTimeoutException)
        {
            redis?.Dispose();
            throw new InputException(
                $"No Redis server lets GridNash in at {address.Authority}. Start redis-server there, or correct --cluster. "
                + $"If it needs a password, put that in {ClusterSettings.PasswordVariable}.");
        }
    }

    public static Action<RedisClusteringOptions> Through(IConnectionMultiplexer redis) => options =>
    {
        options.ConfigurationOptions = ConfigurationOptions.Parse(redis.Configuration);
        options.CreateMultiplexer = _ => Task.FromResult((redis, IsShared: true));
    };

    /// <summary>Stops a host in good order if that is quick. Otherwise its peers find out by themselves that it has gone.</summary>
    public static async Task Retire(IHost host)
    {
        using var haste = new CancellationTokenSource(Farewell);
        var token = haste.Token;
        var stopping = Task.Run(async () =>
        {
            await host.StopAsync(token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        });
        await stopping.WaitAsync(Farewell).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Closes the connection without waiting for a server that may hang.</summary>
    public static Task Leave(IConnectionMultiplexer redis) => redis.CloseAsync(allowCommandsToComplete: false);

    /// <summary>Both sides of every connection show a certificate, between workers too.</summary>
    public static Action<TlsOptions> MutualTls(Credentials credentials) => options =>
    {
        options.LocalCertificate = credentials.Own;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, _, _) => credentials.Trusts(peer);
        options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = Service;
    };

    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
