using System.CommandLine;
using GridNash.Cluster;

namespace GridNash.Cli.Commands;

/// <summary>The options that <c>sweep</c> and <c>worker</c> share. Nothing of the cluster is loaded before <see cref="Read"/>.</summary>
internal static class ClusterOptions
{
    private static readonly Option<string?> Name =
        Text("--cluster-name", "NAME", "Keeps clusters apart that share a Redis server; by default gridnash.");

    private static readonly Option<string?> Certificate = Text("--certificate", "FILE", "A PEM certificate, for mutual TLS.");

    private static readonly Option<string?> Key = Text("--key", "FILE", "Its private key, unless that is in the same file.");

    private static readonly Option<string?> Authority =
        Text("--authority", "FILE", "Accept the certificates that this one signed; by default, --certificate itself.");

    public static Option<string?> Redis { get; } = Text("--cluster", "HOST:PORT", "The Redis server that lists the cluster's workers.");

    /// <summary>Those that mean nothing without <see cref="Redis"/>.</summary>
    public static Option[] Details => [Name, Certificate, Key, Authority];

    public static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    public static ClusterSettings Read(Invocation call)
    {
        string redis = call.Get(Redis) ?? throw new InputException("Name the cluster's Redis server, such as --cluster 127.0.0.1:6379.");
        string name = call.Get(Name) ?? "gridnash";
        if (name is "" || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.'))
            throw new InputException($"--cluster-name needs letters, digits, dots, hyphens or underscores, not '{name}'.");
        if (call.Get(Certificate) is null && (call.Get(Key) ?? call.Get(Authority)) is not null)
            throw new InputException("--key and --authority have no effect without --certificate. Add it.");
        return new ClusterSettings(ClusterSettings.ParseRedis(redis), name)
        {
            Credentials = call.Get(Certificate) is { } own ? Credentials.Load(own, call.Get(Key), call.Get(Authority)) : null,
        };
    }

    /// <summary>The first of <see cref="Details"/> that was given.</summary>
    public static string? FirstGiven(Invocation call) =>
        Details.Cast<Option<string?>>().FirstOrDefault(option => call.Get(option) is not null)?.Name;
}
