using System.Collections.Concurrent;
using System.Diagnostics;

namespace GridNash.Tests.Sweeps;

/// <summary>A process that a test starts, watches and ends.</summary>
internal sealed class Child : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    public Child(string program, params string[] arguments)
    {
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string ToolPath { get; } = Path.Combine(AppContext.BaseDirectory, "GridNash.Cli.dll");

    public int Id => process.Id;

    public bool Ended => process.HasExited;

    /// <summary>Standard output and standard error together.</summary>
    public string Said => string.Join('\n', lines);

    public static Child Tool(params string[] arguments) => new("dotnet", [ToolPath, .. arguments]);

    /// <summary>Waits for something that this process should bring about.</summary>
    public Child Until(Func<bool> reached)
    {
        for (var clock = Stopwatch.StartNew(); !reached(); Thread.Sleep(5))
        {
            if (Ended)
                process.WaitForExit(); // For its last words.
            Assert.True(reached() || (!Ended && clock.Elapsed < Patience), $"The process ended or hangs, having said:\n{Said}");
        }

        return this;
    }

    public Child UntilItSays(string words) => Until(() => Said.Contains(words, StringComparison.Ordinal));

    public void AssertEndsWith(int code)
    {
        Until(() => Ended);
        process.WaitForExit();
        Assert.True(process.ExitCode == code, $"The process ended with {process.ExitCode}, not {code}:\n{Said}");
    }

    /// <summary>Sends a POSIX signal, such as <c>TERM</c>.</summary>
    public void Signal(string name)
    {
        using var kill = new Child("sh", "-c", $"kill -{name} {Id}");
        kill.AssertEndsWith(0);
    }

    /// <summary>Ends it at once, with no chance to tidy up.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
