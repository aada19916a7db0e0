namespace GridNash.Formats.Read.Input;

/// <summary>
/// The first bytes of a file, by which its format is told. A folder has none, and nor has a pipe, which can be read only once.
/// </summary>
internal sealed record FileStart(string Path, bool IsFolder, byte[] Bytes)
{
    private const int Length = 1 << 16;

    /// <summary>The bytes as text.</summary>
    public string Text => field ??= TextFile.DecodeStart(Bytes);

    public static FileStart Of(string path)
    {
        if (Directory.Exists(path))
            return new(path, true, []);
        try
        {
            var file = new FileInfo(path);
            if ((file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is not FileInfo { Exists: true, Length: > 0 })
                return new(path, false, []);
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var bytes = new byte[Length];
            return new(path, false, bytes[..stream.ReadAtLeast(bytes, Length, throwOnEndOfStream: false)]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Whichever reader opens it next says why it cannot be read.
            return new(path, false, []);
        }
    }

    public bool StartsWith(ReadOnlySpan<byte> signature) => Bytes.AsSpan().StartsWith(signature);
}
