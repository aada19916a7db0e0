using System.CommandLine;
using System.Net;
using GridNash.Cluster;

namespace GridNash.Cli.Commands;

internal sealed class WorkerCommand : ToolCommand
{
    private readonly Option<string?> listen = ClusterOptions.Text(
        "--listen", "ADDRESS", "The IP address to listen on; by default 127.0.0.1. Beyond loopback it needs --certificate.");

    private readonly Option<int?> port =
        Flags.Whole("--port", "The first of the two ports to listen on; by default any that are free.", least: 1, most: 65534);

    public WorkerCommand()
        : base(
            "worker",
            "Solve cells for the sweeps of a cluster, until stopped.",
            "gridnash worker --cluster 127.0.0.1:6379",
            "gridnash worker --cluster head:6379 --listen 10.0.0.5 --certificate cluster.pem")
    {
        Add([ClusterOptions.Redis, CommonOptions.Threads, listen, port, .. ClusterOptions.Details]);
    }

    public override ExitCode Run(Invocation call)
    {
        var address = call.Get(listen) is not { } text ? IPAddress.Loopback
            : IPAddress.TryParse(text, out var parsed) ? parsed
            : throw new InputException($"--listen needs an IP address of this machine, not '{text}'.");
        new Worker(ClusterOptions.Read(call), address, call.Get(port))
            .Serve(call.SolveOptions.Threads, call.Terminal.Tell, call.Cancellation);
        return ExitCode.Done;
    }
}
