using System.Net;

namespace GridNash.Cluster;

/// <summary>How workers and sweeps find one another, and whom they trust.</summary>
/// <param name="Redis">The server that lists the workers. It sees no study and no result.</param>
/// <param name="Name">Keeps apart the clusters that share that server.</param>
internal sealed record ClusterSettings(Uri Redis, string Name)
{
    public const string PasswordVariable = "GRIDNASH_REDIS_PASSWORD";

    /// <summary>For mutual TLS. Without them, nothing listens or connects to a worker beyond loopback.</summary>
    public Credentials? Credentials { get; init; }

    /// <summary>Reads <c>HOST:PORT</c>, <c>redis://HOST:PORT</c> or, for a server with TLS, <c>rediss://HOST:PORT</c>.</summary>
    public static Uri ParseRedis(string text)
    {
        if (text.Contains('@', StringComparison.Ordinal))
            throw new InputException($"--cluster takes no password, since other users could read it there. Put it in {PasswordVariable}.");
        return Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"redis://{text}", UriKind.Absolute, out var address)
            && address is { Scheme: "redis" or "rediss", Host: not "", Port: not 0, PathAndQuery: "/" or "" }
            ? address
            : throw new InputException($"--cluster needs the address of a Redis server, such as 127.0.0.1:6379, not '{text}'.");
    }

    /// <summary>Refuses an address on which a worker may not listen.</summary>
    public void CheckListening(IPAddress address)
    {
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
            throw new InputException($"--listen needs the one address by which other machines reach this one, not {address}.");
        if (!Allows(address))
            throw new InputException($"A worker listens on {address}, beyond loopback, only with mutual TLS. Add --certificate.");
    }

    /// <summary>Refuses a worker to which a study may not be sent.</summary>
    public void CheckWorker(IPAddress address)
    {
        if (!Allows(address))
            throw new InputException($"The cluster has a worker on {address}, beyond loopback, which needs mutual TLS. Add --certificate.");
    }

    private bool Allows(IPAddress address) => Credentials is not null || IPAddress.IsLoopback(address);
}
