using System.CommandLine;
using System.CommandLine.Help;
using GridNash.Formats;

namespace GridNash.Cli.Commands;

/// <summary><c>gridnash</c> itself, without a command.</summary>
internal sealed class MainCommand : ToolCommand
{
    private readonly Option<bool> version = new("--version") { Description = "Show the version." };

    public MainCommand()
        : base(
            "gridnash",
            "Compare congestion-management designs of a power market under strategic bidding.",
            "gridnash compare six-node",
            "gridnash solve --help")
    {
        Add(new HelpOption(), version);

        // Without an action the parser would insist on a command, even after --version.
        SetAction(_ => { });
    }

    public override ExitCode Run(Invocation call)
    {
        if (!call.Get(version))
            throw new InputException("Name a command. See 'gridnash --help'.");
        call.Terminal.Write($"{Product.Version}\n");
        return ExitCode.Done;
    }
}
