using System.Text;

namespace GridNash.Formats;

/// <summary>Writes a file whole or not at all.</summary>
internal static class AtomicFile
{
    /// <summary>The ending of the files that a killed process may leave behind.</summary>
    public const string PartialSuffix = ".partial";

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    public static void Write(string path, Action<Stream> write)
    {
        string partial = $"{path}.{Guid.NewGuid():N}{PartialSuffix}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            using (var stream = new FileStream(partial, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(partial, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error.Message.Replace(Path.GetFullPath(partial), path, StringComparison.Ordinal);
            throw new InputException(
                $"{path}: cannot be written ({cause.TrimEnd('.')}). Check the folder, its permissions and the free space.");
        }
        finally
        {
            if (File.Exists(partial))
                File.Delete(partial);
        }
    }
}
