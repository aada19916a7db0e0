using System.CommandLine;
using GridNash.Formats;
using GridNash.Formats.Documents;
using GridNash.Formats.Starter;
using GridNash.Formats.Write.Csv;

namespace GridNash.Cli.Commands;

internal sealed class InitCommand : ToolCommand
{
    private const string UsualName = "study.yaml";

    private readonly Argument<string> grid =
        new("GRID") { Description = "A grid file or folder, in any format that is read.", HelpName = "GRID" };

    private readonly Option<string?> output = Flags.OutputFile("--out", $"The study to write; by default {UsualName}.");

    private readonly Option<double?> patience =
        Flags.Positive("--time-limit", "SECONDS", "How long comparing the designs may take; by default 45.", most: 2_000_000);

    public InitCommand()
        : base("init", "Write a first study for a grid, with every assumption marked.", "gridnash init case118.m --out study.yaml")
    {
        Add(grid);
        Add(output, patience, CommonOptions.Threads);
    }

    public override ExitCode Run(Invocation call)
    {
        string path = call.Get(output) ?? UsualName;
        var options = call.SolveOptions with { TimeLimit = call.Get(patience) is { } limit ? TimeSpan.FromSeconds(limit) : null };
        var starter = new StarterStudy(call.Get(grid), path, options, call.Cancellation);
        if (Array.Find([path, starter.CostsPath], File.Exists) is { } taken)
            throw new InputException($"{taken} exists already. Move it away, or choose another name with --out.");

        var draft = starter.Write();
        foreach (string warning in draft.Warnings)
            call.Terminal.Warn(warning);
        if (draft.Costs is { } costs)
        {
            AtomicFile.WriteText(starter.CostsPath, writer => CsvWriter.Write(writer, costs));
            call.Terminal.Warn($"The grid has no costs. Made-up ones are in {starter.CostsPath}; replace them.");
        }

        AtomicFile.WriteText(path, writer => writer.Write(draft.Text));
        string took = draft.Seconds is { } seconds ? $", which took {Math.Ceiling(seconds)} s here" : "";
        call.Terminal.Write($"Wrote {Words.Visible(path)}. Check the lines marked ASSUMED.\nThen run gridnash compare on it{took}.\n");
        return ExitCode.Done;
    }
}
