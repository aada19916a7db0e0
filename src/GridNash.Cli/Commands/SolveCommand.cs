using System.CommandLine;
using GridNash.Formats.Reports;
using GridNash.Formats.Reports.Plays;
using GridNash.Formats.Write.Csv;
using GridNash.Studies;

namespace GridNash.Cli.Commands;

internal sealed class SolveCommand : ToolCommand
{
    private static readonly string[] Named = ["worst", "best", "mixed", "truthful"];

    private readonly Option<string?> outcome = new("--outcome")
    {
        Description = "The play to show in full: worst (the default), best, mixed, truthful, or the number of an outcome.",
        HelpName = "WHICH",
        CompletionSources = { Named },
        Validators =
        {
            result =>
            {
                if (result.Tokens is [{ Value: var which }] && !Named.Contains(which) && !uint.TryParse(which, out _))
                    result.AddError($"--outcome needs worst, best, mixed, truthful or the number of an outcome, not '{which}'.");
            },
        },
    };

    public SolveCommand()
        : base(
            "solve",
            "Solve one design in full: outcomes, bids, prices, flows, who games, and the proof.",
            "gridnash solve six-node --design atc",
            "gridnash solve six-node --design fbmc --outcome best --domain --band 0.01")
    {
        Add(CommonOptions.Study);
        Add([CommonOptions.Design, CommonOptions.Hour, CommonOptions.Horizon, outcome, CommonOptions.Domain, .. CommonOptions.Solving,
            CommonOptions.Band,
            CommonOptions.Bounds, .. CommonOptions.Output]);
    }

    public override ExitCode Run(Invocation call)
    {
        var study = call.Load().Study;
        var design = call.ChooseDesign(study);
        var result = study.Solve(design.Name, call.SolveOptions, call.Cancellation);
        var report = DesignReport.Of(study, design, result, Choose(call, result), call.Get(CommonOptions.Domain));
        call.Publish(result, report, () => ResultTables.Of(result));
        return result.StoppedAtLimit ? ExitCode.StoppedAtLimit : ExitCode.Done;
    }

    // A play that turns out not to exist must not cost the user the solve.
    private NamedPlay Choose(Invocation call, DesignResult result)
    {
        if (call.Get(outcome) is not { } which)
            return NamedPlay.Leading(result);
        if (NamedPlay.All(result).FirstOrDefault(play => play.Id == which) is { } chosen)
            return chosen;
        var leading = NamedPlay.Leading(result);
        call.Terminal.Warn($"The result has no outcome '{which}', so {leading.Name} is shown.");
        return leading;
    }
}
