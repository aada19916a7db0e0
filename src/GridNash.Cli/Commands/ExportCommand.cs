using System.CommandLine;
using GridNash.Formats;
using GridNash.Formats.Export;
using GridNash.Studies;

namespace GridNash.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly Option<ExportFormat?> format =
        Flags.Choice<ExportFormat>("--format", "The MILP, or a stage game for Gambit; by default the ending of --out.");

    private readonly Option<string?> file = Flags.OutputFile("--out", "The file to write.");

    private readonly Option<bool> best = new("--best")
    {
        Description = "Take the best equilibrium, not the worst: as the MILP's objective, or after each profile of a day-ahead game.",
    };

    private readonly Option<bool> realTime = new("--real-time")
    {
        Description = "With nfg: write a real-time subgame rather than the day-ahead game. --after and --scenario imply it.",
    };

    private readonly Option<string[]> after = new("--after")
    {
        Description = "A firm's day-ahead action before the subgame. Give one for each firm that has a choice.",
        HelpName = "FIRM=ACTION",
    };

    private readonly Option<string?> scenario = new("--scenario") { Description = "The subgame's scenario.", HelpName = "ID" };

    public ExportCommand()
        : base(
            "export",
            "Write a design's MILP, or one of its stage games, for another solver.",
            "gridnash export six-node --design atc --format mps --out atc.mps",
            "gridnash export six-node --design atc --out subgame.nfg --after u1=x0.9 --after u2=x1.1 --after u3=x1.1")
    {
        Add(CommonOptions.Study);
        Add(CommonOptions.Design, CommonOptions.Hour, CommonOptions.Horizon, format, file, CommonOptions.Rank, best, realTime, after,
            scenario,
            CommonOptions.Threads, CommonOptions.Json);
    }

    public override ExitCode Run(Invocation call)
    {
        string path = call.Get(file) ?? throw new InputException("Name the file to write with --out, such as --out game.mps.");
        var chosen = call.Get(format) ?? FormatOf(path);
        var study = call.Load().Study;
        call.Spare("--out", path);
        var options = new ExportOptions(chosen)
        {
            Rank = call.SolveOptions.Rank,
            Threads = call.SolveOptions.Threads,
            Best = call.Get(best),
            Subgame = Subgame(call, study),
        };
        study.Export(call.ChooseDesign(study).Name, path, options, call.Cancellation);
        call.Terminal.Tell($"Wrote {path}");
        if (call.Get(CommonOptions.Json))
            call.Terminal.Write(stream => ResultJson.Write(stream, new WrittenExport(ResultJson.Format, path, chosen)));
        if (options is { Format: ExportFormat.Mps, Best: false })
            call.Terminal.Tell("MPS files minimise, so the objective is the worst equilibrium's cost with a minus sign.");
        return ExitCode.Done;
    }

    private static ExportFormat FormatOf(string path) =>
        Enum.GetValues<ExportFormat>().Cast<ExportFormat?>()
            .FirstOrDefault(known => path.EndsWith($".{known}", StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"The ending of {path} names no format. Add --format mps, lp or nfg.");

    private RealTimeSubgame? Subgame(Invocation call, Study study)
    {
        Dictionary<string, string> actions = [];
        foreach (string pair in call.Get(after) ?? [])
        {
            // Both an id and an action may hold '='.
            int split = study.Market.Firms
                .Where(firm => pair.StartsWith($"{firm.Id}=", StringComparison.Ordinal))
                .Max(firm => (int?)firm.Id.Length) ?? pair.IndexOf('=', StringComparison.Ordinal);
            if (split < 0)
                throw new InputException($"--after needs FIRM=ACTION, such as u1=x0.9, not '{pair}'.");
            if (!actions.TryAdd(pair[..split], pair[(split + 1)..]))
                throw new InputException($"--after names the firm '{pair[..split]}' twice. Give it one action.");
        }

        return call.Get(realTime) || actions.Count > 0 || call.Get(scenario) is not null ? new(actions, call.Get(scenario)) : null;
    }

    private sealed record WrittenExport(int Format, string File, ExportFormat FileFormat);
}
