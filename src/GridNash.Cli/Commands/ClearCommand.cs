using GridNash.Formats.Csv;
using GridNash.Formats.Reports;
using GridNash.Games;
using GridNash.Markets;
using GridNash.Solvers;
using GridNash.Studies;

namespace GridNash.Cli.Commands;

internal sealed class ClearCommand : ToolCommand
{
    public ClearCommand()
        : base(
            "clear",
            "Clear a grid or a study at true cost; nodal unless a design is named.",
            "gridnash clear six-node",
            "gridnash clear six-node --design fbmc --domain --out cleared")
    {
        Add(Common.Study);
        Add([Common.Design, Common.Hour, Common.Domain, Common.Method, Common.Threads, Common.TimeLimit, .. Common.Output]);
    }

    public override ExitCode Run(Invocation call)
    {
        var study = call.Load().Study;
        var design = call.Get(Common.Design) is { } name ? Invocation.FindDesign(study, name) : null;
        var result = Clear(study, design?.Name, call);
        var report = ClearingReport.Of(study, design ?? new Design(result.Design), result, call.Get(Common.Domain));
        call.Publish(result, report, () => ClearingTables.Of(result));
        return ExitCode.Done;
    }

    private static ClearingResult Clear(Study study, string? design, Invocation call)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        limit.CancelAfter(call.SolveOptions.TimeLimit ?? Timeout.InfiniteTimeSpan);
        try
        {
            var engine = call.SolveOptions.Method is Method.Plain or Method.Milp ? Engine.Highs : Engine.Kernel;
            return TruthfulClearing.Of(study, Analysis.Setting(study, design), engine, limit.Token);
        }
        catch (OperationCanceledException) when (!call.Cancellation.IsCancellationRequested)
        {
            throw new TimeoutException("The market had not cleared when the time ran out. Raise --time-limit.");
        }
    }
}
