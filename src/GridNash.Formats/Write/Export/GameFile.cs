using GridNash.Formats.Write.Export;
using GridNash.Studies;
using GridNash.Studies.Solving;

namespace GridNash.Formats.Export;

/// <summary>Writes a design's game for other solvers.</summary>
public static class GameFile
{
    /// <summary>Writes the file whole or not at all. Throws <see cref="InputException"/> for a game that the format cannot hold.</summary>
    public static void Export(this Study study, string design, string path, ExportOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(options);
        if (options is { Subgame: not null, Format: not ExportFormat.Nfg })
            throw new InputException("The MILP holds the whole game. A real-time subgame can only be written in the format nfg.");
        var game = new ExportedGame(study, design, options.Rank, options.Threads, cancellation);
        string title = $"{study.Name}, design {design}";
        if (options.Format == ExportFormat.Nfg)
        {
            var table = options.Subgame is { } subgame ? game.RealTime(subgame.Scenario, subgame.Actions) : game.DayAhead(options.Best);
            AtomicFile.WriteText(path, writer => NfgWriter.Write(writer, title, table));
            return;
        }

        var model = new NamedModel(title, game.Milp(), maximise: !options.Best);
        AtomicFile.WriteText(path, writer =>
        {
            if (options.Format == ExportFormat.Mps)
                MpsWriter.Write(writer, model);
            else
                LpWriter.Write(writer, model);
            cancellation.ThrowIfCancellationRequested();
        });
    }
}
