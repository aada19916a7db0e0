using System.Text;
using System.Text.Unicode;

namespace GridNash.Formats.Read.Input;

/// <summary>The one place where input files are opened and decoded.</summary>
internal static class TextFile
{
    public static byte[] ReadBytes(string path, int limit)
    {
        if (InputPath.ArchiveOf(path) is { } archive)
            return InputPath.Unpack(archive, path, limit);
        try
        {
            // Excel keeps the files that it shows open for writing.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            long length = stream.CanSeek ? stream.Length : 0;
            using var bytes = new MemoryStream(length <= limit ? (int)length : throw TooLarge(path, limit));
            var buffer = new byte[1 << 16];
            for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
                bytes.Write(buffer, 0, bytes.Length + read <= limit ? read : throw TooLarge(path, limit));
            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new Location(path).Error($"It cannot be read ({error.Message.TrimEnd('.')}). Check the path and its permissions.");
        }
    }

    /// <summary>The text, with every line ending as <c>\n</c>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="limit">Its largest size in bytes.</param>
    /// <param name="warnings">Told if the encoding is a guess; null where that cannot matter.</param>
    /// <param name="encoding">The encoding of a file that has no byte-order mark, if the user named one.</param>
    public static string Read(string path, int limit, Warnings? warnings, Encoding? encoding = null)
    {
        byte[] bytes = ReadBytes(path, limit);
        encoding = Marked(bytes) ?? encoding ?? Unmarked(bytes) ?? Guess(path, bytes, warnings);
        string text = Normalize(encoding.GetString(bytes));
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new Location(path).Error("It is not a text file. Save it as text, in UTF-8.")
            : text;
    }

    /// <summary>The first bytes of a file as text, good enough to tell its format by.</summary>
    public static string DecodeStart(byte[] bytes) => Normalize((Marked(bytes) ?? Unmarked(bytes) ?? Encoding.UTF8).GetString(bytes));

    public static string Normalize(string text) =>
        text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    /// <summary>Without the spaces around it, visible or not, and with plain spaces for no-break ones.</summary>
    public static string Trim(string text) => text.Trim().Trim('\u200B', '\uFEFF').Trim().Replace('\u00A0', ' ');

    public static Encoding? EncodingNamed(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Encoding.GetEncodings().FirstOrDefault(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.GetEncoding();

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Encoding? Unmarked(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
    };

    // Only names can be misread, never numbers, so a guess that is reported does less harm than a refusal.
    private static Encoding Guess(string path, ReadOnlySpan<byte> bytes, Warnings? warnings)
    {
        int line = 1 + bytes[..bytes.IndexOfAnyExceptInRange((byte)0, (byte)127)].Count((byte)'\n');
        warnings?.Add(
            new Location(path, line), "The file is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.");
        return CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
    }

    public static InputException TooLarge(string path, int limit) =>
        new Location(path).Error($"The file is larger than the limit of {limit >> 20} MB. Check that it is the right one, or split it.");
}
