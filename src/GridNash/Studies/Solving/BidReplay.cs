using GridNash.Games;
using GridNash.Games.Certification;
using GridNash.Games.Methods.Exact;
using GridNash.Games.NormalForm;
using GridNash.Games.TwoStage;
using GridNash.Markets.Model;
using GridNash.Optimisation.Parametric;

namespace GridNash.Studies.Solving;

/// <summary>Plays given bids, such as those that a paper prints.</summary>
internal static class BidReplay
{
    // Printed bids have two decimals.
    private const double Printed = 0.005;

    /// <summary>
    /// Settles bids, given as prices by unit for a study in which each unit is a firm, and certifies them against every deviation.
    /// Real-time bids are the same in every scenario. Null if the study has no such bids.
    /// </summary>
    public static Outcome? Certify(
        Study study, string design, double[] dayAhead, double[]? up, double[]? down, SolveOptions options, CancellationToken cancellation)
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
        var tree = new ExactTree(game, Shortcuts.EverySubgame, DesignSolver.BudgetFor(game.Model.Design, options, cancellation), new());
        var strategy = new BackwardInduction(game, tree).Complete(first, [.. Enumerable.Repeat(MixedProfile.Pure(second), game.Scenarios)]);
        return new Certifier(game, Engine.ActiveSet).Certify(strategy);
    }

    private static bool Bids(BidAdjustment adjustment, double cost, double? price) =>
        price is null || Math.Abs(adjustment.Multiple * cost - price.Value) < Printed;
}
