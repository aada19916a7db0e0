using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace GridNash.Tests.Sweeps;

/// <summary>Certificates for one test, each in a PEM file with its key.</summary>
internal sealed class Certificates : IDisposable
{
    private readonly ScratchFolder scratch = new();

    /// <summary>Signed by the certificate in <paramref name="authority"/>, or else by itself. Strangers get the same names.</summary>
    public string New(string authority = null, int daysLeft = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(authority is null ? "CN=cluster" : "CN=member", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(authority is null, false, 0, critical: true));
        using var issuer = authority is null ? null : X509Certificate2.CreateFromPemFile(authority);
        using var made = issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(daysLeft))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, RandomNumberGenerator.GetBytes(8));
        return scratch.Write(Path.GetRandomFileName(), $"{made.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }

    /// <summary>An authority file that accepts all of these.</summary>
    public string Bundle(params string[] files) => scratch.Write(Path.GetRandomFileName(), string.Concat(files.Select(File.ReadAllText)));

    public void Dispose() => scratch.Dispose();
}
