using System.CommandLine;
using GridNash.Formats.Reports;
using GridNash.Formats.Write.Csv;
using GridNash.Studies;

namespace GridNash.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    private readonly Option<string[]> designs = new("--design")
    {
        Description = "Compare this design only. Repeat it for several.",
        HelpName = "NAME",
        CompletionSources = { CommonOptions.DesignNames },
    };

    public CompareCommand()
        : base(
            "compare",
            "Solve every design of a study and set them side by side.",
            "gridnash compare six-node",
            "gridnash compare six-node --design nodal --design atc --html report.html")
    {
        Add(CommonOptions.Study);
        Add([designs, CommonOptions.Hour, CommonOptions.Horizon, .. CommonOptions.Solving, CommonOptions.Band, CommonOptions.Bounds,
            .. CommonOptions.Output]);
    }

    public override ExitCode Run(Invocation call)
    {
        var study = call.Load().Study;
        if (call.Get(designs) is [_, ..] names)
            study = study with { Designs = [.. names.Distinct().Select(name => Analysis.Find(study, name))] };
        var comparison = study.Compare(call.SolveOptions, call.Cancellation);
        call.Publish(comparison, ComparisonReport.Of(study, comparison), () => ResultTables.Of(study, comparison));
        return comparison.Designs.Values.Any(design => design.StoppedAtLimit) ? ExitCode.StoppedAtLimit : ExitCode.Done;
    }
}
