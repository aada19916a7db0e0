using GridNash.Formats.Write.Export;
using GridNash.Games.Methods.Milp;
using GridNash.Games.TwoStage;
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
        var game = new BiddingGame(Analysis.Model(study, design), options.Rank);
        if (LargeGameSolver.Applies(game.Model.Design))
            throw new InputException($"Design '{design}' is a large game, which has no finite form to export.", $"designs/{design}");
        var budget = new WorkBudget(options.Threads, null, null, cancellation);
        string title = $"{study.Name}, design {design}";
        if (options.Format == ExportFormat.Nfg)
        {
            var table = options.Subgame is { } subgame
                ? StageGame.RealTime(game, subgame, budget)
                : StageGame.DayAhead(game, options.Best, budget);
            AtomicFile.WriteText(path, writer => NfgWriter.Write(writer, title, table));
            return;
        }

        var whole = new GameProgramme(new MilpTree(game, budget));
        var model = new NamedModel(title, whole.Programme, whole.Cost.Terms[0].Column, maximise: !options.Best);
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
