using System.Text;
using GridNash.Formats.Documents;

namespace GridNash.Cli.Output;

/// <summary>Standard output, which holds the answer alone, and standard error, which holds all else. Any thread may write.</summary>
internal sealed class Terminal(Stream output, Stream error)
{
    private const int UsualWidth = 80;
    private const int LeastWidth = 40;

    private readonly Lock gate = new();
    private int statusWidth;

    /// <summary>The columns that text may fill.</summary>
    public int Width { get; init; } = UsualWidth;

    /// <summary>Whether standard output may use bold type and colour.</summary>
    public bool Styled { get; init; }

    /// <summary>Whether a person watches standard error, so that a status line can be redrawn.</summary>
    public bool Live { get; init; }

    public static Terminal OfProcess()
    {
        bool capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        bool watched = !Console.IsOutputRedirected;
        if (OperatingSystem.IsWindows() && watched)
            Console.OutputEncoding = Encoding.UTF8;
        int width = int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) ? columns
            : watched ? Console.WindowWidth : 0;
        return new Terminal(Console.OpenStandardOutput(), Console.OpenStandardError())
        {
            Width = width > 0 ? Math.Max(width, LeastWidth) : UsualWidth,

            // Of the Windows consoles, only Windows Terminal is sure to know escape sequences.
            Styled = watched && capable && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
                && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null),
            Live = capable && !Console.IsErrorRedirected,
        };
    }

    /// <summary>Writes to standard output as it is. Users' text must have passed <see cref="Words.Visible"/>.</summary>
    public void Write(string text) => Write(stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(Action<Stream> write)
    {
        lock (gate)
        {
            Status("");
            write(output);
            output.Flush();
        }
    }

    public void Warn(string message) => Tell($"warning: {message}");

    public void Error(string message) => Tell($"error: {message}");

    /// <summary>Writes a message to standard error. Its further lines are indented, so that none can pose as a message.</summary>
    public void Tell(string message)
    {
        lock (gate)
        {
            Status("");
            WriteError(string.Join("\n  ", message.Split(["\r\n", "\n"], StringSplitOptions.None).Select(Words.Visible)) + "\n");
        }
    }

    /// <summary>Draws a line on standard error that the next output replaces.</summary>
    public void Status(string text)
    {
        lock (gate)
        {
            if (text == "" && statusWidth == 0)
                return;
            string line = TextLayout.Wrap(Words.Visible(text), Width - 1)[0];
            WriteError($"\r{new string(' ', statusWidth)}\r{line}");
            statusWidth = TextLayout.Width(line);
        }
    }

    private void WriteError(string text)
    {
        error.Write(Encoding.UTF8.GetBytes(text));
        error.Flush();
    }
}
