using System.CommandLine;
using GridNash.Formats.Read.Input;
using GridNash.Formats.Reports;
using GridNash.Formats.Write.Csv;
using GridNash.Studies;

namespace GridNash.Cli.Commands;

internal sealed class FtrCommand : ToolCommand
{
    private readonly Option<string[]> paths = new("--path")
    {
        Description = "A line to show in full, in place of the study's paths. Repeat it for more.",
        HelpName = "LINE",
    };

    private readonly Option<string?> design = new("--design")
    {
        Description = "A nodal design, against whose equilibria the awards are settled too.",
        HelpName = "NAME",
        CompletionSources = { CommonOptions.DesignNames },
    };

    public FtrCommand()
        : base(
            "ftr",
            "Financial transmission rights: each path's risk and bidding game, the network auction, and its settlement.",
            "gridnash ftr five-bus-rights",
            "gridnash ftr five-bus-rights --path k6 --html rights.html")
    {
        Add(CommonOptions.Study);
        Add([paths, design, CommonOptions.Hour, CommonOptions.Horizon, CommonOptions.Method, CommonOptions.Equilibria,
            CommonOptions.Threads,
            CommonOptions.TimeLimit, CommonOptions.Starts, CommonOptions.Seed, .. CommonOptions.Output]);
    }

    public override ExitCode Run(Invocation call)
    {
        string[] chosen = call.Get(paths) ?? [];
        var study = WithPaths(call.Load().Study, chosen);
        var result = study.SolveRights(call.Get(design), call.SolveOptions, call.Cancellation);
        call.Publish(result, RightsReport.Of(study, result, everyPath: chosen.Length > 0), () => RightsTables.Of(study, result));
        return result.StoppedAtLimit ? ExitCode.StoppedAtLimit : ExitCode.Done;
    }

    private static Study WithPaths(Study study, string[] names)
    {
        if (names.Length == 0)
            return study;
        var (lines, rights) = (new IdSet("line", study.Market.Network.Lines.Select(line => line.Id)), study.Rights ?? new());
        string[] ids = [.. names.Select(name => lines.Resolve(name, new Location("--path"))).Distinct()];
        return study with { Rights = rights with { Paths = ids, PathMw = rights.PathMw.Where(mw => ids.Contains(mw.Key)).ToDictionary() } };
    }
}
