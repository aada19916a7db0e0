using System.CommandLine;
using GridNash.Formats.Csv;
using GridNash.Formats.Reports;
using GridNash.Studies;

namespace GridNash.Cli.Commands;

internal sealed class SolveCommand : ToolCommand
{
    private static readonly string[] Named = ["worst", "best", "truthful"];

    private readonly Option<string?> outcome = new("--outcome")
    {
        Description = "The play to show in full: worst (the default), best, truthful, or the number of an outcome.",
        HelpName = "WHICH",
        CompletionSources = { Named },
        Validators =
        {
            result =>
            {
                if (result.Tokens is [{ Value: var which }] && !Named.Contains(which) && !uint.TryParse(which, out _))
                    result.AddError($"--outcome needs worst, best, truthful or the number of an outcome, not '{which}'.");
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
        Add(Common.Study);
        Add([Common.Design, Common.Hour, outcome, Common.Domain, .. Common.Solving, Common.Band, .. Common.Output]);
    }

    public override ExitCode Run(Invocation call)
    {
        var study = call.Load().Study;
        var design = call.ChooseDesign(study);
        var result = study.Solve(design.Name, call.SolveOptions, call.Cancellation);
        var report = DesignReport.Of(study, design, result, Choose(call, result), call.Get(Common.Domain));
        call.Publish(result, report, () => ResultTables.Of(result));
        return result.StoppedAtLimit ? ExitCode.StoppedAtLimit : ExitCode.Done;
    }

    // A play that turns out not to exist must not cost the user the solve.
    private Play Choose(Invocation call, DesignResult result)
    {
        if (call.Get(outcome) is not { } which)
            return Play.Leading(result);
        if (Play.All(result).FirstOrDefault(play => play.Id == which) is { } chosen)
            return chosen;
        var leading = Play.Leading(result);
        call.Terminal.Warn($"The result has no outcome '{which}', so {leading.Name} is shown.");
        return leading;
    }
}
