using System.Text;
using System.Text.Json.Nodes;
using GridNash.Cli;
using GridNash.Cli.Output;

namespace GridNash.Tests.Cli;

/// <summary>One run of the tool in this process, as if piped: its exit code, standard output and standard error.</summary>
internal sealed record Tool(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output);

    /// <summary>The output on one line with single spaces, so that a test need not know where it wraps.</summary>
    public string Prose => string.Join(' ', Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    public static Tool Run(params string[] args) => Run(args, CancellationToken.None);

    public static Tool Run(string[] args, CancellationToken cancellation)
    {
        using MemoryStream output = new(), error = new();
        var code = App.Run(args, new Terminal(output, error), cancellation);
        return new Tool((int)code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>Runs the tool, and fails the test unless it ends with 0.</summary>
    public static Tool Succeed(params string[] args)
    {
        var run = Run(args);
        Assert.True(run.Code == 0, $"gridnash {string.Join(' ', args)} ended with {run.Code}:\n{run.Error}");
        return run;
    }
}
