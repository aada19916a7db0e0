using System.Text.Json;

namespace GridNash.Formats.SweepFolders;

/// <summary><c>sweep.json</c>: which sweep a folder belongs to. It is written before anything that it vouches for.</summary>
/// <param name="Format">The version of the folder's layout.</param>
/// <param name="Fingerprint">See <see cref="SweepJson.Fingerprint"/>.</param>
/// <param name="Version">The release that began the folder.</param>
/// <param name="Cells">How many there are in all.</param>
/// <param name="Parts">How many files hold them when the sweep is done.</param>
internal sealed record Manifest(int Format, string Fingerprint, string Version, int Cells, int Parts)
{
    public const string Name = "sweep.json";

    /// <summary>Raise this whenever a row gains a figure, or one changes its meaning.</summary>
    public const int Newest = 2;

    public static Manifest Of(SweepParts parts) => new(parts.Format, parts.Fingerprint, Product.Version, parts.Plan.Cells, parts.Count);

    /// <summary>The folder's manifest, or null if it has none. One of another sweep, or that cannot be read, is an error.</summary>
    public static Manifest? Read(string folder, SweepParts parts)
    {
        string path = Path.Combine(folder, Name);
        if (!File.Exists(path))
            return null;
        return Parse(File.ReadAllBytes(path)) switch
        {
            { Format: > Newest } found => throw new InputException(
                $"{path}: the folder has format {found.Format}, and this version of GridNash reads format {Newest}. Update GridNash."),
            not { Format: >= 1, Fingerprint: not null, Version: not null } => throw new InputException(
                $"{path}: this file is damaged, or is not a sweep's. Choose another folder, or delete this one to start again."),
            var found when found.Fingerprint != parts.InFormat(found.Format).Fingerprint => throw new InputException(
                $"{folder}: this folder was made from another study, or with another --method, --equilibria, --rank, --starts, "
                + "--seed, --sample or --horizon. "
                + (found.Format < Newest ? $"Or else GridNash {found.Version} read the study's files differently. " : "")
                + "Choose another folder, or delete this one to start again."),
            var found => found,
        };
    }

    public Manifest Save(string folder)
    {
        AtomicFile.Write(Path.Combine(folder, Name), stream => ResultJson.Write(stream, this));
        return this;
    }

    private static Manifest? Parse(byte[] json)
    {
        try
        {
            return JsonSerializer.Deserialize<Manifest>(json, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
