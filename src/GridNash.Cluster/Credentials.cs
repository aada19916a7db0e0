using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace GridNash.Cluster;

/// <summary>The certificate that this process shows, and the authority whose certificates it accepts from the other side.</summary>
internal sealed class Credentials
{
    private static readonly string[] ServerAndClient = ["1.3.6.1.5.5.7.3.1", "1.3.6.1.5.5.7.3.2"];

    private readonly X509Certificate2Collection authority;

    private Credentials(X509Certificate2 own, X509Certificate2Collection authority) => (Own, this.authority) = (own, authority);

    public X509Certificate2 Own { get; }

    /// <summary>Reads PEM files. By default the key is in the certificate's file, and the certificate is its own authority.</summary>
    public static Credentials Load(string certificate, string? key = null, string? authority = null)
    {
        var own = Read(certificate, $"a PEM certificate, with its unencrypted key in {key ?? "the same file or in --key"}", () =>
        {
            // Windows can only use a key that has been through a store.
            using var pem = X509Certificate2.CreateFromPemFile(certificate, key);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        });
        var credentials = new Credentials(own, authority is null ? [own] : Read(authority, "PEM certificates", () => ReadAll(authority)));
        if (credentials.Objection(own) is { } objection)
        {
            throw new InputException(
                $"{certificate}: no peer would accept this certificate ({objection}). It must be in date, allow both server and client "
                + "authentication, and be self-signed or signed by the --authority.");
        }

        return credentials;
    }

    /// <summary>Membership is the only identity: names are not checked, and the machine's own trusted roots count for nothing.</summary>
    public bool Trusts(X509Certificate2 peer) => Objection(peer) is null;

    private static X509Certificate2Collection ReadAll(string path)
    {
        X509Certificate2Collection all = [];
        all.ImportFromPemFile(path);
        return all.Count > 0 ? all : throw new CryptographicException("It holds none.");
    }

    private static T Read<T>(string path, string wanted, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be read ({error.Message.TrimEnd('.')}). It must hold {wanted}.");
        }
    }

    private string? Objection(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        (policy.TrustMode, policy.RevocationMode) = (X509ChainTrustMode.CustomRootTrust, X509RevocationMode.NoCheck);
        policy.DisableCertificateDownloads = true;
        policy.CustomTrustStore.AddRange(authority);
        foreach (string use in ServerAndClient)
            policy.ApplicationPolicy.Add(new Oid(use));
        return chain.Build(certificate) ? null : string.Join("; ", chain.ChainStatus.Select(status => status.StatusInformation.Trim()));
    }
}
