using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Serialization;
using StackExchange.Redis;

namespace GridNash.Cluster;

/// <summary>What workers and sweeps must set alike in Orleans.</summary>
internal static class OrleansSetup
{
    private const string Service = "gridnash";
    private const int RedisPort = 6379;

    // A year of series for a national grid is some hundred megabytes.
    private const int LargestMessage = 1 << 30;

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

    /// <summary>Tries the server first, since Orleans would wait for minutes on a wrong address.</summary>
    public static async Task<ConfigurationOptions> ReachRedis(ClusterSettings settings, CancellationToken cancellation)
    {
        var address = settings.Redis;
        var options = new ConfigurationOptions
        {
            EndPoints = { { address.IdnHost, address.Port > 0 ? address.Port : RedisPort } },
            Ssl = address.Scheme == "rediss",
            Password = Environment.GetEnvironmentVariable(ClusterSettings.PasswordVariable),
            ConnectRetry = 1,
        };
        try
        {
            await using var redis = await ConnectionMultiplexer.ConnectAsync(options).WaitAsync(cancellation);
            await redis.GetDatabase().PingAsync().WaitAsync(cancellation);
            return options;
        }
        catch (Exception error) when (error is RedisException or RedisTimeoutException)
        {
            throw new InputException(
                $"No Redis server lets GridNash in at {address.Authority}. Start redis-server there, or correct --cluster. "
                + $"If it needs a password, put that in {ClusterSettings.PasswordVariable}.");
        }
    }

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
