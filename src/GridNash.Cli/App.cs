using System.CommandLine;
using System.CommandLine.Help;
using GridNash.Cli.Commands;
using GridNash.Cli.Output;
using GridNash.Markets;

namespace GridNash.Cli;

/// <summary>Runs one command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class App
{
    private const string TraceVariable = "GRIDNASH_TRACE";

    /// <summary>A word that starts with @ is a name like any other.</summary>
    public static ParserConfiguration Parsing { get; } = new() { ResponseFileTokenReplacer = null };

    public static MainCommand Root { get; } =
    [
        new InitCommand(),
        new CompareCommand(),
        new SolveCommand(),
        new ClearCommand(),
        new VerifyCommand(),
        new FtrCommand(),
        new ZonesCommand(),
        new SweepCommand(),
        new WorkerCommand(),
        new ReproduceCommand(),
        new ExportCommand(),
        new ExamplesCommand(),
        new SchemaCommand(),
        new CompletionCommand(),
    ];

    public static ExitCode Run(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellation = default)
    {
        var parsed = Root.Parse(args.Count == 0 ? ["--help"] : args, Parsing);
        var command = (ToolCommand)parsed.CommandResult.Command;
        var call = new Invocation(parsed, terminal, cancellation);
        try
        {
            if (parsed.Action is HelpAction)
                return ShowHelp(parsed, command, terminal);
            UsageErrors.ThrowIfAny(parsed);
            return command.Run(call);
        }
        catch (Exception error)
        {
            var (code, message) = Explain(error is AggregateException many ? many.Flatten().InnerExceptions[0] : error, call);
            terminal.Error(message);
            return code;
        }
    }

    private static ExitCode ShowHelp(ParseResult parsed, ToolCommand command, Terminal terminal)
    {
        using var help = new StringWriter();
        ((HelpAction)parsed.Action!).MaxWidth = terminal.Width;
        parsed.Invoke(new InvocationConfiguration { Output = help, EnableDefaultExceptionHandler = false });
        terminal.Write($"{help.ToString().TrimEnd()}\n\nExamples:\n{string.Concat(command.Usage.Select(line => $"  {line}\n"))}");
        return ExitCode.Done;
    }

    private static (ExitCode Code, string Message) Explain(Exception error, Invocation call) => error switch
    {
        InputException input => (ExitCode.BadInput, call.Locate(input)),
        CannotClearException => (ExitCode.CannotClear, error.Message),
        _ when call.Cancellation.IsCancellationRequested => (ExitCode.Interrupted, "Interrupted."),
        TimeoutException => (ExitCode.StoppedAtLimit, error.Message),
        OutOfMemoryException => (ExitCode.StoppedAtLimit, "Memory ran out. Try fewer firms or bid levels, or --method search."),
        IOException or UnauthorizedAccessException => (ExitCode.BadInput, error.Message),
        _ when Environment.GetEnvironmentVariable(TraceVariable) is { Length: > 0 } => (ExitCode.InternalError, error.ToString()),
        _ => (ExitCode.InternalError,
            $"GridNash itself failed: {error.Message}\nPlease report this with the study. {TraceVariable}=1 shows where it happened."),
    };
}
