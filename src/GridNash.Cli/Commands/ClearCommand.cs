using GridNash.Formats.Reports;
using GridNash.Formats.Write.Csv;
using GridNash.Markets;
using GridNash.Studies;

namespace GridNash.Cli.Commands;

internal sealed class ClearCommand : ToolCommand
{
    public ClearCommand()
        : base(
            "clear",
            "Clear a grid or a study at true cost; nodal unless a design is named.",
            "gridnash clear six-node",
            "gridnash clear storage --hours 0..5",
            "gridnash clear six-node --design fbmc --domain --out cleared")
    {
        Add(CommonOptions.Study);
        Add([CommonOptions.Design, CommonOptions.Hour, CommonOptions.Hours, CommonOptions.Horizon, CommonOptions.Domain,
            CommonOptions.Method, CommonOptions.Threads,
            CommonOptions.TimeLimit, .. CommonOptions.Output]);
    }

    public override ExitCode Run(Invocation call)
    {
        if (call.Get(CommonOptions.Hours) is var (first, last))
            return ClearHours(call, first, last);
        var study = call.Load().Study;
        var design = call.Get(CommonOptions.Design) is { } name ? Analysis.Find(study, name) : null;
        var result = Clear(study, design?.Name, call);
        var report = ClearingReport.Of(study, design ?? new Design(result.Design), result, call.Get(CommonOptions.Domain));
        call.Publish(result, report, () => ClearingTables.Of(result));
        return ExitCode.Done;
    }

    private static ExitCode ClearHours(Invocation call, int first, int last)
    {
        if (call.Get(CommonOptions.Hour) is not null || call.Get(CommonOptions.Domain))
            throw new InputException("--hour and --domain are for one hour. Leave them out, or leave out --hours.");
        var study = call.Load(first, horizon: last - first + 1).Study;
        string? design = call.Get(CommonOptions.Design);
        var result = study.ClearHours(first, last, design, call.Get(CommonOptions.Horizon), call.SolveOptions, call.Cancellation);
        call.Publish(result, HoursReport.Of(Analysis.Find(study, design), result), () => ClearingTables.Of(result));
        return ExitCode.Done;
    }

    private static ClearingResult Clear(Study study, string? design, Invocation call)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        limit.CancelAfter(call.SolveOptions.TimeLimit ?? Timeout.InfiniteTimeSpan);
        try
        {
            return Analysis.Clear(study, design, call.SolveOptions.Method, limit.Token);
        }
        catch (OperationCanceledException) when (!call.Cancellation.IsCancellationRequested)
        {
            throw new TimeoutException("The market had not cleared when the time ran out. Raise --time-limit.");
        }
    }
}
