using GridNash.Games;
using GridNash.Games.Methods.Milp;
using GridNash.Games.Ranges;
using GridNash.Games.TwoStage;
using GridNash.Optimisation.Milp;

namespace GridNash.Studies.Solving;

/// <summary>A design's game in the forms that other solvers take.</summary>
internal sealed class ExportedGame
{
    private readonly BiddingGame game;
    private readonly WorkBudget budget;

    public ExportedGame(Study study, string design, Ranking rank, int threads, CancellationToken cancellation)
    {
        budget = new WorkBudget(threads, null, null, cancellation);
        game = budget.Within(() => new BiddingGame(Analysis.Model(study, design), rank));
        if (RangeGameOptions.Applies(game.Model, spansLists: false))
            throw new InputException(
                $"Design '{game.Model.Design.Name}' has ranges of bids, and an exported game needs lists. List the bids.", "bids");
        if (LargeGameSolver.Applies(game.Model.Design))
            throw new InputException($"Design '{design}' is a large game, which has no finite form to export.", $"designs/{design}");
    }

    /// <summary>The day-ahead game, where each subgame is played at its worst, or best, equilibrium.</summary>
    public StageGame DayAhead(bool best) => StageGame.DayAhead(game, best, budget);

    /// <summary>The subgame after these day-ahead actions, by firm.</summary>
    public StageGame RealTime(string? scenario, IReadOnlyDictionary<string, string> actions) =>
        StageGame.RealTime(game, scenario, actions, budget);

    /// <summary>The whole game as one programme.</summary>
    public ExportedMilp Milp()
    {
        var whole = new GameProgramme(new MilpTree(game, budget));
        return new ExportedMilp(whole.Programme, whole.Cost.Terms[0].Column);
    }
}

/// <summary>A programme, and its column of the ranked cost.</summary>
internal sealed record ExportedMilp(MilpModel Model, int CostColumn);
