using System.IO.Compression;
using System.IO.Hashing;

namespace GridNash.Formats.Read.Input;

/// <summary>Paths that may lead into a zip archive, as <c>data.zip/plants.csv</c> does.</summary>
internal static class InputPath
{
    private const int MostEntries = 100_000;

    /// <summary>The archive that a path leads into, if any.</summary>
    public static string? ArchiveOf(string path)
    {
        string? parent = Path.Exists(path) ? null : Path.GetDirectoryName(path);
        while (!string.IsNullOrEmpty(parent) && !Path.Exists(parent))
            parent = Path.GetDirectoryName(parent);
        return File.Exists(parent) && IsArchive(parent) ? parent : null;
    }

    public static bool IsArchive(string path) =>
        File.Exists(path) && (path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) || StartsAsArchive(FileStart.Of(path).Bytes));

    public static bool StartsAsArchive(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    public static bool Exists(string path) =>
        Path.Exists(path) || IsFile(path) || (ArchiveOf(path) is not null && FilesBelow(path).Count > 0);

    public static bool IsFile(string path) =>
        File.Exists(path) || (ArchiveOf(path) is { } archive && InArchive(archive, zip => Entry(zip, archive, path) is not null));

    /// <summary>The files in a folder; or in an archive or a folder of one, at any depth. Their names are relative to it.</summary>
    public static List<string> FilesBelow(string folder)
    {
        if (Directory.Exists(folder))
            return [.. new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions()).Select(file => file.Name)];
        if ((IsArchive(folder) ? folder : ArchiveOf(folder)) is not { } archive)
            return [];
        string prefix = archive == folder ? "" : Within(archive, folder).TrimEnd('/') + "/";
        return InArchive(archive, zip => zip.Entries.Where(entry => entry.Name.Length > 0).Select(NameOf)
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal) && !name.StartsWith("__MACOSX/", StringComparison.Ordinal))
            .Select(name => name[prefix.Length..]).ToList());
    }

    /// <summary>The bytes of a file in an archive. Its stated size is checked first, and no more than that is unpacked.</summary>
    public static byte[] Unpack(string archive, string path, int limit) => InArchive(archive, zip =>
    {
        var entry = Entry(zip, archive, path) ?? throw new Location(path).Error("The archive has no such file. Check the path.");
        var bytes = new byte[entry.Length <= limit ? entry.Length : throw TextFile.TooLarge(path, limit)];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);
        return Crc32.HashToUInt32(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException($"{entry.Name} fails its checksum");
    });

    private static string Within(string archive, string path) => Path.GetRelativePath(archive, path).Replace('\\', '/');

    private static string NameOf(ZipArchiveEntry entry) => entry.FullName.Replace('\\', '/');

    private static ZipArchiveEntry? Entry(ZipArchive zip, string archive, string path) =>
        Within(archive, path) is var name ? zip.Entries.FirstOrDefault(entry => NameOf(entry) == name) : null;

    private static T InArchive<T>(string archive, Func<ZipArchive, T> read)
    {
        try
        {
            using var zip = new ZipArchive(new FileStream(archive, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            return zip.Entries.Count <= MostEntries
                ? read(zip)
                : throw new Location(archive).Error($"The archive is past the limit of {MostEntries:N0} files. Unpack what is needed.");
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException or NotSupportedException
            or ArgumentException or OverflowException)
        {
            throw new Location(archive).Error(
                $"The archive cannot be read ({error.Message.TrimEnd('.')}). It may be cut short or encrypted; fetch or pack it again.");
        }
    }
}
