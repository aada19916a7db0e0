namespace GridNash.Formats.SweepFolders;

/// <summary>
/// A run's hold on a sweep folder. Shards share the folder, each holding its own slice; any other run has it alone. These are the
/// operating system's locks on empty files, so they end with the process, however that ends.
/// </summary>
internal sealed class FolderLock(FileStream folder, FileStream? slice) : IDisposable
{
    public const string Name = "locks";

    private static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(60);

    public static FolderLock Take(string path, Shard? shard)
    {
        string locks = Directory.CreateDirectory(Path.Combine(path, Name)).FullName;
        var folder = TryOpen(Path.Combine(locks, "folder"), alone: shard is null) ?? throw InUse(path, "another run");
        if (shard is null)
        {
            Array.ForEach(Directory.GetFiles(locks, "shard-*"), File.Delete);
            return new FolderLock(folder, null);
        }

        if (TryOpen(Path.Combine(locks, $"shard-{shard.Number}-of-{shard.Count}"), alone: true) is { } slice)
            return new FolderLock(folder, slice);
        folder.Dispose();
        throw InUse(path, $"another run of shard {shard}");
    }

    /// <summary>Waits for a turn at the manifest, which shards that start together would otherwise all write.</summary>
    public static IDisposable TakeTurn(string path, CancellationToken cancellation)
    {
        FileStream? turn = null;
        SpinWait.SpinUntil(TryTake, LongestTurn);
        return turn ?? throw InUse(path, "another run");

        bool TryTake()
        {
            cancellation.ThrowIfCancellationRequested();
            turn = TryOpen(Path.Combine(path, Name, "manifest"), alone: true);
            return turn is not null;
        }
    }

    public void Dispose()
    {
        slice?.Dispose();
        folder.Dispose();
    }

    // NFS grants an exclusive lock only to a writer, and .NET asks it for a shared one only as a reader.
    private static FileStream? TryOpen(string path, bool alone)
    {
        try
        {
            return alone
                ? new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None)
                : new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read);
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
    }

    // ERROR_SHARING_VIOLATION, or the platform's EWOULDBLOCK.
    private static bool IsHeld(IOException error) =>
        error.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);

    private static InputException InUse(string path, string by) =>
        new($"{path}: this folder is in use by {by}. Wait for it to end, or choose another folder.");
}
