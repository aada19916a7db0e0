using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.Methods.Exact;
using GridNash.Games.TwoStage;
using GridNash.Markets;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;
using GridNash.Studies;
using GridNash.Studies.Solving;

namespace GridNash.Cli.Papers;

/// <summary>Solves the papers' examples, and replays the bids that they print.</summary>
internal sealed class PaperExamples(Func<string, Study> example, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>The figure that tells whether printed bids are an equilibrium.</summary>
    public const string Gain = "largest gain from deviating";

    public Study Example(string name) => example(name);

    public DesignResult Solve(Study study, string design, Ranking rank = default) =>
        study.Solve(design, options with { Rank = rank }, cancellation);

    /// <summary>
    /// Settles bids, given as prices by unit for a study in which each unit is a firm, and certifies them against every deviation.
    /// Real-time bids are the same in every scenario. Null if the study has no such bids.
    /// </summary>
    public Outcome? Replay(Study study, string design, double[] dayAhead, double[]? up = null, double[]? down = null)
    {
        var game = new BiddingGame(Analysis.Model(study, design));
        var units = Array.ConvertAll(game.Units, owned => owned[0].Unit!);
        int[] first = [.. units.Select((unit, f) => Array.FindIndex(game.DayAheadActions(f), action =>
            Bids(action.Up[0], unit.Cost, dayAhead[f])))];
        if (first.Contains(-1))
            return null;
        int[] second = [.. units.Select((unit, f) => Array.FindIndex(game.RealTimeActions(f, first[f]), action =>
            Bids(action.Up[0], unit.UpCost ?? unit.Cost, up?[f]) && Bids(action.Down[0], unit.DownCost ?? unit.Cost, down?[f])))];
        if (second.Contains(-1))
            return null;
        var tree = new ExactTree(game, Shortcuts.Default, DesignSolver.BudgetFor(game.Model.Design, options, cancellation));
        var strategy = new BackwardInduction(game, tree).Complete(new PathOfPlay(first, [], []));
        return new Certifier(game, Engine.ActiveSet).Certify(strategy with { RealTime = [.. Enumerable.Repeat(second, game.Scenarios)] });
    }

    private static bool Bids(BidAdjustment adjustment, double cost, double? price) =>
        price is null || Math.Abs(adjustment.Multiple * cost - price.Value) < 0.005;
}

/// <summary>The columns that the papers' tables share.</summary>
internal static class PlayFigures
{
    public static PrintedTable Equilibrium(this PrintedTable section, Outcome? play) =>
        section.Add(PaperExamples.Gain, 0, play?.Certificate?.Regret, 1e-6);

    /// <summary>Adds a figure for the units u1, u2 and so on.</summary>
    public static PrintedTable Units(
        this PrintedTable section, string figure, Settlement? play, Func<UnitSettlement, double> of, params double?[] printed) =>
        section.Each(figure, printed.Select((_, i) => $"u{i + 1}"), printed, id => play is null ? null : of(play.Units[id]));

    public static PrintedTable Profits(this PrintedTable section, Settlement? play, double?[] dayAhead, double?[]? realTime = null) =>
        section
        .Units("day-ahead profit", play, unit => unit.DayAheadProfit, dayAhead)
        .Units("real-time profit", play, unit => unit.RealTimeProfit, realTime ?? []);
}
